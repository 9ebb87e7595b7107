import { describeError } from '../../core/errors';
import type { Submission } from '../../core/fold-submissions';
import { requireReviewable, type Decision } from '../../core/model';
import { submittedChanges } from '../changes/submitted';
import { recordDelivery } from '../deliver';
import type { LiveReview } from '../live-review';
import { collectableDecisions, requestReview, windowFor } from '../open';
import { isAnothers, isSameCaller, isSameProcess } from '../ownership';
import { heldBy, isReplacedAt, submit, verdictOn, type OwnSubmission } from '../submissions';
import { waitForVerdict, type NoVerdict } from '../wait';
import type { Caller } from './caller';
import { loadReview, type Opened } from './subjects';

export interface Wait {
  timeoutMs?: number;
  signal?: AbortSignal;
  onWaiting?(): void;
  /** Gives the caller its verdicts, which are those of the review `from`. They count as delivered unless this throws. */
  take(decisions: Decision[], from: LiveReview): void;
}

/** Has a window show the subject, unless a verdict on it stands, or another caller has replaced it already. */
export function askForReview(
  caller: Caller,
  opened: Opened,
): OwnSubmission | 'replaced' | undefined {
  const { store, cwd, requester, window = windowFor(store, cwd) } = caller;
  const { live, subject, submitted, standing } = opened;
  if (standing.length > 0) return undefined;
  return submit(live, { requester, window, subject, submitted }) ?? 'replaced';
}

/** Asks for a verdict, unless one stands, and hands it over. */
export async function askAndWait(
  caller: Caller,
  opened: Opened,
  wait: Wait,
): Promise<NoVerdict | undefined> {
  const { live, standing } = opened;
  if (standing.length > 0) return handOver(caller, live, standing, wait);
  if ((caller.window ?? windowFor(caller.store, caller.cwd)) !== undefined)
    return waitAndHandOver(caller, live, wait, () => askForReview(caller, opened));
  return askForReview(caller, opened) === 'replaced' ? 'replaced' : 'no-window';
}

/** What a caller that names a review submitted to it. One that submitted nothing waits for the last who did. */
function submissionOf(
  { store, requester, isPlanner }: Caller,
  { review }: LiveReview,
): Submission | undefined {
  const made = isPlanner ? [] : review.submissions.filter(({ isElsewhere }) => !isElsewhere);
  return made.findLast((each) => isSameCaller(store, each.requester, requester)) ?? made.at(-1);
}

/** Hands over a verdict that has not been delivered, or waits for the next one. */
export async function collectVerdict(
  caller: Caller,
  live: LiveReview,
  wait: Wait,
): Promise<NoVerdict | undefined> {
  const { store, review } = live;
  requireReviewable(review);
  if (review.continuedIn !== undefined)
    return collectVerdict(caller, await loadReview(store, review.continuedIn), wait);
  const hasAsked =
    review.requester !== undefined && isSameProcess(review.requester, caller.requester);
  if (!caller.isPlanner && !hasAsked && isAnothers(store, review, caller.requester))
    return 'not-yours';

  const undelivered = collectableDecisions(live);
  const own = submissionOf(caller, live);
  const answer = own && verdictOn(review, own);
  const last = review.decisions.at(-1);
  const isAnswered = answer !== undefined && answer !== undelivered.at(-1);
  if (own && isReplacedAt(live, own, undelivered.at(-1))) return 'replaced';
  if (undelivered.length > 0) return handOver(caller, live, undelivered, wait);
  const isDismissed =
    !review.roundOpen && last?.verdict === 'dismissed' && last.deliveries.length === 0;
  if (isDismissed) return handOver(caller, live, [last], wait);

  const { requester, window = windowFor(store, review.root) } = caller;
  if (window === undefined) return 'no-window';
  const { focus } = review;
  const pending = own?.focus === focus && !isAnswered ? own : undefined;
  return waitAndHandOver(caller, live, wait, () => {
    if (!pending && !caller.isPlanner) {
      const submitted = focus === 'changes' ? submittedChanges(live) : heldBy(review, focus);
      return submit(live, { requester, window, subject: focus, submitted }) ?? 'replaced';
    }
    // An agent may call this again and again, and the panel should not jump up each time.
    const isShown =
      review.roundOpen && store.presence.windows().some(({ id }) => id === review.request?.window);
    if (!isShown) requestReview(live, { requester, window, subject: focus });
    return pending;
  });
}

function handOver(caller: Caller, live: LiveReview, decisions: Decision[], wait: Wait): undefined {
  wait.take(decisions, live);
  const detail = caller.requester.name;
  try {
    recordDelivery(live, decisions, { route: 'caller', outcome: 'delivered', detail });
  } catch (error) {
    caller.warn(
      `The verdict is whole, but Signoff could not note that it arrived. ${describeError(error)}`,
    );
  }
}

function waitAndHandOver(
  caller: Caller,
  live: LiveReview,
  wait: Wait,
  show: () => OwnSubmission | 'replaced' | undefined,
): Promise<NoVerdict | undefined> {
  return waitForVerdict(live, {
    name: caller.requester.name,
    modes: [],
    timeoutMs: wait.timeoutMs,
    signal: wait.signal,
    isItsOwnWindow: caller.isItsOwnWindow,
    submit() {
      const own = show();
      if (own !== 'replaced') wait.onWaiting?.();
      return own;
    },
    onVerdict: (decision, from) => handOver(caller, from, [decision], wait),
  });
}
