import { once } from 'node:events';
import { Owner } from '../app/owner';
import { SignoffError } from '../core/errors';
import { isLocalAddress } from '../core/loopback';
import { withoutControls } from '../core/text/words';
import {
  forwardedAddress,
  pairingAddress,
  PLAIN_HTTP_WARNING,
  type Addresses,
} from '../server/browser/addresses';
import { qrForTerminal } from '../server/browser/qr';
import { ReviewServer, type Listening } from '../server/browser/review-server';
import { standaloneHost } from '../server/browser/standalone';
import { Pairing } from '../store/pairing';
import type { Store } from '../store/store';
import { panelAssets } from './assets';
import { EXIT, portOf, usageError, type ExitCode, type Invocation } from './command';
import { interruptible } from './interrupt';
import { print, warn } from './streams';

/** The server lasts as long as `run`. */
export async function withServer<Result>(
  store: Store,
  listening: Listening,
  run: (server: ReviewServer) => Promise<Result>,
): Promise<Result> {
  const owner = new Owner();
  const warnSafely = (message: string): void => warn(withoutControls(message));
  try {
    const host = standaloneHost(owner, { store, assets: panelAssets(), warn: warnSafely });
    const server = owner.own(new ReviewServer(host));
    await server.listen(listening);
    const result = await run(server);
    await server.close();
    return result;
  } finally {
    owner.dispose();
  }
}

export function runningServer(store: Store): { id: string; addresses: Addresses } | undefined {
  return store.presence
    .windows()
    .flatMap(({ id, addresses }) => (addresses ? { id, addresses } : []))[0];
}

function printAddress(store: Store, { local, remote }: Addresses, asJson: boolean): void {
  const pairing = new Pairing(store.home);
  const [token, toolToken] = [pairing.token(), pairing.toolToken()];
  const url = pairingAddress(remote, token);
  if (asJson) print(JSON.stringify({ url, address: local, token, toolToken }));
  else print(`${url}\nToken for tools: ${toolToken}`);
  if (!isLocalAddress(remote)) warn(qrForTerminal(url));
}

export function printStatus({ store, flag }: Invocation): ExitCode {
  const running = runningServer(store);
  if (!running)
    throw new SignoffError('not-found', 'Signoff is not serving. Run `signoff serve` to start.');
  printAddress(store, running.addresses, flag('json'));
  return EXIT.done;
}

export function revoke({ store }: Invocation): ExitCode {
  new Pairing(store.home).revoke();
  const next = runningServer(store) ? ' Run `signoff serve --status` for the new address.' : '';
  print(`Every browser and tool that was paired is shut out.${next}`);
  return EXIT.done;
}

export function serveUntilStopped(invocation: Invocation): Promise<ExitCode> {
  const { store, value, flag } = invocation;
  const [host, port, given] = [value('host'), portOf('serve', invocation), value('forwarded')];
  // An empty one would mean every address.
  if (host?.trim() === '') throw usageError('serve', '--host needs an address.');
  const forwarded = given === undefined ? undefined : forwardedAddress(given);
  if (given !== undefined && !forwarded)
    throw usageError('serve', `--forwarded takes an http or https address, not "${given}".`);

  return interruptible((signal) =>
    withServer(store, { host, port }, async (server) => {
      if (forwarded) server.forwardFrom(forwarded);
      server.announce({ permissions: flag('permissions') });
      printAddress(store, server.addresses, flag('json'));
      if (server.isPlainHttp) warn(PLAIN_HTTP_WARNING);
      warn('Agents now wait for your verdict here. Press Ctrl+C to stop.');
      if (!signal.aborted) await once(signal, 'abort');
      return EXIT.done;
    }),
  );
}
