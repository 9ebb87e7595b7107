import { setTimeout as sleep } from 'node:timers/promises';
import * as z from 'zod/mini';
import { SignoffError } from '../../core/errors';
import { asString, isRecord } from '../../core/json';
import { causeIn, parseJson, readReply } from './replies';

export interface ApiRequest {
  method: 'GET' | 'POST' | 'PATCH' | 'PUT';
  /** From the API's root, with its query. */
  route: string;
  body?: object;
}

export interface ApiResponse {
  status: number;
  headers: Headers;
  text: string;
}

/** A way to one GitHub host, with a credential for it. */
export interface Transport {
  send(request: ApiRequest): Promise<ApiResponse>;
  /** The next step when the credential is refused. */
  howToSignIn: string;
  signal?: AbortSignal;
}

export class Refusal extends SignoffError {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(status === 404 ? 'not-found' : 'conflict', message);
  }
}

export class NotSignedIn extends SignoffError {}

const LONGEST_WAIT_S = 10;
const MOST_RETRIES = 2;
const PAGE_SIZE = 100;
const MOST_PAGES = 200;
/** GitHub asks for a second between writes, if there are many. */
const UNPACED_WRITES = 20;

/** GitHub's REST API. It is asked one thing at a time, as its rate limits want. */
export class GitHubApi {
  private writes = 0;

  constructor(private readonly transport: Transport) {}

  async call<Schema extends z.ZodMiniType>(
    schema: Schema,
    request: ApiRequest,
  ): Promise<z.infer<Schema>> {
    return readReply(schema, (await this.send(request)).text, 'GitHub');
  }

  /** Every page. Of the link to the next only the query is taken, so that it can lead nowhere else. */
  async list<Schema extends z.ZodMiniType>(
    schema: Schema,
    route: string,
  ): Promise<z.infer<Schema>[]> {
    const items: z.infer<Schema>[] = [];
    let query: string | undefined = `?per_page=${PAGE_SIZE}`;
    let previous = '';
    for (let page = 1; query !== undefined; page++) {
      if (page > MOST_PAGES) {
        throw new SignoffError(
          'limit',
          `The pull request has more than the limit of ${MOST_PAGES} pages of ${PAGE_SIZE} items. Review it on GitHub.`,
        );
      }
      const { text, headers } = await this.send({ method: 'GET', route: route + query });
      if (text === previous) break;
      const [more, link] = [readReply(z.array(schema), text, 'GitHub'), headers.get('link')];
      items.push(...more);
      previous = text;
      query = /<[^>?]*(\?[^>]*)>;\s*rel="next"/.exec(link ?? '')?.[1];
      // A wrapper or a proxy can drop the header, and a full page may then not be the last.
      if (link === null && more.length === PAGE_SIZE)
        query = `?per_page=${PAGE_SIZE}&page=${page + 1}`;
    }
    return items;
  }

  private async send(request: ApiRequest): Promise<ApiResponse> {
    const { signal } = this.transport;
    if (request.method !== 'GET' && ++this.writes > UNPACED_WRITES)
      await sleep(1000, 0, { signal });
    for (let retries = 0; ; retries++) {
      const response = await this.transport.send(request);
      if (response.status < 300) return response;
      const seconds = secondsLimited(response);
      // Only a rate limit is tried again: after any other failure, a write may have been made.
      if (seconds === undefined) throw this.failure(response);
      if (seconds > LONGEST_WAIT_S || retries === MOST_RETRIES) throw rateLimited(seconds);
      await sleep(seconds * 1000, 0, { signal });
    }
  }

  private failure({ status, text }: ApiResponse): SignoffError {
    const { howToSignIn } = this.transport;
    if (status === 401)
      return new NotSignedIn('conflict', `GitHub did not accept the sign-in. ${howToSignIn}`);
    const step =
      status >= 500
        ? 'Try again later.'
        : status === 422
          ? 'Look at the pull request on GitHub, and try again.'
          : 'Check the number, and that your account may see and review the pull request.';
    return new Refusal(status, `GitHub answered ${status}: ${reasonIn(text)}. ${step}`);
  }
}

function reasonIn(text: string): string {
  const reply = parseJson(text);
  if (!isRecord(reply)) return causeIn(text.trimStart().startsWith('<') ? '' : text);
  const errors: unknown[] = Array.isArray(reply.errors) ? reply.errors : [];
  const reasons = [reply, ...errors].map((each) => asString(isRecord(each) ? each.message : each));
  return causeIn(reasons.filter(Boolean).join(': '));
}

/** How long GitHub wants to be left alone, if that is why it refused. */
function secondsLimited({ status, headers, text }: ApiResponse): number | undefined {
  if (status !== 403 && status !== 429) return undefined;
  const numberIn = (name: string): number => Number(headers.get(name) ?? NaN);
  if (numberIn('retry-after') >= 0) return numberIn('retry-after');
  if (numberIn('x-ratelimit-remaining') === 0 && numberIn('x-ratelimit-reset') > 0)
    return Math.max(1, numberIn('x-ratelimit-reset') - Date.now() / 1000);
  return status === 429 || /rate limit/i.test(text) ? 60 : undefined;
}

function rateLimited(seconds: number): SignoffError {
  const minute = Math.ceil((Date.now() / 1000 + seconds) / 60 - 1e-4);
  const time = new Date(minute * 60_000).toTimeString().slice(0, 5);
  return new SignoffError(
    'limit',
    `GitHub's rate limit is reached until ${time}. Try again after that.`,
  );
}
