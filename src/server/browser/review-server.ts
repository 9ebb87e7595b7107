import { randomUUID } from 'node:crypto';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { requireAssets } from '../../app/export/page';
import { reporting } from '../../app/following/front-end';
import { Owner } from '../../app/owner';
import { isLocalAddress, isLoopback } from '../../core/loopback';
import { Pairing } from '../../store/pairing';
import { watchFolder } from '../../store/watch';
import { HttpError, listen, sendError, statusOf } from '../http';
import { addressesOf, LOOPBACK, namesOf } from './addresses';
import { AnnotationApi, ANNOTATIONS_PATH } from './annotation-api';
import { Connections } from './connections';
import { pageNamed, sendAsset, sendPage, sendRefusal } from './documents';
import { EventStream } from './event-stream';
import { Guard } from './guard';
import type { Exchange, ServerHost } from './host';
import { sendLinkedFile } from './linked-file';

/** The same each time where it can be, so that a bookmark and an open page go on working. */
const USUAL_PORT = 7466;
const MOST_STREAMS = 100;
const MOST_SOCKETS = 500;
/** How long the last replies get before the server closes. */
const CLOSING_MS = 1000;

export interface Listening {
  /** By default loopback. */
  host?: string;
  /** By default the usual one, or else any that is free. */
  port?: number;
}

/** Serves the inbox, every review, the agents and the annotation API to whoever has a token. */
export class ReviewServer extends Owner {
  /** As a place to review in. */
  readonly id = randomUUID();
  readonly pairing: Pairing;
  addresses = { local: '', remote: '' };
  port = 0;
  private readonly guard: Guard;
  private boundHost = LOOPBACK;
  private readonly streams = new Set<EventStream>();
  private readonly connections: Connections;
  private readonly annotations: AnnotationApi;
  private readonly http = createServer((request, response) => void this.answer(request, response));

  constructor(private readonly host: ServerHost) {
    super();
    this.pairing = new Pairing(host.store.home);
    this.guard = new Guard(this.pairing, () => namesOf(this.boundHost));
    this.connections = new Connections(host);
    this.annotations = new AnnotationApi(host);
    this.http.maxConnections = MOST_SOCKETS;
    this.own({
      dispose: (): void => {
        for (const stream of this.streams) stream.dispose();
        this.http.close().closeAllConnections();
      },
    });
  }

  async listen({ host = LOOPBACK, port }: Listening = {}): Promise<void> {
    requireAssets(this.host.assets);
    this.pairing.token();
    this.boundHost = host;
    this.port = await listen(this.http, host, port ?? USUAL_PORT).catch((error: unknown) => {
      if (port !== undefined) throw error;
      return listen(this.http, host, 0);
    });
    this.addresses = addressesOf(host, this.port);
    const shutOutRevoked = reporting(this.host.frontEnd, () => {
      for (const stream of this.streams) if (!this.guard.accessOf(stream.request)) stream.dispose();
    });
    this.own(watchFolder(this.pairing.folder, shutOutRevoked));
  }

  /** Takes the requests that come by way of a tunnel or a proxy at this address. */
  forwardFrom(address: string): void {
    this.guard.forwarded = address;
    this.addresses.remote = address;
  }

  /** Whether what passes between it and another machine can be read on the way. */
  get isPlainHttp(): boolean {
    return (
      !isLoopback(this.boundHost) ||
      (!isLocalAddress(this.addresses.remote) && this.addresses.remote.startsWith('http:'))
    );
  }

  /** From now on agents wait for a verdict from here. An open window of VS Code is still preferred. */
  announce({ permissions }: { permissions: boolean }): void {
    const { id, addresses } = this;
    this.own(
      this.host.store.presence.announce({
        type: 'window',
        id,
        folders: [],
        focusedAt: 0,
        permissions,
        addresses,
      }),
    );
  }

  /** Lets the pages see how their last calls ended, and tells them that the server has stopped. */
  async close(): Promise<void> {
    const late = sleep(CLOSING_MS, undefined, { ref: false });
    await Promise.race([this.connections.answered(), late]);
    this.connections.tell({ type: 'stopped' });
    await Promise.race([Promise.all([...this.streams].map((stream) => stream.end())), late]);
    this.dispose();
  }

  private async answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const [route = '', search] = (request.url ?? '').split(/\?(.*)/s);
    const query = new URLSearchParams(search);
    response.setHeader('X-Frame-Options', 'DENY');
    response.setHeader('Referrer-Policy', 'same-origin');
    try {
      this.guard.checkSender(request);
      const inAddress = route === '/' ? (query.get('token') ?? undefined) : undefined;
      const access = this.guard.admit(request, response, inAddress);
      const exchange = { request, response, query, stream: () => this.stream(request, response) };
      if (route.startsWith(ANNOTATIONS_PATH)) await this.annotations.answer(route, exchange);
      else if (access === 'person') await this.answerPerson(route, exchange);
      else throw new HttpError(403, `The token for tools opens only ${ANNOTATIONS_PATH}.`);
    } catch (error) {
      const isForPerson = request.headers.accept?.includes('text/html') && !response.headersSent;
      if (isForPerson) sendRefusal(response, statusOf(error), this.host.frontEnd.explain(error));
      else sendError(response, error);
    }
  }

  private async answerPerson(route: string, exchange: Exchange): Promise<void> {
    const { request, response, query } = exchange;
    const { assets } = this.host;
    if (request.method === 'GET' && route.startsWith('/assets/'))
      return sendAsset(exchange, assets, route.slice('/assets/'.length));
    switch (`${request.method} ${route}`) {
      case 'GET /':
        return sendPage(response, assets, pageNamed(query));
      case 'GET /api/events':
        return this.connections.open(exchange);
      case 'POST /api/calls':
        return this.connections.takeCalls(exchange);
      case 'GET /api/file':
        return sendLinkedFile(this.host, exchange);
      default:
        throw new HttpError(404, 'Signoff serves nothing at this address.');
    }
  }

  private stream(request: IncomingMessage, response: ServerResponse): EventStream {
    if (this.streams.size >= MOST_STREAMS)
      throw new HttpError(503, `${MOST_STREAMS} streams are open, which is the limit. Close one.`);
    const stream = new EventStream(request, response);
    this.streams.add(stream);
    stream.own({ dispose: () => void this.streams.delete(stream) });
    if (response.closed) stream.dispose();
    response.once(
      'close',
      reporting(this.host.frontEnd, () => stream.dispose()),
    );
    return stream;
  }
}
