import { signal } from '@preact/signals';
import { describeError } from '../../src/core/errors';
import { AGENT_CALLS, SLOW_AGENT_CALLS } from '../../src/core/sessions/protocol';
import { makeClient } from '../client';
import { findTransport } from '../transport';

const RETRY_MS = 3000;

export const transport = findTransport();
const client = makeClient(AGENT_CALLS, SLOW_AGENT_CALLS);
client.connect(transport, () => undefined);
export const { call } = client;

const whenReconnected = new Set<() => void>();
transport.onReconnect?.(() => [...whenReconnected].forEach((run) => run()));

/** Of opening a review or a link. */
export const openingError = signal<string | undefined>(undefined);

export function reportOpening(opening: Promise<unknown>): void {
  openingError.value = undefined;
  opening.catch((error: unknown) => (openingError.value = describeError(error)));
}

/** `crypto.randomUUID` is missing on a plain HTTP address. */
export function newAttempt(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join('-');
}

export interface Asking<Answer> {
  ask(): Promise<Answer>;
  /** Returns how long to wait before asking again, or nothing to be done. */
  take(answer: Answer): number | undefined;
  fail(message: string): void;
}

export interface Polling {
  /** Asks now, and drops the answer that was on its way. */
  wake: () => void;
  stop: () => void;
}

/** Asks again and again, but only while the page can be seen. */
export function poll<Answer>(asking: Asking<Answer>): Polling {
  let [round, isStopped] = [0, false];
  let timer: number | undefined;
  const wake = (): void => {
    const mine = ++round;
    clearTimeout(timer);
    if (isStopped || document.hidden) return;
    const go = (next: () => number | undefined): void => {
      if (mine !== round) return;
      const delay = next();
      if (delay === undefined) stop();
      else timer = setTimeout(wake, delay);
    };
    asking.ask().then(
      (answer) => go(() => asking.take(answer)),
      (error: unknown) => go(() => (asking.fail(describeError(error)), RETRY_MS)),
    );
  };
  // An answer that is on its way when the page is hidden is still taken.
  const wakeIfSeen = (): void => (document.hidden ? undefined : wake());
  const stop = (): void => {
    isStopped = true;
    wake();
    whenReconnected.delete(wake);
    document.removeEventListener('visibilitychange', wakeIfSeen);
  };
  whenReconnected.add(wake);
  document.addEventListener('visibilitychange', wakeIfSeen);
  wake();
  return { wake, stop };
}
