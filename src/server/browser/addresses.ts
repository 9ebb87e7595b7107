import { isIPv6 } from 'node:net';
import os from 'node:os';
import { isLoopback } from '../../core/loopback';

export const LOOPBACK = '127.0.0.1';
export const EVERY_NETWORK = '0.0.0.0';

export const PLAIN_HTTP_WARNING =
  'This is plain HTTP: anyone who can watch this network can read your reviews and the token, and then give verdicts and prompt your agents. Use it only on a network that you trust.';

export interface Addresses {
  local: string;
  remote: string;
}

type Interfaces = ReturnType<typeof os.networkInterfaces>;

const isEveryAddress = (host: string): boolean => host === EVERY_NETWORK || host === '::';

const inUrl = (host: string): string => (isIPv6(host) ? `[${host}]` : host).toLowerCase();

/** A phone reaches none of the networks that containers and virtual machines make. */
const VIRTUAL = /^(docker|br-|veth|virbr|vmnet|vboxnet|vEthernet|bridge)/i;

/** Those that a phone is likeliest to reach come first. */
export function networkAddresses(interfaces: Interfaces = os.networkInterfaces()): string[] {
  return Object.entries(interfaces)
    .sort(([a], [b]) => Number(VIRTUAL.test(a)) - Number(VIRTUAL.test(b)))
    .flatMap(([, list = []]) => list)
    .filter(({ family, internal }) => family === 'IPv4' && !internal)
    .map(({ address }) => address)
    .filter((address) => !address.startsWith('169.254.'));
}

/** The names by which a server on `host` can be meant, besides those of loopback. */
export function namesOf(host: string): string[] {
  if (isLoopback(host)) return [];
  const machine = os.hostname().toLowerCase();
  const own = Object.values(os.networkInterfaces()).flatMap((list = []) => list);
  const addresses = isEveryAddress(host) ? own.map(({ address }) => address) : [host];
  return [...addresses.map(inUrl), machine, `${machine}.local`];
}

/** Where this machine, and where another one, reaches a server on `host`. */
export function addressesOf(host: string, port: number): Addresses {
  const at = (name: string): string => `http://${inUrl(name)}:${port}/`;
  if (!isEveryAddress(host)) return { local: at(host), remote: at(host) };
  return { local: at(LOOPBACK), remote: at(networkAddresses()[0] ?? LOOPBACK) };
}

/** An address that forwards to the server, with a final slash so that its pages' links stay under it. */
export function forwardedAddress(given: string): string | undefined {
  const url = URL.canParse(given.trim()) ? new URL(given.trim()) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) return undefined;
  return url.origin + url.pathname.replace(/\/?$/, '/');
}

/** The address that pairs a browser, and shows the inbox or else one review. */
export function pairingAddress(address: string, token: string, review?: string): string {
  return `${address}?token=${token}${review === undefined ? '' : `&review=${review}`}`;
}
