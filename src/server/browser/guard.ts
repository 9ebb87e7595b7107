import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { isLoopback } from '../../core/loopback';
import { hashOf } from '../../store/blobs';
import type { Pairing } from '../../store/pairing';
import { HttpError } from '../http';

/** A tool may use the annotation API, and nothing else. */
export type Access = 'person' | 'tool';

const MOST_FAILURES = 10;
const FAILURE_MEMORY_MS = 60_000;
const COOKIE_LIFE_S = 30 * 24 * 60 * 60;

function isSame(given: string, secret: string): boolean {
  return timingSafeEqual(Buffer.from(hashOf(given)), Buffer.from(hashOf(secret)));
}

function parsed(address: string): URL | undefined {
  return URL.canParse(address) ? new URL(address) : undefined;
}

/** Decides who may ask what of a server. */
export class Guard {
  /** An address that forwards to the server, such as a tunnel's. */
  forwarded?: string;
  private readonly failures = new Map<string, number>();
  private failuresSince = Date.now();
  private readonly usedTickets = new Set<string>();
  /** A browser gives a host's cookies to all of its ports, where another store may be served. */
  private readonly cookieName: string;

  constructor(
    private readonly pairing: Pairing,
    /** The host names that mean this server, besides those of loopback. */
    private readonly names: () => string[],
  ) {
    this.cookieName = `signoff-${hashOf(pairing.folder).slice(0, 8)}`;
  }

  /** Refuses what another site sent, also one that has pointed its own name at this machine. */
  checkSender({ headers }: IncomingMessage): void {
    const forwarded = parsed(this.forwarded ?? '');
    // Any port, as forwarding changes it.
    const host = /^[\w.:[\]-]+$/.test(headers.host ?? '') && parsed(`http://${headers.host}`);
    const isOurs =
      host &&
      (isLoopback(host.hostname) || [...this.names(), forwarded?.hostname].includes(host.hostname));
    if (!isOurs)
      throw new HttpError(
        403,
        'Signoff is not served under this host name. Use the address that it gave you.',
      );
    const origin = parsed(headers.origin ?? '');
    const isOwnOrigin =
      headers.origin === undefined ||
      (origin !== undefined && [host.host, forwarded?.host].includes(origin.host));
    // A page's images and scripts are fetched with no Origin, but with these.
    const isOwnSite =
      !['same-site', 'cross-site'].includes(String(headers['sec-fetch-site'])) ||
      headers['sec-fetch-dest'] === 'document';
    if (!isOwnOrigin || !isOwnSite)
      throw new HttpError(403, 'Signoff takes no request from another site.');
  }

  /** `inAddress` is the token of an address that pairs. If it is good, the response sets the cookie. */
  admit(request: IncomingMessage, response: ServerResponse, inAddress?: string): Access {
    const sender = request.socket.remoteAddress ?? '';
    const isShutOut = this.failuresOf(sender) >= MOST_FAILURES;
    const tooMany = (): HttpError => {
      response.setHeader('Retry-After', FAILURE_MEMORY_MS / 1000);
      return new HttpError(429, 'Too many wrong tokens. Try again in a minute.');
    };
    // Any web page can send wrong tokens to loopback, and must not shut the person out by that.
    if (isShutOut && !isLoopback(sender)) throw tooMany();

    if (inAddress !== undefined && this.pairs(inAddress)) {
      response.setHeader('Set-Cookie', this.cookie(request));
      return 'person';
    }
    const access = this.accessOf(request);
    if (access) return access;
    if (inAddress === undefined && this.tokenOf(request) === undefined)
      throw new HttpError(
        401,
        'This needs a token. Open the address that `signoff serve` prints, or send its token as a bearer.',
      );
    this.failures.set(sender, this.failuresOf(sender) + 1);
    if (isShutOut) throw tooMany();
    throw new HttpError(
      401,
      'This token is wrong, used up or revoked. Run `signoff serve --status` for the address.',
    );
  }

  accessOf(request: IncomingMessage): Access | undefined {
    const token = this.tokenOf(request);
    if (token === undefined) return undefined;
    if (isSame(token, this.pairing.token())) return 'person';
    return isSame(token, this.pairing.toolToken()) ? 'tool' : undefined;
  }

  private tokenOf({ headers }: IncomingMessage): string | undefined {
    const cookie = headers.cookie
      ?.split(';')
      .map((pair) => pair.trim().split('='))
      .find(([name]) => name === this.cookieName);
    return /^Bearer +(\S+)/i.exec(headers.authorization ?? '')?.[1] ?? cookie?.[1];
  }

  private pairs(given: string): boolean {
    if (isSame(given, this.pairing.token())) return true;
    const expiresAt = Number(given.split('.')[0]);
    const isTicket =
      expiresAt > Date.now() &&
      !this.usedTickets.has(given) &&
      isSame(given, this.pairing.ticket(expiresAt));
    if (isTicket) this.usedTickets.add(given);
    return isTicket;
  }

  /** With no path it keeps to the folder that a proxy serves this under. */
  private cookie({ headers }: IncomingMessage): string {
    const secure = headers['x-forwarded-proto'] === 'https' ? '; Secure' : '';
    return `${this.cookieName}=${this.pairing.token()}; Max-Age=${COOKIE_LIFE_S}; HttpOnly; SameSite=Lax${secure}`;
  }

  private failuresOf(sender: string): number {
    if (Date.now() - this.failuresSince > FAILURE_MEMORY_MS) {
      this.failures.clear();
      this.failuresSince = Date.now();
    }
    return this.failures.get(sender) ?? 0;
  }
}
