import { nextRound, type Decision, type Review } from '../core/model';
import type { CallerPresence } from '../store/presence';
import { LiveReview } from './live-review';
import { isReplaced, type OwnSubmission } from './submissions';

/** A window that reloads is back well within this. */
const NO_WINDOW_PATIENCE_MS = 60_000;
const CHECK_MS = 500;

export type NoVerdict = 'timed-out' | 'no-window' | 'abandoned' | Refusal;

/** Why no verdict will come, however long a caller waits. */
type Refusal = keyof typeof REFUSALS;

/** What the caller is told, on every route. */
export const REFUSALS = {
  replaced:
    'No verdict: what you submitted was replaced in the review, so do not go ahead. Check that it is still yours, keep it apart from the work of other agents, and ask for review again.',
  'not-yours':
    'No verdict: this review belongs to another agent session, so do not go ahead. Ask for a review of your own work.',
};

export function isRefusal(reason: NoVerdict | undefined): reason is Refusal {
  return reason !== undefined && reason in REFUSALS;
}

export interface Waiter extends Omit<CallerPresence, 'type' | 'review'> {
  timeoutMs?: number;
  /** Ends the wait at once, as abandoned. */
  signal?: AbortSignal;
  isItsOwnWindow?: boolean;
  /** Whether the agent has stopped listening to this waiter. */
  isAbandoned?(): boolean;
  /** Runs once the waiter can be seen, so that a panel never opens without it. */
  onWaiting(): void;
}

export interface VerdictWaiter extends Omit<Waiter, 'onWaiting'> {
  /** Runs once the waiter can be seen. With no submission, the waiter takes a verdict on anything. */
  submit(): OwnSubmission | 'replaced' | undefined;
  /** The person has started afresh, and the wait goes on in this review and round. */
  onMoved?(review: string, round: number): void;
  onVerdict(decision: Decision, from: LiveReview): void;
}

/** Waits for the verdict on what the waiter submits, or until something else has taken its place. */
export async function waitForVerdict(
  live: LiveReview,
  waiter: VerdictWaiter,
  round = nextRound(live.review),
): Promise<NoVerdict | undefined> {
  const began = performance.now();
  const state: { own?: OwnSubmission | 'replaced'; next?: Decision | 'replaced' | 'moved' } = {};
  const find = (review: Review): object | undefined => {
    const { own } = state;
    const decision = review.decisions.find((given) => given.round >= round);
    if (own === 'replaced' || (own && isReplaced(live, own, decision))) state.next = 'replaced';
    else state.next = decision ?? (review.continuedIn === undefined ? undefined : 'moved');
    return state.next && state;
  };
  const onWaiting = (): void => void (state.own = waiter.submit());
  const reason = await waitFor(live, { ...waiter, onWaiting }, find, () => {
    if (typeof state.next === 'object') waiter.onVerdict(state.next, live);
  });
  const { own, next } = state;
  if (next !== 'moved') return next === 'replaced' ? next : reason;

  const fresh = LiveReview.load(live.store, live.review.continuedIn ?? '');
  waiter.onMoved?.(fresh.review.id, 1);
  const timeoutMs = (waiter.timeoutMs ?? Infinity) - (performance.now() - began);
  const submit = (): typeof own => (typeof own === 'object' ? { ...own, position: 0 } : own);
  return waitForVerdict(fresh, { ...waiter, timeoutMs, submit }, 1);
}

/**
 * Waits through the journal alone, and so through a window reload. `take` runs while the waiter can
 * still be seen, so that a window does not take another route meanwhile.
 */
export async function waitFor<Found extends object>(
  live: LiveReview,
  waiter: Waiter,
  find: (review: Review) => Found | undefined,
  take: (found: Found) => void,
): Promise<NoVerdict | undefined> {
  const { name, modes, request, blockedOn, confirmsInTerminal } = waiter;
  const presence = live.store.presence.announce({
    type: 'caller',
    review: live.review.id,
    name,
    modes,
    request,
    blockedOn,
    confirmsInTerminal,
  });
  const leave = (signal: NodeJS.Signals): void => {
    presence.dispose();
    // A program that handles the signal itself must not get it twice.
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
  };
  process.once('SIGINT', leave).once('SIGTERM', leave);
  try {
    waiter.onWaiting();
    const result = await watchUntil(live, waiter, find);
    if (typeof result === 'string') return result;
    take(result);
    return undefined;
  } finally {
    process.off('SIGINT', leave).off('SIGTERM', leave);
    presence.dispose();
  }
}

async function watchUntil<Found>(
  live: LiveReview,
  waiter: Waiter,
  find: (review: Review) => Found | undefined,
): Promise<Found | NoVerdict> {
  const deadline = performance.now() + (waiter.timeoutMs ?? Infinity);
  let wake = (): void => undefined;
  const rouse = (): void => wake();
  const watcher = live.journal.watch(rouse);
  waiter.signal?.addEventListener('abort', rouse);
  let windowlessMs = 0;
  try {
    for (;;) {
      if (waiter.signal?.aborted || waiter.isAbandoned?.()) return 'abandoned';
      live.journal.refresh();
      const found = find(live.review);
      if (found) return found;
      if (performance.now() >= deadline) return 'timed-out';
      if (windowlessMs >= NO_WINDOW_PATIENCE_MS) return 'no-window';

      const before = performance.now();
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, Math.min(CHECK_MS, deadline - before));
        wake = (): void => {
          clearTimeout(timer);
          resolve();
        };
      });
      // Capped, so that time asleep does not count.
      const waited = Math.min(CHECK_MS, performance.now() - before);
      const hasWindow = waiter.isItsOwnWindow === true || live.store.presence.windows().length > 0;
      windowlessMs = hasWindow ? 0 : windowlessMs + waited;
    }
  } finally {
    watcher.dispose();
    waiter.signal?.removeEventListener('abort', rouse);
  }
}
