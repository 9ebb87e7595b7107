import type { Thread, Verdict } from '../../core/model';
import {
  askedIn,
  copiedIn,
  isUnsent,
  revertItem,
  threadItem,
  unsentItems,
  type Item,
} from '../../core/outbox/items';
import { itemKey, unsentKeys, type OutboxEntry } from '../../core/outbox/keys';
import type { Progress } from '../../core/view';
import { unsavedDrafts } from '../comments';
import type { LiveReview } from '../live-review';
import { progressOf } from '../thread-states/progress';
import { editsToTell, type ToldEdit } from './edits';
import { redoneReverts } from './reverts';

export type OutboxItem = OutboxEntry &
  (
    | (Extract<Item, { kind: 'thread' }> & { progress?: Progress })
    | (Omit<Extract<Item, { kind: 'edit' }>, 'edits'> & { edits: ToldEdit[] })
    | Extract<Item, { kind: 'answer' | 'revert' }>
  );

/**
 * All that a verdict given now would send, but for half-typed words: the journal's unsent items,
 * less what the files show to be done, and with what the agent has left undone. The packet, the
 * preview, every count and pruning come from here. `review` may be a copy with drafts folded in.
 */
export function outboxOf(live: LiveReview, review = live.review): OutboxItem[] {
  const isShown = ({ file = '' }: Pick<Item, 'file'>): boolean => !review.withdrawn.has(file);
  const threads = [...review.threads.values()].filter(isShown).flatMap((thread): OutboxItem[] => {
    if (!isUnsent(thread) && askedIn(review, thread) === undefined) return [];
    const progress = progressOf(live, thread);
    if (!isDue(thread, progress)) return [];
    const isToCheck = (!isUnsent(thread) && progress?.state === 'to-check') || undefined;
    return [{ ...threadItem(thread), progress, isToCheck }];
  });
  const edits = live.sources.flatMap((source): OutboxItem[] => {
    const [{ file }, told] = [source, editsToTell(live, source)];
    return told.length > 0 ? [{ kind: 'edit', key: itemKey('edit', file), file, edits: told }] : [];
  });
  const others = unsentItems(review).filter(
    (item) => item.kind === 'answer' || item.kind === 'revert',
  );
  // Approving with a reverted change in the list accepts it.
  const redone = redoneReverts(live, review).map((revert): OutboxItem => ({
    ...revertItem(revert),
    isToCheck: true,
  }));
  return [...threads, ...edits, ...redone, ...others];
}

/** Of a thread that is unsent, or that asked for a change in an earlier round. */
function isDue(thread: Thread, progress: Progress | undefined): boolean {
  // Moving a passage neither deletes nor replaces it.
  const isStillThere =
    progress?.state === 'moved' && (thread.kind === 'delete' || thread.kind === 'replace');
  const isUndone =
    progress?.state === 'untouched' || progress?.state === 'to-check' || isStillThere;
  if (!isUnsent(thread)) return isUndone;
  // A packet that was copied may well have been pasted, and what was done about it shows that.
  if (copiedIn(thread) !== undefined) return isUndone || progress === undefined;
  // A suggestion that is in the text already would go out as "Replace X with X".
  const isCarriedOut = progress?.since === undefined && progress?.state === 'changed';
  return !isCarriedOut;
}

/** An approval leaves out what the person was only asked to check. */
export function itemsFor(verdict: Verdict | null, items: OutboxItem[]): OutboxItem[] {
  if (verdict === 'dismissed') return [];
  return verdict === 'approved' ? items.filter(({ isToCheck }) => !isToCheck) : items;
}

/** The items that count, as a page is told of them. */
export function entriesOf(items: OutboxItem[]): OutboxEntry[] {
  return items.flatMap(({ key, isContext, isToCheck }) => (isContext ? [] : [{ key, isToCheck }]));
}

/** How many things a request for changes would send, half-typed words included. */
export function unsentCount(live: LiveReview): number {
  return unsentKeys(entriesOf(outboxOf(live)), unsavedDrafts(live)).size;
}
