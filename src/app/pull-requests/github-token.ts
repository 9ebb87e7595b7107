import * as z from 'zod/mini';
import { describeError, SignoffError } from '../../core/errors';
import type { PullRequestAddress } from '../../core/pull-requests/addresses';
import { noPullRequest, type Checkout, type Remote } from './checkout';
import { GitHub, repositoryRoute, type Connect } from './github';
import { GitHubApi, Refusal, type ApiResponse, type Transport } from './github-api';
import { causeIn } from './replies';

const TIMEOUT_MS = 120_000;

/** An account on one host. Its token goes to `apiRoot` and nowhere else. */
export interface SignIn {
  host: string;
  apiRoot: string;
  token(): Promise<string>;
}

/** GitHub through an editor's sign-in. With none for the repository's host, `otherwise` is thrown. */
export function throughSignIn(signIns: SignIn[], otherwise: Error, signal?: AbortSignal): Connect {
  return async (checkout, wanted) => {
    const [signIn] = (typeof wanted === 'object' ? [wanted] : checkout.remotes).flatMap(
      ({ host }) => signIns.filter((known) => known.host === host),
    );
    if (!signIn) throw otherwise;
    const api = new GitHubApi(transportTo(signIn.apiRoot, await signIn.token(), signal));
    const remotes = checkout.remotes.filter(({ host }) => host === signIn.host);
    const address =
      typeof wanted === 'object' ? wanted : await find(api, checkout, remotes, wanted);
    return GitHub.open(api, address);
  };
}

async function find(
  api: GitHubApi,
  checkout: Checkout,
  remotes: Remote[],
  wanted?: number,
): Promise<PullRequestAddress> {
  const [first] = remotes;
  if (first && wanted) return { ...first, provider: 'github', number: wanted };
  const branches = await checkout.branchNames();
  // A fork's owner comes last among the remotes, and is the likeliest to have the branch.
  const owners = new Set(remotes.toReversed().map(({ path }) => path.split('/')[0]));
  const heads = [...owners].flatMap((owner) => branches.map((branch) => `${owner}:${branch}`));
  let refusal: Refusal | undefined;
  for (const remote of remotes) {
    for (const head of heads) {
      const route = `${repositoryRoute(remote)}/pulls?head=${encodeURIComponent(head)}`;
      const [found] = await api
        .call(z.array(z.object({ number: z.int() })), { method: 'GET', route })
        .catch((error: unknown) => {
          // One remote may be gone, and another have the pull request.
          if (!(error instanceof Refusal)) throw error;
          refusal = error;
          return [];
        });
      if (found) return { ...remote, provider: 'github', number: found.number };
    }
  }
  throw refusal ?? noPullRequest(branches[0]);
}

function transportTo(apiRoot: string, token: string, signal?: AbortSignal): Transport {
  return {
    signal,
    howToSignIn: 'Sign out of GitHub in the Accounts menu, and try again.',
    async send({ method, route, body }): Promise<ApiResponse> {
      try {
        // `fetch` drops the token if a redirect leads to another origin.
        const response = await fetch(`${apiRoot}/${route}`, {
          method,
          headers: {
            Accept: 'application/vnd.github+json',
            Authorization: `Bearer ${token}`,
            'Content-Type': 'application/json',
            'User-Agent': 'Signoff',
          },
          body: body && JSON.stringify(body),
          signal: AbortSignal.any([AbortSignal.timeout(TIMEOUT_MS), ...(signal ? [signal] : [])]),
        });
        return { status: response.status, headers: response.headers, text: await response.text() };
      } catch (error) {
        const cause = causeIn(describeError((error as Error).cause ?? error));
        throw new SignoffError(
          'unreadable',
          `GitHub gave no answer: ${cause}. Check the connection, and try again.`,
        );
      }
    },
  };
}
