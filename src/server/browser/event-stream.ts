import { once } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { Owner } from '../../app/owner';

/** Proxies drop a quiet connection, and a page takes a longer silence for a dead one. */
const HEARTBEAT_MS = 15_000;
/** A reader this far behind has gone. If it comes back, it starts from a snapshot. */
const MOST_UNREAD_BYTES = 64 * 1024 * 1024;

/** Server-sent events. What it owns is disposed when either side ends it. */
export class EventStream extends Owner {
  constructor(
    readonly request: IncomingMessage,
    private readonly response: ServerResponse,
  ) {
    super();
    response.writeHead(200, {
      'Content-Type': 'text/event-stream',
      // Or a proxy may hold the events back, to compress them.
      'Cache-Control': 'no-store, no-transform',
      'X-Accel-Buffering': 'no',
    });
    const timer = setInterval(() => this.write(': alive\n\n'), HEARTBEAT_MS);
    this.own({ dispose: () => clearInterval(timer) });
    this.own({ dispose: () => void response.end() });
  }

  send(event: unknown): void {
    this.write(`data: ${JSON.stringify(event)}\n\n`);
  }

  /** Resolves once all that was sent has left. */
  async end(): Promise<void> {
    const closed = once(this.response, 'close');
    this.dispose();
    await closed;
  }

  private write(text: string): void {
    if (this.isDisposed) return;
    if (this.response.writableLength > MOST_UNREAD_BYTES) this.response.destroy();
    else this.response.write(text);
  }
}
