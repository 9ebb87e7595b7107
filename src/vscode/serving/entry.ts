import type { Disposable } from '../../store/watch';
import { registerCommand } from '../report';
import type { Services } from '../services';
import type { Serving } from './serving';

const COMMANDS = {
  reviewOnPhone: 'start',
  stopServing: 'stop',
  revokePairing: 'revoke',
  'serving.copyAddress': 'copyAddress',
  'serving.copyToolToken': 'copyToolToken',
} as const;

/** No server's code is loaded, and no port is open, until one of these is run. */
export function registerServing(services: Services): Disposable[] {
  let serving: Promise<Serving> | undefined;
  const commands = Object.entries(COMMANDS).map(([name, method]) =>
    registerCommand(`signoff.${name}`, async () => {
      serving ??= import('./serving').then(({ Serving }) => new Serving(services));
      await (await serving)[method]();
    }),
  );
  return [...commands, { dispose: () => void serving?.then((loaded) => loaded.dispose()) }];
}
