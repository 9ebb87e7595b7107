import { compareCode, compareGap } from '../core/files/progress';
import {
  isCode,
  isRejected,
  isUnsent,
  type Decision,
  type Review,
  type Thread,
} from '../core/model';
import { compareSpans, type Comparison } from '../core/progress';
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
  if (isCode(live.review, thread.file)) {
    const comparison = codeProgress(live, thread, decision);
    return comparison && { since, ...comparison };
  }
  const documents = live.documents.filter(({ file }) => (thread.file ?? file) === file);
  const isRevised = documents.some(
    ({ file, current }) => decision.revisions[file] !== current.revision,
  );
  if (!isRevised) {
    // What was said of a plan in a round on its changes may well have been answered in the code.
    const mayBeAnswered =
      decision.focus !== 'documents' && hasCodeChanged(live, decision) !== false;
    return hasHadTurn(live, decision) && !mayBeAnswered
      ? { since, ...bare('untouched') }
      : undefined;
  }
  const old = live.passageAt(thread, decision);
  const [{ place }, text = ''] = [live.place(thread), documents[0]?.current.text];
  return old && { since, ...compareSpans(thread.kind, old, place && { ...place, text }) };
}

const bare = (state: Comparison['state']): Comparison => ({ state, before: '', after: '' });

function codeProgress(
  live: LiveReview,
  thread: Thread,
  decision: Decision,
): Comparison | undefined {
  const source = live.source(thread.file ?? '');
  const then = decision.revisions[thread.file ?? ''];
  if (!source || then === undefined) return undefined;
  const { revision, text } = source.current;
  if (revision === then) return hasHadTurn(live, decision) ? bare('untouched') : undefined;
  if (!thread.anchor) return bare(source.exists ? 'changed' : 'removed');
  const { place } = live.place(thread);
  if (thread.side) {
    const [stood, earlier] = [live.counterpartIn(thread, then), live.linesOf(source.file, then)];
    return source.exists
      ? stood && earlier && compareGap(stood, earlier.text, text)
      : bare('removed');
  }
  const old = live.passageAt(thread, decision);
  return old && compareCode(thread.kind, old, place && { ...place, text });
}

/** `undefined` if that is not known. */
export function hasCodeChanged({ listing }: LiveReview, { round }: Decision): boolean | undefined {
  return listing?.sinceVerdict?.round === round ? listing.sinceVerdict.hasChanges : undefined;
}

function hasHadTurn(live: LiveReview, decision: Decision): boolean {
  const { review, documents } = live;
  return (
    decision.round <= review.askedAfter ||
    hasCodeChanged(live, decision) === true ||
    documents.some(({ file, saved }) => decision.revisions[file] !== saved.revision)
  );
}

/** Whether the next packet holds a thread: it is new, or a change that was asked for is not made. */
export function isDue(review: Review, thread: Thread, progress: Progress | undefined): boolean {
  if (isUnsent(thread)) return true;
  if (isRejected(thread) || thread.finding?.ruling === 'undecided') return false;
  if (thread.resolved || thread.deleted || !review.roundOpen || progress?.state !== 'untouched')
    return false;
  return review.decisions.some(
    ({ round, verdict }) => round === progress.since && verdict === 'changes-requested',
  );
}
