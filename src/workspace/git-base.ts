import { SignoffError } from '../core/errors';
import { oneLine } from '../core/text/words';
import { commitOf, git, lookUp } from './git';

const USUAL_MAIN_NAMES = ['main', 'master', 'trunk', 'develop'];

/** A local branch, or a remote's as it was last fetched. */
interface Branch {
  ref: string;
  /** As a person writes it: `main` or `origin/main`. */
  label: string;
  /** Without the remote's. */
  name: string;
  remote?: string;
  commit: string;
  isCurrent: boolean;
  /** The refs that it follows and, as `origin/HEAD` does, stands for. Empty if there is none. */
  upstream: string;
  target: string;
}

type Base = Pick<Branch, 'label' | 'commit'>;

async function branchesOf(root: string): Promise<Branch[]> {
  const format = '--format=%(HEAD)%(refname) %(objectname) %(upstream) %(symref)';
  const output = await git(root, ['for-each-ref', format, 'refs/heads', 'refs/remotes']);
  return output
    .toString()
    .split('\n')
    .flatMap((line): Branch[] => {
      const [ref = '', commit = '', upstream = '', target = ''] = line.slice(1).split(' ');
      const [, remote, name] = /^refs\/(?:heads|remotes\/([^/]+))\/(.+)$/.exec(ref) ?? [];
      if (name === undefined) return [];
      const label = remote === undefined ? name : `${remote}/${name}`;
      return [{ ref, label, name, remote, commit, isCurrent: line[0] === '*', upstream, target }];
    });
}

function mainName(branches: Branch[]): string | undefined {
  const target = branches.find(({ ref }) => ref === 'refs/remotes/origin/HEAD')?.target;
  return (
    branches.find(({ ref }) => ref === target)?.name ??
    USUAL_MAIN_NAMES.find((usual) => branches.some(({ name }) => name === usual))
  );
}

/** The branch that the current one is stacked on. An upstream that is only its pushed copy is none. */
async function parentName(root: string, branches: Branch[]): Promise<string | undefined> {
  const current = branches.find(({ isCurrent }) => isCurrent);
  const upstream = branches.find(({ ref }) => ref === current?.upstream);
  if (!upstream || upstream.name === current?.name) return undefined;
  const { name, ref } = upstream;
  if (branches.some((branch) => branch.name === name && branch.remote === undefined)) return name;
  // A branch can be pushed under another name.
  const log = await lookUp(root, ['log', '--walk-reflogs', '--format=%gs', ref, '--']);
  return log?.includes('update by push') ? undefined : name;
}

/**
 * Of all copies of the main branch and of a stacked branch's parent, the one that leaves the fewest
 * commits to HEAD. Any copy can be behind: the local one, `origin`'s, or a fork's.
 */
async function nearestBase(root: string): Promise<Base> {
  const branches = await branchesOf(root);
  const rank = ({ remote, isCurrent }: Branch): number =>
    isCurrent ? 3 : remote === 'origin' ? 0 : remote === undefined ? 1 : 2;
  const copies = [mainName(branches), await parentName(root, branches)].flatMap((wanted) =>
    branches.filter(({ name }) => name === wanted).sort((a, b) => rank(a) - rank(b)),
  );
  // The current branch would always be nearest to itself.
  const others = copies.filter(({ isCurrent }) => !isCurrent);
  const tips = [...new Set(others.map(({ commit }) => commit))];
  const distanceTo = async (tip: string): Promise<number> =>
    Number((await lookUp(root, ['rev-list', '--count', `${tip}..HEAD`, '--'])) ?? 0);
  const distances = tips.length > 1 ? await Promise.all(tips.map(distanceTo)) : [0];
  const nearest = tips[distances.indexOf(Math.min(...distances))];
  const base = others.find(({ commit }) => commit === nearest) ?? copies[0];
  if (base) return base;
  throw new SignoffError(
    'not-found',
    `${root} has no main branch to compare with. Name a base, as in \`--base develop\`.`,
  );
}

async function namedBase(root: string, label: string): Promise<Base> {
  const commit = await commitOf(root, label);
  if (commit !== undefined) return { label, commit };
  throw new SignoffError(
    'not-found',
    `${root} has no branch, tag or commit "${oneLine(label)}". Check the name, or fetch it first.`,
  );
}

/** The commit at which HEAD left `base`, which by default is the branch that it was made from. */
export async function forkPoint(
  root: string,
  base?: string,
): Promise<{ base: string; commit: string }> {
  const { label, commit: tip } = await (base === undefined
    ? nearestBase(root)
    : namedBase(root, base));
  const commit = await lookUp(root, ['merge-base', tip, 'HEAD']);
  if (commit !== undefined) return { base: label, commit };
  throw new SignoffError(
    'not-found',
    `"${label}" and HEAD have no commit in common in ${root}. Name another base, or fetch more history.`,
  );
}
