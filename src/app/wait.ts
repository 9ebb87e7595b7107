import type { Decision, Review } from '../core/model';
import type { CallerPresence } from '../store/presence';
import type { LiveReview } from './live-review';

/** A window that reloads is back well within this. */
const NO_WINDOW_PATIENCE_MS = 60_000;
const CHECK_MS = 500;

export type NoVerdict = 'timed-out' | 'no-window' | 'abandoned';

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

export function waitForVerdict(
  live: LiveReview,
  waiter: Waiter & { round: number; onVerdict: (decision: Decision) => void },
): Promise<NoVerdict | undefined> {
  const find = ({ decisions }: Review): Decision | undefined =>
    decisions.find(({ round }) => round >= waiter.round);
  return waitFor(live, waiter, find, waiter.onVerdict);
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
