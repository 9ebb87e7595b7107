import { createHmac, randomBytes } from 'node:crypto';
import path from 'node:path';
import { createOnce, readIfPresent, replaceFile } from './files';

const TOKEN = /^[\w-]{43}$/;
const TICKET_LIFE_MS = 2 * 60_000;

const newToken = (): string => randomBytes(32).toString('base64url');

/** The secret that pairs a browser with this store. Every server reads it anew for each request. */
export class Pairing {
  readonly folder: string;
  private readonly file: string;

  constructor(home: string) {
    this.folder = path.join(home, 'pairing');
    this.file = path.join(this.folder, 'token');
  }

  /** It is made when first asked for. */
  token(): string {
    const stored = readIfPresent(this.file);
    if (stored !== undefined && TOKEN.test(stored)) return stored;
    if (stored === undefined) createOnce(this.file, newToken());
    else this.revoke();
    return this.token();
  }

  /** It opens only the annotation API, and does not lead to the full token. */
  toolToken(): string {
    return this.derived('tools');
  }

  /** Pairs one browser, once and soon. For an address in a command line, which other users can read. */
  ticket(expiresAt = Date.now() + TICKET_LIFE_MS): string {
    return `${expiresAt}.${this.derived(`ticket ${expiresAt}`)}`;
  }

  /** Shuts out every paired browser and every tool. */
  revoke(): void {
    replaceFile(this.file, newToken(), { durable: true });
  }

  private derived(purpose: string): string {
    return createHmac('sha256', this.token()).update(purpose).digest('base64url');
  }
}
