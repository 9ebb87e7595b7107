import { randomUUID } from 'node:crypto';
import path from 'node:path';
import { describeItem, iconOf } from '../../app/following/describe';
import { reporting } from '../../app/following/front-end';
import { groupsOf, type Inbox } from '../../app/following/inbox';
import type { HostSession } from '../../core/calls';
import type { ServerMessage } from '../../core/inbox';
import { HttpError, readJsonBody, within } from '../http';
import { pageNamed } from './documents';
import type { EventStream } from './event-stream';
import { streamOn, type Exchange, type ServerHost } from './host';
import { reviewSession } from './review-session';

function waitingIn(inbox: Inbox): ServerMessage {
  const waiting = inbox.items().filter((item) => item.waiting !== undefined);
  return { type: 'waiting', reviews: waiting.map(({ id }) => id) };
}

function listOf(inbox: Inbox): ServerMessage {
  const groups = groupsOf(inbox.items(), () => true).map(({ label, items }) => ({
    label,
    rows: items.map((item) => ({
      id: item.id,
      title: item.title,
      state: describeItem(item),
      folder: path.basename(item.root),
      icon: iconOf(item),
    })),
  }));
  return { type: 'inbox', groups };
}

/** The pages that are open. Each hears from its host on a stream, and posts its calls. */
export class Connections {
  private readonly sessions = new Map<string, HostSession>();
  /** Those of pages. The server's own set has the tools' too. */
  private readonly streams = new Set<EventStream>();
  private readonly answering = new Set<Promise<void>>();

  constructor(private readonly host: ServerHost) {}

  async open(exchange: Exchange): Promise<void> {
    const { stream, session } = await this.start(exchange);
    const connection = randomUUID();
    this.streams.add(stream);
    stream.own({ dispose: () => void this.streams.delete(stream) });
    if (session) {
      this.sessions.set(connection, session);
      stream.own({
        dispose: reporting(this.host.frontEnd, () => {
          this.sessions.delete(connection);
          session.dispose();
        }),
      });
    }
    stream.send({ type: 'connected', connection } satisfies ServerMessage);
    this.keepTold(stream, waitingIn);
    if (!session) this.keepTold(stream, listOf);
  }

  /** Their replies go on the stream, so that they keep their order with the snapshots. */
  async takeCalls({ request, response, query }: Exchange): Promise<void> {
    const calls = await readJsonBody(request, within("page's request"));
    const session = this.sessions.get(query.get('connection') ?? '');
    if (!session) throw new HttpError(410, 'This connection has ended. Open another.');
    for (const call of [calls].flat()) {
      const answer = session.receive(call).finally(() => this.answering.delete(answer));
      this.answering.add(answer);
    }
    response.writeHead(204).end();
  }

  /** Resolves when every call so far has its reply. */
  async answered(): Promise<void> {
    await Promise.allSettled(this.answering);
  }

  tell(message: ServerMessage): void {
    for (const stream of this.streams) stream.send(message);
  }

  private async start(exchange: Exchange): Promise<{ stream: EventStream; session?: HostSession }> {
    const { host } = this;
    switch (pageNamed(exchange.query)) {
      case 'inbox':
        return { stream: exchange.stream() };
      case 'review': {
        const { stream, review } = streamOn(host, exchange, exchange.query.get('review') ?? '');
        return { stream, session: reviewSession(host, review, stream) };
      }
      case 'agents': {
        const { AgentsSession } = await import('../../app/sessions/agents-session');
        const stream = exchange.stream();
        const session = new AgentsSession(host.store, {
          post: (message) => stream.send(message),
          explain: host.frontEnd.explain,
          mayRunPrograms: () => host.mayRunPrograms(),
          folders: () => host.projects(),
          terminals: host.terminals,
        });
        return { stream, session };
      }
    }
  }

  private keepTold(stream: EventStream, read: (inbox: Inbox) => ServerMessage): void {
    let told = '';
    const tell = (): void => {
      const message = read(this.host.inbox);
      if (JSON.stringify(message) !== told) stream.send(message);
      told = JSON.stringify(message);
    };
    stream.own(this.host.inbox.onDidChange(tell));
    tell();
  }
}
