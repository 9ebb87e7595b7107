import * as z from 'zod/mini';
import { SignoffError } from '../../core/errors';
import { pullRequestAt, type PullRequestAddress } from '../../core/pull-requests/addresses';
import { findProgram } from '../../workspace/programs';
import { runProgram, type Ran } from '../../workspace/run-program';
import { noPullRequest, type Checkout } from './checkout';
import { GitHub, type Connect } from './github';
import { GitHubApi, NotSignedIn, type ApiResponse, type Transport } from './github-api';
import { causeIn, readReply } from './replies';

const NEEDS_SIGN_IN = 4;
/** The person's settings could colour or page what is to be read by a program. */
const PLAIN_OUTPUT = {
  NO_COLOR: '1',
  CLICOLOR_FORCE: '0',
  GH_FORCE_TTY: '',
  GH_PAGER: '',
  GH_DEBUG: '0',
  GH_PROMPT_DISABLED: '1',
  GH_NO_UPDATE_NOTIFIER: '1',
};
const HOW_TO_SIGN_IN = 'Run `gh auth login`.';

type Run = (args: string[], more?: { input?: string; host?: string }) => Promise<Ran>;

/** GitHub through the person's `gh`, which keeps the credential to itself. */
export function throughGh(signal?: AbortSignal): Connect {
  return async (checkout, wanted) => {
    const program = findProgram('gh');
    if (program === undefined) {
      throw new NotSignedIn(
        'not-found',
        "GitHub's command `gh` is not installed, or not on the PATH. Install it from https://cli.github.com and run `gh auth login`.",
      );
    }
    const run: Run = (args, { input, host } = {}) =>
      runProgram(program, args, {
        cwd: checkout.root,
        input,
        env: { ...PLAIN_OUTPUT, ...(host && { GH_HOST: host }) },
        signal,
      });
    const address = typeof wanted === 'object' ? wanted : await find(run, checkout, wanted);
    return GitHub.open(new GitHubApi({ ...transportTo(address.host, run), signal }), address);
  };
}

/** `gh` knows which remote the person has made the default, and which fork a branch is in. */
async function find(run: Run, checkout: Checkout, number?: number): Promise<PullRequestAddress> {
  const [branch] = number === undefined ? await checkout.branchNames() : [];
  const ran = await run(['pr', 'view', ...(number ? [String(number)] : []), '--json', 'url']);
  if (/no (open )?pull requests? found/i.test(ran.stderr) && !number) throw noPullRequest(branch);
  if (/could not resolve to a PullRequest/i.test(ran.stderr))
    throw new SignoffError('not-found', `There is no pull request #${number}. Check the number.`);
  if (ran.code !== 0) throw failure(ran);
  const { url } = readReply(z.object({ url: z.string() }), ran.stdout, 'gh');
  const address = pullRequestAt(url);
  if (address) return address;
  throw new SignoffError('unreadable', `gh named "${url}", which is no pull request. Update gh.`);
}

function transportTo(host: string, run: Run): Transport {
  return {
    howToSignIn: HOW_TO_SIGN_IN,
    async send({ method, route, body }): Promise<ApiResponse> {
      const args = ['api', route, '--include', '--method', method];
      const ran = await run(body ? [...args, '--input', '-'] : args, {
        host,
        input: body && JSON.stringify(body),
      });
      const response = responseIn(ran);
      // gh also fails when the connection breaks in the middle of a good answer.
      if (ran.code === 0 || response.status >= 300) return response;
      throw failure(ran);
    },
  };
}

function responseIn({ stdout, stderr }: Ran): ApiResponse {
  const [head = '', status = /\bHTTP (\d{3})\b/.exec(stderr)?.[1] ?? '200'] =
    /^HTTP\/\S+ (\d{3})[^]*?\r?\n\r?\n/.exec(stdout) ?? [];
  const headers = new Headers();
  for (const [, name = '', value = ''] of head.matchAll(/^([\w-]+): ([ -~]*)/gm))
    headers.append(name, value);
  return { status: Number(status), headers, text: stdout.slice(head.length) || stderr };
}

function failure({ code, stderr }: Ran): SignoffError {
  if (/no git remotes|none of the git remotes/i.test(stderr)) {
    return new SignoffError(
      'not-found',
      'This repository has no remote on a GitHub host that gh knows. Add one, or run `gh auth login` for its host.',
    );
  }
  if (code === NEEDS_SIGN_IN || /gh auth login|HTTP 401/.test(stderr))
    return new NotSignedIn('conflict', `gh is not signed in to GitHub. ${HOW_TO_SIGN_IN}`);
  const step = /rate limit/i.test(stderr)
    ? 'Try again later: `gh api rate_limit` says when.'
    : 'Check the connection and `gh auth status`, then try again.';
  return new SignoffError('unreadable', `gh failed: ${causeIn(stderr)}. ${step}`);
}
