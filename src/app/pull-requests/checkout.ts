import path from 'node:path';
import { SignoffError } from '../../core/errors';
import { SIZE_LIMITS } from '../../core/limits';
import { remoteRepository, type Repository } from '../../core/pull-requests/addresses';
import { hasGit, lookUp, objectSizes, readObjects } from '../../workspace/git';
import { canonicalPath, displayPath, isInside, repositoryRoot } from '../../workspace/paths';

export interface Remote extends Repository {
  name: string;
}

/** Nothing says which pull request is meant, so a front end may ask for its number. */
export class NoPullRequest extends SignoffError {
  constructor(
    readonly reason: string,
    step: string,
  ) {
    super('not-found', `${reason} ${step}, or give its number.`);
  }
}

/** In a fork, pull requests are made to `upstream`. */
const USUAL_REMOTES = ['origin', 'github', 'upstream'];

/** The git repository whose pull request is meant. */
export class Checkout {
  private constructor(
    readonly root: string,
    /** The likeliest home of a pull request comes first. */
    readonly remotes: Remote[],
  ) {}

  static async at(folder: string): Promise<Checkout> {
    const root = repositoryRoot(canonicalPath(folder));
    if (root === undefined) {
      throw new SignoffError(
        'not-found',
        `${folder} is not in a git repository. Go to the one that has the pull request.`,
      );
    }
    if (!hasGit())
      throw new SignoffError('not-found', 'git is not installed, or not on the PATH. Install it.');
    const listed = (await lookUp(root, ['remote', '--verbose'])) ?? '';
    const remotes = [...listed.matchAll(/^(\S+)\t(.+) \(fetch\)/gm)].flatMap(
      ([, name = '', address = '']) => {
        const repository = remoteRepository(address);
        return repository ? [{ name, ...repository }] : [];
      },
    );
    const rank = ({ name }: Remote): number => USUAL_REMOTES.indexOf(name);
    return new Checkout(
      root,
      remotes.sort((a, b) => rank(b) - rank(a)),
    );
  }

  commit(): Promise<string | undefined> {
    return lookUp(this.root, ['rev-parse', '--verify', '--quiet', 'HEAD']);
  }

  async includes(commit: string): Promise<boolean> {
    return (await this.mergeBase(commit, 'HEAD')) === commit;
  }

  async isOn({ branch, head }: { branch: string; head: string }): Promise<boolean> {
    return (await this.branch()) === branch || this.includes(head);
  }

  private branch(): Promise<string | undefined> {
    return lookUp(this.root, ['branch', '--show-current']);
  }

  async hasUncommitted(): Promise<boolean> {
    const args = ['status', '--porcelain', '--untracked-files=no'];
    return (await lookUp(this.root, args)) !== undefined;
  }

  /** The current branch, by each name that it may have on the server. */
  async branchNames(): Promise<[string, ...string[]]> {
    const own = await this.branch();
    if (own === undefined)
      throw new NoPullRequest('No branch is checked out.', "Check out the pull request's");
    const [followed, main] = await Promise.all([
      lookUp(this.root, ['config', '--get', `branch.${own}.merge`]),
      lookUp(this.root, ['symbolic-ref', '--quiet', '--short', 'refs/remotes/origin/HEAD']),
    ]);
    const other = /^refs\/heads\/(.+)/.exec(followed ?? '')?.[1];
    // A branch often follows the one that it was started from.
    const isOwn = other && ![own, 'main', 'master', main?.slice('origin/'.length)].includes(other);
    return isOwn ? [own, other] : [own];
  }

  /** `undefined` for a file that is not in it. */
  pathOf(file: string): string | undefined {
    return isInside(this.root, file) ? displayPath(this.root, file) : undefined;
  }

  /** A server names the path, and a pull request can hold a link to anywhere. */
  fileAt(name: string): string | undefined {
    if (name.includes('\0')) return undefined;
    const file = canonicalPath(path.join(this.root, name));
    const inside = this.pathOf(file);
    return inside && !/(^|\/)\.git(\/|$)/i.test(inside) ? file : undefined;
  }

  async isIgnored(name: string): Promise<boolean> {
    return (
      (await lookUp(this.root, ['check-ignore', '--stdin', '-z'], `./${name}\0`)) !== undefined
    );
  }

  mergeBase(a: string, b: string): Promise<string | undefined> {
    return lookUp(this.root, ['merge-base', a, b]);
  }

  /** `undefined` if the commit has not been fetched, or has no such file. */
  async bytesAt(commit: string, name: string): Promise<Buffer | undefined> {
    if (/[\r\n]/.test(name)) return undefined;
    const ids = [`${commit}:${name}`];
    const [size = Infinity] = await objectSizes(this.root, ids);
    return size > SIZE_LIMITS.document ? undefined : (await readObjects(this.root, ids))[0];
  }
}

export function noPullRequest(branch: string | undefined, name = 'pull request'): NoPullRequest {
  return new NoPullRequest(`The branch "${branch}" has no open ${name}.`, 'Open one');
}
