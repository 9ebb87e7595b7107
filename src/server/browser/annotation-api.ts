import {
  addAnnotations,
  changeAnnotation,
  listAnnotations,
  removeAnnotations,
  type Listed,
} from '../../app/annotations/annotations';
import type { FollowedReview } from '../../app/following/followed-review';
import { SignoffError } from '../../core/errors';
import { isRecord } from '../../core/json';
import type { Summary } from '../../core/summary';
import { HttpError, readJsonBody, sendJson, within } from '../http';
import type { EventStream } from './event-stream';
import { streamOn, type Exchange, type ServerHost } from './host';

export const ANNOTATIONS_PATH = '/api/external-annotations';

interface Listener {
  review: string;
  stream: EventStream;
  /** What it has been told of, by id. */
  told: Map<string, Listed>;
}

const byId = (annotations: Listed[]): Map<string, Listed> =>
  new Map(annotations.map((annotation) => [annotation.id, annotation]));

function itemsOf(body: unknown): unknown[] {
  const items = isRecord(body) && 'annotations' in body ? body.annotations : [body];
  if (Array.isArray(items) && items.length > 0) return items;
  throw new SignoffError('bad-input', '"annotations" must be an array of at least one.');
}

/** Plannotator's external-annotations API, on the threads of any review. */
export class AnnotationApi {
  private readonly listeners = new Set<Listener>();

  constructor(private readonly host: ServerHost) {}

  async answer(route: string, exchange: Exchange): Promise<void> {
    const { request, response, query } = exchange;
    const action = `${request.method}${route.slice(ANNOTATIONS_PATH.length)}`;
    if (action === 'GET/stream') return this.stream(exchange);
    if (route !== ANNOTATIONS_PATH) throw new HttpError(404, 'The API has no such route.');
    const hasBody = action === 'POST' || action === 'PATCH';
    const body = hasBody ? await readJsonBody(request, within('annotations')) : undefined;

    await this.host.reviews.use(this.reviewIn(query), async (review) => {
      const { live } = review;
      review.refresh();
      // For the old side of a file, and for a file that was deleted.
      if (hasBody && live.review.changes && this.host.mayRunPrograms()) await review.relist();
      switch (action) {
        case 'GET':
          return this.list(review, exchange);
        case 'POST':
          sendJson(response, 201, { ids: addAnnotations(live, itemsOf(body)) });
          break;
        case 'PATCH': {
          const id = query.get('id');
          if (!id) throw new SignoffError('usage', 'Name the annotation with ?id=.');
          sendJson(response, 200, { annotation: changeAnnotation(live, id, body) });
          break;
        }
        case 'DELETE':
          sendJson(response, 200, this.remove(review, query));
          break;
        default:
          response.setHeader('Allow', 'GET, POST, PATCH, DELETE');
          throw new HttpError(405, 'Use GET, POST, PATCH or DELETE.');
      }
      review.refresh();
    });
  }

  private reviewIn(query: URLSearchParams): string {
    const { store } = this.host;
    const askedAt = ({ request, updatedAt }: Summary): number => request?.at ?? updatedAt;
    const id =
      query.get('review') ??
      store
        .list()
        .filter(({ verdict, requests }) => verdict === null && !requests)
        .sort((a, b) => askedAt(b) - askedAt(a))[0]?.id;
    if (id !== undefined) return id;
    throw new SignoffError('not-found', 'No review is open. Start one, or name one with ?review=.');
  }

  private list({ live }: FollowedReview, { response, query }: Exchange): void {
    const version = live.journal.position;
    if (query.get('since') === String(version)) response.writeHead(304).end();
    else sendJson(response, 200, { annotations: listAnnotations(live.review), version });
  }

  private remove({ live }: FollowedReview, query: URLSearchParams): object {
    const [id, source] = [query.get('id'), query.get('source') ?? undefined];
    if (id !== null) {
      removeAnnotations(live, (annotation) => annotation.id === id);
      return { ok: true };
    }
    const isMeant = (annotation: Listed): boolean =>
      source === undefined || annotation.source === source;
    const removed = removeAnnotations(live, isMeant);
    for (const { review, stream, told } of this.listeners) {
      if (review !== live.review.id) continue;
      for (const annotation of told.values()) if (isMeant(annotation)) told.delete(annotation.id);
      stream.send({ type: 'clear', source });
    }
    return { ok: true, removed };
  }

  /** It tells what changed in the journal, and so also of what the person or another process did. */
  private stream(exchange: Exchange): void {
    const { stream, review } = streamOn(this.host, exchange, this.reviewIn(exchange.query));
    review.refresh();
    const annotations = listAnnotations(review.live.review);
    const listener = { review: review.id, stream, told: byId(annotations) };
    this.listeners.add(listener);
    stream.own({ dispose: () => void this.listeners.delete(listener) });
    stream.send({ type: 'snapshot', annotations });
    stream.own(review.onDidChange(() => tellNews(listener, listAnnotations(review.live.review))));
  }
}

function tellNews(listener: Listener, annotations: Listed[]): void {
  const { stream, told } = listener;
  const now = (listener.told = byId(annotations));
  const ids = [...told.keys()].filter((id) => !now.has(id));
  const added = annotations.filter(({ id }) => !told.has(id));
  if (ids.length > 0) stream.send({ type: 'remove', ids });
  if (added.length > 0) stream.send({ type: 'add', annotations: added });
  for (const [id, annotation] of now) {
    if (told.has(id) && JSON.stringify(told.get(id)) !== JSON.stringify(annotation))
      stream.send({ type: 'update', id, annotation });
  }
}
