import { once } from 'node:events';
import path from 'node:path';
import { portalFiles } from '../../app/share/portal';
import { describeError } from '../../core/errors';
import { MEGABYTE } from '../../core/limits';
import { isLocalAddress } from '../../core/loopback';
import { baseAddress } from '../../core/share/link';
import { listen } from '../../server/http';
import { pasteServer } from '../../server/paste/service';
import { panelAssets } from '../assets';
import { EXIT, listIn, portOf, usageError, type ExitCode, type Invocation } from '../command';
import { interruptible } from '../interrupt';
import { print, warn } from '../streams';

const COMMAND = 'paste-service';
const DEFAULT_PORT = 19_433;
const TIMES = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };
const SIZES = { '': 1, kb: 1024, mb: MEGABYTE, gb: 1024 * MEGABYTE };

export async function runPasteService(invocation: Invocation): Promise<ExitCode> {
  const { store, value } = invocation;
  const amount = (option: string, usual: string, units: Record<string, number>): number => {
    const given = value(option) ?? usual;
    const [, count = '', unit = ''] =
      /^(\d{1,10}(?:\.\d+)?) ?([a-z]{0,2})$/.exec(given.toLowerCase()) ?? [];
    const result = Math.floor(Number(count) * (units[unit] ?? 0));
    if (result > 0 && result < 1e15) return result;
    throw usageError(COMMAND, `--${option} takes an amount such as ${usual}, not "${given}".`);
  };
  const [host, wanted] = [
    value('host') || '127.0.0.1',
    portOf(COMMAND, invocation) ?? DEFAULT_PORT,
  ];
  const server = pasteServer({
    folder: path.resolve(value('dir') ?? path.join(store.home, 'pastes')),
    lifeMs: amount('expiry', '7d', TIMES),
    maxSize: amount('max-size', '5MB', SIZES),
    capacity: amount('capacity', '1GB', SIZES),
    origins: listIn(value('origins')).map(originOf),
    portal: portalFiles(panelAssets(), '.'),
    onFault: (error) => warn(describeError(error)),
  });
  await interruptible(async (signal) => {
    const stopped = once(signal, 'abort');
    const port = await listen(server, host, wanted);
    const address = `http://${host.includes(':') ? `[${host}]` : host}:${port}`;
    print(address);
    warn(
      isLocalAddress(address)
        ? 'Only this machine can reach it. For colleagues, put it behind an HTTPS proxy. Ctrl+C stops it.'
        : 'Anyone who can reach it can store pastes. Browsers decrypt only over HTTPS, so put it behind a proxy that has that.',
    );
    await stopped;
  });
  server.close().closeAllConnections();
  return EXIT.done;
}

function originOf(text: string): string {
  if (text === '*') return text;
  if (baseAddress(text) !== undefined) return new URL(text).origin;
  throw usageError(COMMAND, `--origins takes addresses that start with https://, not "${text}".`);
}
