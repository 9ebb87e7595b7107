import { describeError } from '../../core/errors';
import { nextRound, requireReviewable, type Decision } from '../../core/model';
import { recordDelivery } from '../deliver';
import type { LiveReview } from '../live-review';
import { collectableDecisions, requestReview, windowFor } from '../open';
import { waitForVerdict, type NoVerdict } from '../wait';
import type { Caller } from './caller';
import type { Opened } from './subjects';

export interface Wait {
  timeoutMs?: number;
  signal?: AbortSignal;
  onWaiting?(): void;
  /** Gives the caller its verdicts. They count as delivered unless this throws. */
  take(decisions: Decision[]): void;
}

/** Has a window show the subject, unless a verdict on it stands. */
export function askForReview(caller: Caller, { live, subject, standing }: Opened): void {
  const { store, cwd, requester, window = windowFor(store, cwd) } = caller;
  if (standing.length === 0) requestReview(live, { requester, window, subject });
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
  askForReview(caller, opened);
  return 'no-window';
}

/** Hands over a verdict that has not been delivered, or waits for the next one. */
export async function collectVerdict(
  caller: Caller,
  live: LiveReview,
  wait: Wait,
): Promise<NoVerdict | undefined> {
  const { store, review } = live;
  requireReviewable(review);
  const undelivered = collectableDecisions(live);
  if (undelivered.length > 0) return handOver(caller, live, undelivered, wait);
  const last = review.decisions.at(-1);
  const isDismissed =
    !review.roundOpen && last?.verdict === 'dismissed' && last.deliveries.length === 0;
  if (isDismissed) return handOver(caller, live, [last], wait);

  const { requester, window = windowFor(store, review.root) } = caller;
  if (window === undefined) return 'no-window';
  return waitAndHandOver(caller, live, wait, () => {
    // An agent may call this again and again, and the panel should not jump up each time.
    const isShown =
      review.roundOpen && store.presence.windows().some(({ id }) => id === review.request?.window);
    if (!isShown) requestReview(live, { requester, window, subject: review.focus });
  });
}

function handOver(caller: Caller, live: LiveReview, decisions: Decision[], wait: Wait): undefined {
  wait.take(decisions);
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
  show: () => void,
): Promise<NoVerdict | undefined> {
  return waitForVerdict(live, {
    name: caller.requester.name,
    modes: [],
    round: nextRound(live.review),
    timeoutMs: wait.timeoutMs,
    signal: wait.signal,
    isItsOwnWindow: caller.isItsOwnWindow,
    onWaiting(): void {
      show();
      wait.onWaiting?.();
    },
    onVerdict: (decision) => handOver(caller, live, [decision], wait),
  });
}
