import { AGENTS } from '../../agents/agents';
import { SignoffError } from '../../core/errors';
import type { Material } from '../../core/critique/parts';
import { rejectedFindings, type Rejected } from '../../core/critique/repeats';
import { hunksBetween } from '../../core/files/hunks';
import type { Focus } from '../../core/model';
import { Lines } from '../../core/text/lines';
import type { Span } from '../../core/text/span';
import { countOf } from '../../core/text/words';
import type { Store } from '../../store/store';
import { canonicalPath, displayPath } from '../../workspace/paths';
import { readTextFile } from '../../workspace/text-file';
import { textsOf } from '../changes/changed-file';
import { workplaceOf } from '../changes/folders';
import { openChanges } from '../changes/open-changes';
import { sessionsIn } from '../changes/session-edits';
import { findWork } from '../changes/work';
import type { LiveReview } from '../live-review';
import { openReview, requestReview, workspaceRoot } from '../open';
import { writeScratch } from '../scratch';

const CONTEXT_LINES = 8;

/** What is to be critiqued. */
export interface Subject {
  name: string;
  focus: Focus;
  materials: Material[];
  /** The review that gets the findings. A critique that fails leaves none behind. */
  review: () => LiveReview;
  /** What the person rejected of its earlier critiques. */
  rejected: () => Rejected[];
}

function rejectedIn(store: Store, id: string | undefined): Rejected[] {
  if (id === undefined || !store.summary(id)) return [];
  return rejectedFindings(store.journal(id).review, (revision) => store.blobs.text(revision));
}

/** `text` is an editor's, and `select` gives the passage to keep to. */
export function fileSubject(
  store: Store,
  name: string,
  cwd: string,
  given: { text?: string; select?: (lines: Lines) => Span } = {},
): Subject {
  const file = canonicalPath(name, cwd);
  const path = displayPath(workspaceRoot(store, cwd), file);
  const lines = new Lines(given.text ?? readTextFile(file, path).text);
  const passage = given.select?.(lines) ?? { start: 0, end: lines.text.trimEnd().length };
  if (!lines.text.slice(passage.start, passage.end).trim())
    throw new SignoffError('usage', `There is no text there in ${path}. Choose some.`);
  const { startLine, endLine } = lines.rangeOf(passage);
  return {
    name: given.select ? `${path}:${startLine}${endLine > startLine ? `-${endLine}` : ''}` : path,
    focus: 'documents',
    materials: [{ file, path, text: lines.text, passages: [passage] }],
    review: () => openReview(store, [file], cwd),
    rejected: () => rejectedIn(store, store.reviewOfSubject(file)),
  };
}

function changeMaterial(file: string, path: string, before: string, after: string): Material {
  const [lines, old] = [new Lines(after), before.split('\n')];
  const change = { added: new Set<number>(), removedBefore: new Map<number, string[]>() };
  const passages: Span[] = [];
  for (const hunk of hunksBetween(before, after)) {
    for (let line = hunk.after + 1; line <= hunk.afterEnd; line++) change.added.add(line);
    change.removedBefore.set(hunk.after + 1, old.slice(hunk.before, hunk.beforeEnd));
    const span = lines.spanOf(
      Math.max(1, hunk.after + 1 - CONTEXT_LINES),
      Math.max(1, Math.min(lines.count, hunk.afterEnd + CONTEXT_LINES)),
    );
    const last = passages.at(-1);
    if (last && span.start <= last.end + 1) last.end = span.end;
    else passages.push(span);
  }
  return { file, path, text: after, passages, change };
}

/** The text files among a review's listed changes. */
export function changeMaterials({ listing, review }: LiveReview): Material[] {
  return [...(listing?.files.values() ?? [])].flatMap((change) => {
    const { before = '', after = '', isComparable } = textsOf(change);
    return isComparable && before !== after
      ? [changeMaterial(change.file, displayPath(review.root, change.file), before, after)]
      : [];
  });
}

/** The changes that `signoff review --changes` would show. */
export async function currentChanges(store: Store, cwd: string): Promise<LiveReview> {
  const place = workplaceOf(store, cwd);
  const work = await findWork(store, place);
  const { scope } = work?.review ? (store.journal(work.review.id).review.changes ?? {}) : {};
  const isUndecided = work?.review?.verdict === null;
  return openChanges(store, place, work, { scope: isUndecided ? scope : undefined });
}

export function changesSubject(live: LiveReview): Subject {
  const materials = changeMaterials(live);
  if (materials.length === 0)
    throw new SignoffError(
      'not-found',
      live.listing?.problem ?? 'No text file has changed. There is nothing to critique.',
    );
  return {
    name: countOf(materials.length, 'changed file'),
    focus: 'changes',
    materials,
    review: () => live,
    rejected: () => rejectedIn(live.store, live.review.id),
  };
}

/** The last message of the agent that most recently worked here. Feedback on it goes to that session. */
export function lastReplySubject(store: Store, cwd: string): Subject {
  for (const known of sessionsIn(store, workplaceOf(store, cwd).folders)) {
    if (store.sessions.isOwn(known)) continue;
    const [agent, hooked] = [
      AGENTS.find(({ id }) => id === known.agent),
      store.sessions.get(known),
    ];
    const text = hooked?.lastReply ?? (known.transcript && agent?.lastReplyIn?.(known.transcript));
    if (!agent || !text?.trim()) continue;
    const subject = fileSubject(
      store,
      writeScratch(store, [known.agent, known.session, text], 'last-reply.md', text),
      cwd,
    );
    const review = (): LiveReview => {
      const live = subject.review();
      requestReview(live, {
        requester: {
          name: agent.name,
          agent: agent.id,
          session: known.session,
          pids: hooked?.pids ?? [],
        },
      });
      return live;
    };
    return { ...subject, name: `${agent.name}'s last reply`, review };
  }
  throw new SignoffError(
    'not-found',
    'No agent is known to have replied in this folder. Connect yours with `signoff install <agent>`, or critique a file.',
  );
}
