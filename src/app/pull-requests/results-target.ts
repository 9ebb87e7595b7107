import type { Checklist } from '../../core/checklist/model';
import { SignoffError } from '../../core/errors';
import {
  isSameRepository,
  PUBLIC_HOSTS,
  pullRequestAt,
  pullRequestNumber,
  type Provider,
} from '../../core/pull-requests/addresses';
import type { PullRequest } from '../../core/pull-requests/preview';
import { oneLine, truncated } from '../../core/text/words';
import type { Remote } from './checkout';

/** A pull request at any provider, as far as a checklist's results need it. */
export interface ResultsTarget {
  pullRequest: PullRequest;
  account?: string;
  mostCharacters: number;
  /** Its conversation's comments that may be the account's, the oldest first. */
  comments(): Promise<{ body: string; replace: (body: string) => Promise<unknown> }[]>;
  comment(body: string): Promise<unknown>;
  /** Why the account cannot approve it, if it cannot. */
  whyNoApproval(): Promise<string | undefined>;
  approve(): Promise<unknown>;
}

export const ALREADY_APPROVED = 'You have approved it already.';

export interface Destination {
  provider: Provider;
  remote?: Remote;
  /** Absent for the current branch's. */
  number?: number;
  /** Whether the checklist gave the repository, too. */
  isNamed: boolean;
}

/**
 * An agent wrote `pr`. It can choose among the repository's remotes, but the host and the
 * repository are always a remote's own, so it cannot have a credential or a post go elsewhere.
 */
export function destinationOf(
  pr: Checklist['pr'] = {},
  remotes: readonly Remote[],
  given?: number,
): Destination {
  const refuse = (problem: string, step: string): never => {
    throw new SignoffError('bad-input', `The checklist's ${problem}. ${step}`);
  };
  const shown = (text: string): string => `"${truncated(oneLine(text), 200)}"`;
  const anew =
    'Have the agent correct it, or give the number yourself with `signoff pr checklist N`.';
  // The person's own number overrules all that the checklist says of which one it is.
  const { url, number: claimed } = given === undefined ? pr : {};
  const address =
    url === undefined
      ? undefined
      : (pullRequestAt(url) ?? refuse(`address ${shown(url)} is no pull request's`, anew));
  const number =
    claimed === undefined
      ? address?.number
      : (pullRequestNumber(claimed) ?? refuse(`pull request ${shown(claimed)} is no number`, anew));
  if (address && number !== address.number)
    refuse('number and address name different pull requests', anew);

  const remote = address
    ? (remotes.find((each) => isSameRepository(each, address)) ??
      refuse(
        `pull request is in ${address.host}/${address.path}, which is not a remote of this repository`,
        'If that is the right one, add it with `git remote add`.',
      ))
    : (remotes.find(({ host }) => pr.provider && PUBLIC_HOSTS.get(host) === pr.provider) ??
      remotes[0]);
  const host = remote?.host ?? '';
  const isGitLab = [address?.provider ?? pr.provider].includes('gitlab') || /^gitlab\./.test(host);
  const provider = PUBLIC_HOSTS.get(host) ?? (isGitLab && remote ? 'gitlab' : 'github');
  return { provider, remote, number: given ?? number, isNamed: address !== undefined };
}
