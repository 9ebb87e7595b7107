import * as z from 'zod/mini';
import { SignoffError } from '../../core/errors';
import { findProgram } from '../../workspace/programs';
import { runProgram } from '../../workspace/run-program';
import { noPullRequest, type Checkout, type Remote } from './checkout';
import { causeIn, commitSchema, readReply } from './replies';
import { ALREADY_APPROVED, type ResultsTarget } from './results-target';

const PAGE = 100;
const MOST_PAGES = 200;

const user = z.object({ username: z.string() });
const requestSchema = z.object({
  iid: z.int(),
  title: z.string(),
  state: z.string(),
  web_url: z.string(),
  author: z.nullish(user),
  source_branch: z.string(),
  sha: commitSchema,
});
const noteSchema = z.object({ id: z.number(), body: z.string(), author: z.nullish(user) });
const approvalsSchema = z.object({ approved_by: z.nullish(z.array(z.object({ user }))) });

type Api = <Schema extends z.ZodMiniType>(
  schema: Schema,
  route: string,
  write?: { method: 'POST' | 'PUT'; body: object },
) => Promise<z.infer<Schema>>;

function glabApi(checkout: Checkout, host: string, signal?: AbortSignal): Api {
  const program = findProgram('glab');
  if (program === undefined) {
    throw new SignoffError(
      'not-found',
      "GitLab's command `glab` is not installed, or not on the PATH. Install it and run `glab auth login`.",
    );
  }
  // glab takes no port in a host's name: its own settings have that.
  const hostname = host.replace(/:\d+$/, '');
  return async (schema, route, write) => {
    const args = ['api', route, '--hostname', hostname, '--method', write?.method ?? 'GET'];
    if (write) args.push('--header', 'Content-Type: application/json', '--input', '-');
    const input = write && JSON.stringify(write.body);
    const options = { cwd: checkout.root, input, env: { NO_COLOR: '1' }, signal };
    const { code, stdout, stderr } = await runProgram(program, args, options);
    if (code === 0) return readReply(schema, stdout, 'glab');
    const step = /\b429\b/.test(stderr)
      ? "That is GitLab's rate limit: try again in a minute."
      : `Check the number, your rights and \`glab auth status --hostname ${hostname}\`.`;
    throw new SignoffError('conflict', `glab failed: ${causeIn(stderr)}. ${step}`);
  };
}

/** A merge request, through the person's `glab`. */
export async function gitLabTarget(
  checkout: Checkout,
  remote: Remote,
  number?: number,
  signal?: AbortSignal,
): Promise<ResultsTarget> {
  const api = glabApi(checkout, remote.host, signal);
  const all = `projects/${encodeURIComponent(remote.path)}/merge_requests`;
  const ofBranch = async (): Promise<z.infer<typeof requestSchema>> => {
    const branches = await checkout.branchNames();
    for (const branch of branches) {
      const query = `?state=opened&source_branch=${encodeURIComponent(branch)}`;
      const [found] = await api(z.array(requestSchema), all + query);
      if (found) return found;
    }
    throw noPullRequest(branches[0], 'merge request');
  };
  const given = number ? await api(requestSchema, `${all}/${number}`) : await ofBranch();
  const { username: account } = await api(user, 'user');
  const own = `${all}/${given.iid}`;
  const write = (method: 'POST' | 'PUT', route: string, body: object): Promise<unknown> =>
    api(z.unknown(), `${own}/${route}`, { method, body });
  return {
    pullRequest: {
      number: given.iid,
      url: given.web_url,
      name: `Merge request !${given.iid}`,
      title: given.title,
      author: given.author?.username,
      branch: given.source_branch,
      head: given.sha,
      isOpen: given.state === 'opened',
    },
    account,
    mostCharacters: 1_000_000,
    async comments(): ReturnType<ResultsTarget['comments']> {
      const notes: z.infer<typeof noteSchema>[] = [];
      for (let page = 1; page <= MOST_PAGES && notes.length === (page - 1) * PAGE; page++) {
        const query = `?sort=asc&per_page=${PAGE}&page=${page}`;
        notes.push(...(await api(z.array(noteSchema), `${own}/notes${query}`)));
      }
      return notes
        .filter(({ author }) => author?.username === account)
        .map(({ id, body }) => ({
          body,
          replace: (newer: string) => write('PUT', `notes/${id}`, { body: newer }),
        }));
    },
    comment: (body) => write('POST', 'notes', { body }),
    async whyNoApproval(): Promise<string | undefined> {
      const { approved_by: by } = await api(approvalsSchema, `${own}/approvals`);
      return by?.some((each) => each.user.username === account) ? ALREADY_APPROVED : undefined;
    },
    // With the commit, GitLab refuses if another has been pushed since.
    approve: () => write('POST', 'approve', { sha: given.sha }),
  };
}
