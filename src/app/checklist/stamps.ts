import fs from 'node:fs';
import path from 'node:path';
import { isSameChecklist } from '../../core/checklist/fold';
import { storedChecklist, type Checklist } from '../../core/checklist/model';
import type { ReviewEvent } from '../../core/events';
import { SIZE_LIMITS } from '../../core/limits';
import type { ChecklistSubject } from '../../core/model';
import { hashOf } from '../../store/blobs';
import type { LiveReview } from '../live-review';

const MAX_IN_FOLDER = 2000;
const NOT_SOURCE = new Set(['.git', 'node_modules']);

/** Each check with a hash of its words and of its files' content, which a pass is tied to. */
export function stampChecks(root: string, { items }: Checklist): ChecklistSubject['checks'] {
  const known = new Map<string, string>();
  const contentOf = (name: string): string => {
    if (!known.has(name))
      known.set(name, contentHash(path.resolve(root, name), { left: MAX_IN_FOLDER }));
    return known.get(name) ?? '';
  };
  return items.map(({ id, check, description, steps, files, critical }) => {
    const contents = files.toSorted().map((name) => [name, contentOf(name)]);
    const stamp = hashOf(JSON.stringify([check, description, steps, contents])).slice(0, 16);
    return { id, critical, stamp };
  });
}

function contentHash(file: string, budget: { left: number }, describe = byContent): string {
  if (budget.left-- <= 0) return 'unread';
  try {
    const stats = fs.statSync(file);
    if (!stats.isDirectory()) return describe(file, stats);
    const names = fs.readdirSync(file).filter((name) => !NOT_SOURCE.has(name));
    const inside = names
      .sort()
      .map((name) => [name, contentHash(path.join(file, name), budget, describe)]);
    return hashOf(JSON.stringify(inside));
  } catch {
    return 'missing';
  }
}

function byContent(file: string, stats: fs.Stats): string {
  const isReadable = stats.isFile() && stats.size > 0 && stats.size <= SIZE_LIMITS.document;
  if (isReadable) return hashOf(fs.readFileSync(file));
  return stats.size === 0 ? 'empty' : `${stats.size} ${stats.mtimeMs}`;
}

/** Changes when a file, or one in a folder, is written. It reads no content. */
export function signatureOf(file: string): string {
  const byTimes = (_file: string, { ino, size, ctimeMs }: fs.Stats): string =>
    `${ino} ${size} ${ctimeMs}`;
  return contentHash(file, { left: MAX_IN_FOLDER }, byTimes);
}

export function filesOfChecks(live: LiveReview, isMeant: (id: string) => boolean): string[] {
  const { checklist: subject, root } = live.review;
  if (!subject?.checks.some(({ id }) => isMeant(id))) return [];
  const { items = [] } = storedChecklist(live.textOf(subject.revision)) ?? {};
  const names = new Set(items.flatMap(({ id, files }) => (isMeant(id) ? files : [])));
  return [...names].map((name) => path.resolve(root, name));
}

/** A result is tied to the stamp in the journal, so this comes before each result and each verdict. */
export function restampChecks(live: LiveReview): void {
  if (live.review.checklist) live.journal.append(() => restampEvents(live));
}

/** What tells the journal that files of the review's checklist have changed, if any have. */
export function restampEvents(live: LiveReview): ReviewEvent[] {
  const { checklist: subject, root } = live.review;
  const checklist = subject && storedChecklist(live.textOf(subject.revision));
  if (!subject || !checklist) return [];
  const { revision, title, source } = subject;
  const now = { revision, title, source, checks: stampChecks(root, checklist) };
  return isSameChecklist(subject, now) ? [] : [{ type: 'checklist-revised', ...now }];
}
