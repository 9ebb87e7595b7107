import * as z from 'zod/mini';
import { SignoffError } from '../errors';
import { isRecord } from '../json';
import { SIZE_LIMITS } from '../limits';
import { oneLine, truncated } from '../text/words';
import { decrypt, encrypt } from './cipher';
import { PASTE_ID, type Paste } from './link';
import { readText } from './packing';

const TIMEOUT_MS = 30_000;
/** What does not compress grows by a third with each of its two encodings. */
const LARGEST_ANSWER = 2 * SIZE_LIMITS['shared review'];

/** Plannotator's service answers with the id alone. */
const receiptSchema = z.object({
  id: z.string().check(z.regex(PASTE_ID)),
  secret: z.optional(z.string().check(z.regex(/^[\w-]+$/))),
  expires: z.optional(z.number()),
});

export type Receipt = z.infer<typeof receiptSchema>;

interface Answer {
  status: number;
  body: Record<string, unknown>;
}

/** Speaks to one paste service, through the `fetch` that it is given. No key is ever sent. */
export class PasteClient {
  constructor(
    readonly service: string,
    private readonly send: (url: string, init: RequestInit) => Promise<Response>,
  ) {}

  async store(packed: string): Promise<{ paste: Required<Paste>; receipt: Receipt }> {
    const { data, key } = await encrypt(packed);
    const answer = await this.request('', {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify({ data }),
    });
    const { data: receipt } = receiptSchema.safeParse(answer.body);
    if (receipt) return { paste: { id: receipt.id, key, service: this.service }, receipt };
    throw answer.status === 413
      ? this.refusal(answer, 'Share it as a file instead.')
      : this.refusal(answer);
  }

  async read({ id, key }: Paste): Promise<string> {
    const answer = await this.request(`/${id}`, {});
    if (answer.status === 404) {
      throw new SignoffError(
        'not-found',
        `The review is not on ${this.service}: it has expired, or was unpublished. Ask for a new link.`,
      );
    }
    const { data } = answer.body;
    if (typeof data !== 'string') throw this.refusal(answer);
    return key === undefined ? data : decrypt(data, key);
  }

  /** One that is gone already is no failure. */
  async remove(id: string, secret: string): Promise<void> {
    const headers = { Authorization: `Bearer ${secret}` };
    const answer = await this.request(`/${id}`, { method: 'DELETE', headers });
    if (answer.body.ok !== true && answer.status !== 404) throw this.refusal(answer);
  }

  private async request(path: string, init: RequestInit): Promise<Answer> {
    try {
      const { status, body } = await this.send(`${this.service}/api/paste${path}`, {
        ...init,
        // A redirect would lead to a host that nobody agreed to.
        redirect: 'error',
        credentials: 'omit',
        signal: AbortSignal.timeout(TIMEOUT_MS),
      });
      const refusal = `The answer of ${this.service} is larger than any review. Check that address.`;
      return { status, body: recordIn(body ? await readText(body, LARGEST_ANSWER, refusal) : '') };
    } catch (error) {
      if (error instanceof SignoffError) throw error;
      throw new SignoffError(
        'unreadable',
        `Cannot reach the paste service at ${this.service}. Check that it runs at exactly that address, and try again.`,
      );
    }
  }

  private refusal({ status, body }: Answer, next = 'Check that address.'): SignoffError {
    const said =
      typeof body.error === 'string' ? `: "${truncated(oneLine(body.error), 200)}"` : '.';
    return new SignoffError(
      'unreadable',
      `The paste service at ${this.service} answered with status ${status}${said} ${next}`,
    );
  }
}

function recordIn(text: string): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(text);
    return isRecord(value) ? value : {};
  } catch {
    return {};
  }
}
