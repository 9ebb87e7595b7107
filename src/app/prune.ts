import fs from 'node:fs';
import path from 'node:path';
import { MEGABYTE } from '../core/limits';
import { undeliveredDecisions } from '../core/model';
import { unsentItems } from '../core/outbox/items';
import { countOf } from '../core/text/words';
import { readIfPresent } from '../store/files';
import type { Store } from '../store/store';
import { filesIn, finishRemovals, removeReview, sizeOf, sweep } from '../store/sweep';
import { TaskFolder } from '../store/tasks';
import { LiveReview } from './live-review';
import { unsentCount } from './outbox/outbox';

export const DEFAULT_PRUNE_DAYS = 90;
const DAY_MS = 24 * 60 * 60_000;

/** Why a review stays however old it is. */
export const KEEP_REASONS = {
  unsent: 'it has unsent feedback',
  undelivered: 'the agent is not known to have its verdict',
  open: 'it is open',
  drafted: 'it belongs to a drafted plan',
  unreadable: 'a part of it is damaged, or from a later version',
} as const;

type KeepReason = keyof typeof KEEP_REASONS;

interface Named {
  id: string;
  title: string;
}

export interface Pruned {
  removed: Named[];
  kept: (Named & { reason: KeepReason })[];
  /** In bytes. A dry run does not work it out. */
  freed?: number;
}

/** Removes the reviews that nothing has changed for `days`, but none that has something to send. */
export function prune(
  store: Store,
  { days, isDryRun }: { days: number; isDryRun: boolean },
): Pruned {
  const unusedSince = Date.now() - days * DAY_MS;
  const result: Pruned = { removed: [], kept: [] };
  if (!isDryRun) finishRemovals(store);
  const gutters = filesIn(path.join(store.home, 'gutter')).map(readIfPresent).join();
  let freed = 0;
  for (const { id, title, updatedAt } of store.list()) {
    if (updatedAt >= unusedSince) continue;
    const folder = path.join(store.home, 'reviews', id);
    const [before, size] = [contentsOf(folder), sizeOf(folder)];
    const live = new LiveReview(store, store.journal(id));
    if (live.review.updatedAt >= unusedSince) continue;
    const reason = gutters.includes(`"${id}"`) ? 'unsent' : keepReason(live);
    if (reason) result.kept.push({ id, title, reason });
    else if (isDryRun || removeReview(store, id, (aside) => contentsOf(aside) === before)) {
      result.removed.push({ id, title });
      freed += size;
    }
  }
  return isDryRun ? result : { ...result, freed: freed + sweep(store, { unusedSince }) };
}

function keepReason(live: LiveReview): KeepReason | undefined {
  const { store, journal, review } = live;
  if (journal.damaged.length > 0 || journal.isNewer) return 'unreadable';
  if (unsentCount(live) > 0 || hasHiddenWords(live)) return 'unsent';
  if (undeliveredDecisions(review).length > 0) return 'undelivered';
  if (store.presence.reviewsInUse().has(review.id)) return 'open';
  return fs.existsSync(new TaskFolder(store.home, review.id).path) ? 'drafted' : undefined;
}

/** What a list does not count as unsent: words on a withdrawn file, or on a request that was never answered. */
function hasHiddenWords({ review }: LiveReview): boolean {
  return (
    unsentItems(review).some(({ file = '' }) => review.withdrawn.has(file)) ||
    [...(review.requests?.items.values() ?? [])].some(
      ({ request, isDelivered }) => !isDelivered && review.answers.get(request)?.entries.size,
    )
  );
}

/** Every write to a review adds or replaces a file. */
function contentsOf(folder: string): string {
  const stamp = (file: string): string =>
    `${path.relative(folder, file)} ${fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs}`;
  return filesIn(folder).map(stamp).sort().join('\n');
}

export function prunedSentence({ removed, kept, freed }: Pruned, days: number): string {
  const old = `older than ${countOf(days, 'day')}`;
  const count = countOf(removed.length, 'review');
  const done =
    removed.length === 0
      ? `No review ${old} can be removed.`
      : freed === undefined
        ? `${count} ${old} would be removed.`
        : `Removed ${count} ${old}.`;
  const size = freed ? ` Freed ${sizeInWords(freed)}.` : '';
  return `${done}${size}${kept.length > 0 ? ` Kept ${countOf(kept.length, 'that is', 'that are')} still needed.` : ''}`;
}

function sizeInWords(bytes: number): string {
  return bytes < MEGABYTE ? `${Math.ceil(bytes / 1024)} kB` : `${(bytes / MEGABYTE).toFixed(1)} MB`;
}
