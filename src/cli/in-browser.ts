import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Caller } from '../app/calls/caller';
import { describeError } from '../core/errors';
import { pairingAddress } from '../server/browser/addresses';
import { Pairing } from '../store/pairing';
import type { Store } from '../store/store';
import { openInBrowser } from '../workspace/browser';
import { runningServer, withServer } from './serving';
import { warn } from './streams';

const LOOK_AT_SERVER_MS = 1500;

function show(store: Store, address: string, review: string): void {
  const pairing = new Pairing(store.home);
  const isOpened = openInBrowser(pairingAddress(address, pairing.ticket(), review));
  const lead = isOpened ? 'If no browser has opened, go to' : 'Open this in a browser:';
  warn(`${lead} ${pairingAddress(address, pairing.token(), review)}`);
}

/**
 * Runs `ask` for a caller whose place to review in is a browser: through the server that is running,
 * or else one that lasts as long as the wait. `open` shows the review there.
 */
export function inBrowser<Result>(
  caller: Caller,
  { review, willWait }: { review: string; willWait: boolean },
  ask: (caller: Caller, open: () => void) => Promise<Result>,
): Promise<Result> {
  const { store } = caller;
  const running = runningServer(store);
  const open = (): void =>
    running
      ? show(store, running.addresses.local, review)
      : warn('Run `signoff serve` to see it in a browser.');
  if (!willWait) return ask({ ...caller, window: running?.id }, open);
  if (running) {
    const standIn = standInFor(store, review);
    return ask({ ...caller, window: running.id, isItsOwnWindow: true }, open).finally(standIn.end);
  }
  // Not announced, or other agents would wait on a server that ends with this verdict.
  return withServer(store, {}, (server) =>
    ask({ ...caller, window: server.id, isItsOwnWindow: true }, () =>
      show(store, server.addresses.local, review),
    ),
  );
}

/** Serves the review if the running server stops, and stays away for longer than a restart takes. */
function standInFor(store: Store, review: string): { end: () => Promise<unknown> } {
  const ended = new AbortController();
  const serveWhenNeeded = async (): Promise<void> => {
    for (let missed = 0; missed < 2; missed = runningServer(store) ? 0 : missed + 1)
      await sleep(LOOK_AT_SERVER_MS, undefined, { signal: ended.signal });
    await withServer(store, {}, async ({ addresses, pairing }) => {
      const address = pairingAddress(addresses.local, pairing.token(), review);
      warn(`The server has stopped. The review is now at ${address}`);
      if (!ended.signal.aborted) await once(ended.signal, 'abort');
    });
  };
  const serving = serveWhenNeeded().catch((error: unknown) => {
    if (!ended.signal.aborted) warn(describeError(error));
  });
  return { end: () => (ended.abort(), serving) };
}
