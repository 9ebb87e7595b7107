import { isUnsent, type Decision, type Review, type Thread } from '../core/model';
import { compareSpans } from '../core/progress';
import type { Progress } from '../core/view';
import type { LiveReview } from './live-review';

/**
 * What became of a thread's passage since the agent was last told of it. There is nothing to say
 * until the agent has had its turn, or about a change that may have nothing to do with the thread.
 */
export function progressOf(live: LiveReview, thread: Thread): Progress | undefined {
  const decision = live.review.decisions.find(({ round }) => round === thread.heldIn);
  if (!decision) return undefined;
  const since = decision.round;
  const documents = live.documents.filter(({ file }) => (thread.file ?? file) === file);
  const isRevised = documents.some(
    ({ file, current }) => decision.revisions[file] !== current.revision,
  );
  if (!isRevised) {
    return hasHadTurn(live, decision)
      ? { since, state: 'untouched', before: '', after: '' }
      : undefined;
  }
  const old = live.passageAt(thread, decision);
  const [{ place }, text = ''] = [live.place(thread), documents[0]?.current.text];
  return old && { since, ...compareSpans(thread.kind, old, place && { ...place, text }) };
}

function hasHadTurn({ review, documents }: LiveReview, decision: Decision): boolean {
  return (
    decision.round <= review.askedAfter ||
    documents.some(({ file, saved }) => decision.revisions[file] !== saved.revision)
  );
}

/** Whether the next packet holds a thread: it is new, or a change that was asked for is not made. */
export function isDue(review: Review, thread: Thread, progress: Progress | undefined): boolean {
  if (isUnsent(thread)) return true;
  if (thread.resolved || thread.deleted || !review.roundOpen || progress?.state !== 'untouched')
    return false;
  return review.decisions.some(
    ({ round, verdict }) => round === progress.since && verdict === 'changes-requested',
  );
}
