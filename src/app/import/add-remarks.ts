import { emptyReview } from '../../core/fold';
import { mergeRemarks } from '../../core/import/merge';
import type { Remark } from '../../core/import/remark';
import type { Thread } from '../../core/model';
import { hashOf } from '../../store/blobs';
import { checkRoomFor } from '../comments';
import type { LiveReview } from '../live-review';

/** Refuses more threads than any review has room for, before one is opened for them. */
export function checkThreadCount(count: number): void {
  checkRoomFor(emptyReview(''), count);
}

/** Adds what is new of `remarks`, all or none, and returns how many messages that was. */
export function addRemarks(live: LiveReview, remarks: readonly Remark[]): number {
  const placeOf = (thread: Pick<Thread, 'file' | 'anchor' | 'side' | 'element'>): string => {
    const { file, anchor, side, element } = thread;
    const { place, quote } = live.place({ file, anchor, side });
    return JSON.stringify([file, side, place?.start, quote, element?.selector]);
  };
  const digest = (key: string): string => hashOf(key).slice(0, 24);
  const events = live.journal.append((stored) => {
    const merged = (newThreadId: () => string): ReturnType<typeof mergeRemarks> =>
      mergeRemarks(structuredClone(stored), remarks, { placeOf, newThreadId, digest });
    // A trial run counts the new threads, since each claim of ids is a write to the disk.
    let count = 0;
    const trial = merged(() => `new ${++count}`);
    if (count === 0) return trial;
    checkRoomFor(stored, count);
    const ids = live.store.threadIds.claim(stored.id, count).reverse();
    return merged(() => ids.pop() ?? '');
  });
  return events.filter((event) => 'text' in event).length;
}
