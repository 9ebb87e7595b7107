import { counterpart, hunksBetween } from '../../core/files/hunks';
import type { Revert, Thread } from '../../core/model';
import { compareGap } from '../../core/thread-states/code';
import type { LiveReview } from '../live-review';
import { textsOfWrite } from '../outbox/reverts';

/** Whether a revert took a thread's lines, by revert and anchor. Neither ever changes. */
const taken = new WeakMap<Revert, Map<string, boolean>>();

/** Whether the person has taken back the change that a thread is about, and it has not come back. */
export function isReverted(live: LiveReview, thread: Thread): boolean {
  const { file = '', anchor, side, laterReverts } = thread;
  if (laterReverts.length === 0) return false;
  const reverts = live.review.reverts.filter(({ revert }) => laterReverts.includes(revert));
  const source = live.source(file);
  if (!source) return false;
  if (!anchor) {
    const write = reverts.findLast(({ what }) => what !== 'hunk')?.writes[0];
    return write !== undefined && textsOfWrite(live, write).after === source.saved.text;
  }
  const quote = live.linesOf(file, anchor.revision)?.text.slice(anchor.start, anchor.end);
  // A thread on old code is about its removal, which a revert undoes by bringing it back.
  const isGone = side ? source.current.text.includes(quote ?? '') : !hasSameLines(live, thread);
  return quote !== undefined && isGone && reverts.some((revert) => tookLines(live, revert, thread));
}

/** Whether the very lines that a thread is about, and that the person reverted, are there again. */
export function isBackAgain(live: LiveReview, thread: Thread): boolean {
  const { laterReverts, side } = thread;
  return (
    laterReverts.length > 0 &&
    !side &&
    hasSameLines(live, thread) &&
    live.review.reverts.some(
      (revert) => laterReverts.includes(revert.revert) && tookLines(live, revert, thread),
    )
  );
}

function hasSameLines(live: LiveReview, thread: Thread): boolean {
  const { file = '', anchor } = thread;
  const [old, now] = [anchor && live.linesOf(file, anchor.revision), live.source(file)?.lines];
  const { place } = live.place(thread);
  if (!anchor || !old || !now || !place) return false;
  const { startLine, endLine } = old.rangeOf(anchor);
  const [was, is] = [old.spanOf(startLine, endLine), now.spanOf(place.startLine, place.endLine)];
  return old.text.slice(was.start, was.end) === now.text.slice(is.start, is.end);
}

function tookLines(live: LiveReview, revert: Revert, { file = '', anchor }: Thread): boolean {
  const own = anchor && live.linesOf(file, anchor.revision);
  if (!anchor || !own) return false;
  const known = taken.get(revert) ?? new Map<string, boolean>();
  const key = JSON.stringify(anchor);
  if (!known.has(key)) {
    // A rename's revert writes the old name first, and then removes the new one.
    const [first, last] = [revert.writes[0], revert.writes.at(-1)];
    const before = last && textsOfWrite(live, last).before;
    const after = (first && textsOfWrite(live, first).after) ?? live.source(file)?.saved.text;
    const stood = before && counterpart(hunksBetween(own.text, before), own.rangeOf(anchor));
    known.set(key, !stood || compareGap(stood, before, after ?? '').state === 'changed');
  }
  taken.set(revert, known);
  return known.get(key) === true;
}
