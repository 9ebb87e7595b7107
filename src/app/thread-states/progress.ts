import { isCode, type Decision, type Thread } from '../../core/model';
import { isSettled } from '../../core/outbox/items';
import { bare, type Comparison } from '../../core/thread-states/comparison';
import { isAnswered, isClaimed } from '../../core/thread-states/replies';
import { isSuggestionThere } from '../../core/thread-states/suggestion';
import type { Progress } from '../../core/view';
import type { LiveDocument } from '../live-document';
import type { LiveReview } from '../live-review';
import { leadsTo } from '../own-edits';
import { compareText, requestOf } from './in-text';
import { isBackAgain, isReverted } from './reverted';

/**
 * What became of a thread since a packet last held it, worked out from the text and the replies and
 * never from what the agent claims. There is nothing to say until the agent has had its turn.
 */
export function progressOf(live: LiveReview, thread: Thread): Progress | undefined {
  const since = thread.receipts.at(-1)?.round;
  const decision = live.review.decisions.find(({ round }) => round === since);
  // Another branch's files tell nothing, and the thread must not drop out for that.
  if (live.isOffBranch && isCode(live.review, thread.file))
    return decision &&
      decision.round <= live.review.askedAfter &&
      !isSettled(live.review, decision.round)
      ? { ...bare(isAnswered(thread) ? 'answered' : 'to-check'), since }
      : undefined;
  const comparison = isReverted(live, thread)
    ? bare('reverted')
    : decision
      ? compare(live, thread, decision)
      : carriedOut(live, thread);
  return comparison && { ...comparison, since, isClaimed: isClaimed(thread) || undefined };
}

/** For a suggestion that was never sent, and is in the text all the same. */
function carriedOut(live: LiveReview, thread: Thread): Comparison | undefined {
  const { kind, file = '', anchor, side, messages } = thread;
  if ((kind !== 'replace' && kind !== 'insert') || !anchor || side || messages.length > 1)
    return undefined;
  const current = live.source(file)?.saved;
  if (!current || current.revision === anchor.revision || live.source(file)?.unsaved)
    return undefined;
  const [old, { place }] = [live.linesOf(file, anchor.revision)?.text, live.place(thread)];
  if (old === undefined || !place) return undefined;
  const now = { ...place, text: current.text };
  return isSuggestionThere(requestOf(thread), { ...anchor, text: old }, now)
    ? bare('changed')
    : undefined;
}

function compare(live: LiveReview, thread: Thread, decision: Decision): Comparison | undefined {
  const inText = isBackAgain(live, thread)
    ? bare('untouched')
    : compareText(live, thread, decision);
  if (inText.state !== 'untouched' && inText.state !== 'to-check') return inText;
  if (isAnswered(thread)) return bare('answered');
  // After an approval a note is followed in the work, and asks for nothing in this text.
  if (isSettled(live.review, decision.round) || !hasHadTurn(live, thread, decision))
    return undefined;
  // What was said of a plan in a round on its changes may well have been answered in the code.
  const mayBeInCode =
    !isCode(live.review, thread.file) &&
    decision.focus !== 'documents' &&
    hasCodeChanged(live, decision) !== false;
  return mayBeInCode ? bare('to-check') : inText;
}

/** `undefined` if that is not known. */
export function hasCodeChanged({ listing }: LiveReview, { round }: Decision): boolean | undefined {
  return listing?.sinceVerdict?.round === round ? listing.sinceVerdict.hasChanges : undefined;
}

function hasHadTurn(live: LiveReview, thread: Thread, decision: Decision): boolean {
  const { review, documents } = live;
  const own = isCode(review, thread.file) ? (live.source(thread.file) ?? []) : [];
  // The person's own edits are no sign that the agent has been at work.
  const isRevised = ({ file, saved }: LiveDocument): boolean =>
    !leadsTo(live, file, decision.revisions[file] ?? '', saved.revision);
  return (
    decision.round <= review.askedAfter ||
    isClaimed(thread) ||
    hasCodeChanged(live, decision) === true ||
    documents.concat(own).some(isRevised)
  );
}
