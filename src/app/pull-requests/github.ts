import * as z from 'zod/mini';
import type { PullRequestAddress, Repository } from '../../core/pull-requests/addresses';
import type { DiffSpot } from '../../core/pull-requests/placing';
import type { PullRequest } from '../../core/pull-requests/preview';
import { toLf } from '../../core/text/line-ends';
import type { Checkout } from './checkout';
import { Refusal, type ApiRequest, type GitHubApi } from './github-api';
import { commitSchema } from './replies';

/** With nothing `wanted`, the current branch's pull request. */
export type Connect = (checkout: Checkout, wanted?: number | PullRequestAddress) => Promise<GitHub>;

/** The most characters that GitHub takes in a comment or a review's body. */
export const MOST_BODY = 65_536;

const text = z.nullish(z.string());
const line = z.nullish(z.int());
const side = z.nullish(z.enum(['LEFT', 'RIGHT']));
const user = z.nullish(z.object({ login: z.string(), type: text }));
const branch = z.object({ ref: z.string(), sha: commitSchema });

const pullSchema = z.object({
  html_url: text,
  title: text,
  state: text,
  user,
  head: branch,
  base: branch,
});
const fileSchema = z.object({
  filename: z.string(),
  previous_filename: text,
  status: text,
  patch: text,
});
/** One for all three kinds of post. Those after `state` are a comment's in the diff. */
const postSchema = z.object({
  id: z.number(),
  body: text,
  user,
  commit_id: text,
  state: text,
  pull_request_review_id: z.nullish(z.number()),
  in_reply_to_id: z.nullish(z.number()),
  path: text,
  subject_type: text,
  diff_hunk: text,
  side,
  start_side: side,
  line,
  start_line: line,
  original_commit_id: z.nullish(commitSchema),
  original_line: line,
  original_start_line: line,
});

export type ChangedFile = z.infer<typeof fileSchema>;

/** A `comment` in the diff, a `review`'s body, or a `note` in the conversation. */
export interface Post extends z.infer<typeof postSchema> {
  kind: 'comment' | 'review' | 'note';
  /** Each kind has ids of its own. */
  key: string;
  body: string;
}

export interface LineComment extends DiffSpot {
  path: string;
  body: string;
}

const encodedPath = (path: string): string => path.split('/').map(encodeURIComponent).join('/');

export function repositoryRoute({ path }: Repository): string {
  return `repos/${encodedPath(path)}`;
}

function asPost(kind: Post['kind'], given: z.infer<typeof postSchema>): Post {
  return { ...given, kind, key: `${kind} ${given.id}`, body: toLf(given.body ?? '') };
}

/** For what can be done without, and that some tokens may not read. */
function unlessRefused(error: unknown): undefined {
  if (error instanceof Refusal && [403, 404].includes(error.status)) return undefined;
  throw error;
}

/** One pull request on GitHub. */
export class GitHub {
  readonly pullRequest: PullRequest;
  readonly base: z.infer<typeof branch>;
  private readonly repository: string;
  private readonly pull: string;

  private constructor(
    private readonly api: GitHubApi,
    readonly address: PullRequestAddress,
    given: z.infer<typeof pullSchema>,
    /** Whose credential is used. That of a GitHub App is nobody's. */
    readonly account: string | undefined,
  ) {
    const { host, path, number } = address;
    this.repository = repositoryRoute(address);
    this.pull = `${this.repository}/pulls/${number}`;
    this.base = given.base;
    this.pullRequest = {
      number,
      url: given.html_url ?? `https://${host}/${path}/pull/${number}`,
      name: `Pull request #${number}`,
      title: given.title ?? '',
      author: given.user?.login,
      branch: given.head.ref,
      head: given.head.sha,
      isOpen: given.state !== 'closed',
    };
  }

  static async open(api: GitHubApi, address: PullRequestAddress): Promise<GitHub> {
    const route = `${repositoryRoute(address)}/pulls/${address.number}`;
    const given = await api.call(pullSchema, { method: 'GET', route });
    const account = await api.call(user, { method: 'GET', route: 'user' }).catch(unlessRefused);
    return new GitHub(api, address, given, account?.login);
  }

  files(): Promise<ChangedFile[]> {
    return this.api.list(fileSchema, `${this.pull}/files`);
  }

  comments(): Promise<Post[]> {
    return this.list('comment', `${this.pull}/comments`);
  }

  reviews(): Promise<Post[]> {
    return this.list('review', `${this.pull}/reviews`);
  }

  notes(): Promise<Post[]> {
    return this.list('note', this.conversation);
  }

  /** The oldest first in each kind. The conversation is left out if it may not be read. */
  async posts({ withNotes }: { withNotes: boolean }): Promise<Post[]> {
    const [comments, reviews] = [await this.comments(), await this.reviews()];
    const notes = withNotes ? await this.notes().catch(unlessRefused) : undefined;
    return [...comments, ...reviews, ...(notes ?? [])];
  }

  /** `undefined` for a file that is not there, or is over 1 MB. */
  async bytesAt(commit: string, path: string): Promise<Buffer | undefined> {
    const route = `${this.repository}/contents/${encodedPath(path)}?ref=${commit}`;
    const reply = await this.api.call(z.unknown(), { method: 'GET', route }).catch(unlessRefused);
    const { data } = z
      .object({ encoding: z.literal('base64'), content: z.string() })
      .safeParse(reply);
    return data && Buffer.from(data.content, 'base64');
  }

  /** All of it is posted, or none. It gives no verdict. */
  addReview(body: string, comments: readonly LineComment[]): Promise<Post> {
    return this.write('review', 'POST', `${this.pull}/reviews`, {
      commit_id: this.pullRequest.head,
      event: 'COMMENT',
      body,
      comments: comments.map(({ path, body: words, side: on, startLine, endLine }) => ({
        path,
        body: words,
        side: on,
        line: endLine,
        ...(startLine < endLine && { start_line: startLine, start_side: on }),
      })),
    });
  }

  /** Of the commit that was shown, whatever has been pushed since. */
  approve(): Promise<Post> {
    const body = { commit_id: this.pullRequest.head, event: 'APPROVE' };
    return this.write('review', 'POST', `${this.pull}/reviews`, body);
  }

  /** A review cannot hold one of these. */
  addFileComment(path: string, body: string): Promise<Post> {
    const comment = { commit_id: this.pullRequest.head, path, subject_type: 'file', body };
    return this.write('comment', 'POST', `${this.pull}/comments`, comment);
  }

  /** GitHub takes replies only to the first comment of a thread. */
  addReply(first: number, body: string): Promise<Post> {
    return this.write('comment', 'POST', `${this.pull}/comments/${first}/replies`, { body });
  }

  addNote(body: string): Promise<Post> {
    return this.write('note', 'POST', this.conversation, { body });
  }

  edit({ kind, id }: Pick<Post, 'kind' | 'id'>, body: string): Promise<Post> {
    if (kind === 'review') return this.write(kind, 'PUT', `${this.pull}/reviews/${id}`, { body });
    const route = `${this.repository}/${kind === 'note' ? 'issues' : 'pulls'}/comments/${id}`;
    return this.write(kind, 'PATCH', route, { body });
  }

  private get conversation(): string {
    return `${this.repository}/issues/${this.address.number}/comments`;
  }

  private async list(kind: Post['kind'], route: string): Promise<Post[]> {
    const given = await this.api.list(postSchema, route);
    // One that is written while the pages are read can push another onto two of them.
    const byId = new Map(given.map((each) => [each.id, asPost(kind, each)]));
    return [...byId.values()].sort((a, b) => a.id - b.id);
  }

  private async write(
    kind: Post['kind'],
    method: ApiRequest['method'],
    route: string,
    body: object,
  ): Promise<Post> {
    return asPost(kind, await this.api.call(postSchema, { method, route, body }));
  }
}
