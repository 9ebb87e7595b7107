import type { Decision } from '../core/model';
import type { CallerPresence } from '../store/presence';
import type { LiveReview } from './live-review';

/** A window that reloads is back well within this. */
const NO_WINDOW_PATIENCE_MS = 60_000;
const CHECK_MS = 500;

export type NoVerdict = 'timed-out' | 'no-window' | 'abandoned';

export interface Waiter extends Omit<CallerPresence, 'type' | 'review'> {
  /** The round whose verdict it wants. */
  round: number;
  timeoutMs?: number;
  /** Whether the agent has stopped listening to this waiter. */
  isAbandoned?(): boolean;
  /** Runs once the waiter can be seen, so that a panel never opens without it. */
  onWaiting(): void;
  /** Runs while it can still be seen, so that a window does not take another route meanwhile. */
  onVerdict(decision: Decision): void;
}

/** Waits through the journal alone, and so through a window reload. */
export async function waitForVerdict(
  live: LiveReview,
  waiter: Waiter,
): Promise<NoVerdict | undefined> {
  const { name, modes, blockedOn, confirmsInTerminal } = waiter;
  const review = live.review.id;
  const presence = live.store.presence.announce({
    type: 'caller',
    review,
    name,
    modes,
    blockedOn,
    confirmsInTerminal,
  });
  const leave = (signal: NodeJS.Signals): void => {
    presence.dispose();
    process.kill(process.pid, signal);
  };
  process.once('SIGINT', leave).once('SIGTERM', leave);
  try {
    waiter.onWaiting();
    const result = await nextDecision(live, waiter);
    if (typeof result === 'string') return result;
    waiter.onVerdict(result);
    return undefined;
  } finally {
    process.off('SIGINT', leave).off('SIGTERM', leave);
    presence.dispose();
  }
}

async function nextDecision(live: LiveReview, waiter: Waiter): Promise<Decision | NoVerdict> {
  const deadline = performance.now() + (waiter.timeoutMs ?? Infinity);
  let wake = (): void => undefined;
  const watcher = live.journal.watch(() => wake());
  let windowlessMs = 0;
  try {
    for (;;) {
      if (waiter.isAbandoned?.()) return 'abandoned';
      live.journal.refresh();
      const decision = live.review.decisions.find(({ round }) => round >= waiter.round);
      if (decision) return decision;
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
      windowlessMs = live.store.presence.windows().length > 0 ? 0 : windowlessMs + waited;
    }
  } finally {
    watcher.dispose();
  }
}
