import { replySchema, type PageMessage } from '../../src/core/calls';
import type { ServerMessage } from '../../src/core/inbox';

export type ConnectionState =
  | { name: 'connected' | 'broken' | 'stopped' }
  /** Trying again would not help. */
  | { name: 'refused'; reason: string };

export interface ConnectionListener {
  onMessage(message: unknown): void;
  onState(state: ConnectionState): void;
  /** This call will have no reply. It may have been carried out. */
  onLost(call: PageMessage): void;
}

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 4000;
/** A call that the browser cannot get out by then is dropped, and not sent long afterwards. */
const POST_MS = 10_000;
/** The server says something every 15 seconds. */
const SILENCE_MS = 40_000;

/** The calls that an agent acts on. */
const CHOICES = ['decide', 'answerRequest'];

async function* eventsIn(response: Response, onChunk: () => void): AsyncGenerator {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let partial = '';
  for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
    onChunk();
    const [first = '', ...rest] = chunk.value.split('\n');
    const lines = [partial + first, ...rest];
    partial = lines.pop() ?? '';
    for (const line of lines) if (line.startsWith('data: ')) yield JSON.parse(line.slice(6));
  }
}

async function reasonOf(response: Response): Promise<string> {
  const body = (await response.json().catch(() => ({}))) as { error?: string };
  return body.error ?? `The server answered with ${response.status}.`;
}

/** A page's line to the server: one stream down, and calls posted up in their order. It mends itself. */
export class Connection {
  private stream?: AbortController;
  /** The server's name for the stream, once it has given that. */
  private name?: string;
  private queue: PageMessage[] = [];
  private readonly unanswered = new Map<number, PageMessage>();
  private isPosting = false;
  private retry?: number;
  private retryMs = FIRST_RETRY_MS;
  private wasStopped = false;

  constructor(
    /** Says which page this is. */
    private readonly query: string,
    private readonly listener: ConnectionListener,
  ) {}

  open(): void {
    clearTimeout(this.retry);
    if (!this.stream) void this.listen((this.stream = new AbortController()));
  }

  /** Closes the stream until the next call or `open`, unless a reply is still to come. */
  rest(): void {
    if (this.queue.length + this.unanswered.size > 0) return;
    clearTimeout(this.retry);
    this.stream?.abort();
    this.stream = this.name = undefined;
  }

  send(call: PageMessage): void {
    this.open();
    // Connecting can take most of a minute, and then brings a review that the person has not seen.
    if (this.name === undefined && CHOICES.includes(call.call)) return this.listener.onLost(call);
    this.queue.push(call);
    void this.post();
  }

  private async listen(stream: AbortController): Promise<void> {
    let silence: number | undefined;
    const expectMore = (): void => {
      clearTimeout(silence);
      silence = setTimeout(() => stream.abort(), SILENCE_MS);
    };
    let refusal: string | undefined;
    try {
      expectMore();
      const response = await fetch(`api/events${this.query}`, { signal: stream.signal });
      // A proxy answers with a 5xx for a server that it cannot reach.
      if (!response.ok && response.status < 500) refusal = await reasonOf(response);
      if (response.ok) for await (const event of eventsIn(response, expectMore)) this.take(event);
    } catch {
      // However it broke, the remedy is the same.
    }
    clearTimeout(silence);
    if (this.stream === stream) this.ended(refusal);
  }

  private take(event: unknown): void {
    const [message, { data: reply }] = [event as ServerMessage, replySchema.safeParse(event)];
    if (reply) this.unanswered.delete(reply.id);
    if (message.type === 'stopped') this.wasStopped = true;
    if (message.type !== 'connected') return this.listener.onMessage(event);
    [this.name, this.retryMs, this.wasStopped] = [message.connection, FIRST_RETRY_MS, false];
    this.listener.onState({ name: 'connected' });
    void this.post();
  }

  /** No call is kept for later: a verdict must not arrive long after the person has walked away. */
  private ended(refusal: string | undefined): void {
    const lost = [...this.unanswered.values(), ...this.queue];
    this.stream = this.name = undefined;
    this.queue = [];
    this.unanswered.clear();
    if (refusal === undefined) {
      this.listener.onState({ name: this.wasStopped ? 'stopped' : 'broken' });
      this.retry = setTimeout(() => this.open(), this.retryMs);
      this.retryMs = Math.min(2 * this.retryMs, LONGEST_RETRY_MS);
    } else this.listener.onState({ name: 'refused', reason: refusal });
    for (const call of lost) this.listener.onLost(call);
  }

  private async post(): Promise<void> {
    const { name, stream, queue } = this;
    if (this.isPosting || name === undefined || queue.length === 0) return;
    // An image goes by itself, as several would be over the server's limit.
    const image = queue.findIndex(({ call }) => call === 'storeImage');
    const calls = queue.splice(0, image < 0 ? queue.length : image + 1);
    for (const call of calls) this.unanswered.set(call.id, call);
    this.isPosting = true;
    const late = image < 0 ? setTimeout(() => stream?.abort(), POST_MS) : undefined;
    const response = await fetch(`api/calls?connection=${name}`, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify(calls),
      signal: stream?.signal,
    }).catch(() => undefined);
    clearTimeout(late);
    this.isPosting = false;
    if (!response?.ok) stream?.abort();
    if (response?.ok || this.stream !== stream) await this.post();
  }
}
