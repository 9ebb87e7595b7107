import { undeliveredDecisions, visibleThreads } from '../core/model';
import { unsentEdits } from '../core/outbox/items';
import type { LiveReview } from './live-review';
import { NEWER_NOTICE } from './seen';
import { hasPacket, lostPacketNotice } from './stored-packets';

const MOST_NAMED = 5;

/** What of a review the store has lost, and what that means for the person. */
export function damageNotices(live: LiveReview): string[] {
  const { journal, review, store } = live;
  const isLost = (revision: string): boolean => live.textOf(revision) === undefined;
  const unplaced = visibleThreads(review)
    .filter((thread) => thread.anchor && !thread.resolved && live.place(thread).quote === '')
    .filter(({ anchor, file = '' }) => anchor && !live.linesOf(file, anchor.revision))
    .map(({ id }) => id);
  const named =
    unplaced.slice(0, MOST_NAMED).join(', ') + (unplaced.length > MOST_NAMED ? '…' : '');
  const edited = review.documents.filter(({ file }) =>
    unsentEdits(review.edits.get(file)).some(
      ({ before, after }) => isLost(before) || isLost(after),
    ),
  );
  return [
    journal.isNewer ? NEWER_NOTICE : [],
    journal.damaged.map(
      (file) => `A part of this review is damaged and was skipped: ${file}. The rest is intact.`,
    ),
    undeliveredDecisions(review)
      .filter((decision) => !hasPacket(store, decision))
      .map(({ round }) => lostPacketNotice(store, round)),
    unplaced.length > 0
      ? `The text under ${named} is missing from the store. What was written is intact: attach it to its text again.`
      : [],
    edited.map(
      ({ file }) =>
        `The record of your edits to ${live.document(file)?.path ?? file} is missing from the store. They are in the file: tell the agent of them in a comment.`,
    ),
    review.checklist && isLost(review.checklist.revision)
      ? 'The words of the checklist are missing from the store. Your results are intact: ask the agent to send it again.'
      : [],
  ].flat();
}
