/* A review of changes belongs to one working tree, on one branch. */
import { SignoffError } from '../../core/errors';
import { isCode, lastDecisionOnChanges, visibleThreads, type Review } from '../../core/model';
import { branchOf, DETACHED, isSameBranch } from '../../workspace/branches';
import { isInside } from '../../workspace/paths';
import { holdsRepository, treeRoot } from '../../workspace/tree-scan';
import type { Workplace } from './folders';

/** By working tree. */
export function branchesIn(folders: readonly string[]): Record<string, string> {
  return Object.fromEntries(
    folders.map(treeRoot).flatMap((tree) => {
      const branch = branchOf(tree);
      return branch === undefined ? [] : [[tree, branch]];
    }),
  );
}

/** Changes that were only looked at follow their agent, which may yet make a branch or a worktree. */
export function isBound(review: Review): boolean {
  return (
    review.changes !== undefined &&
    (review.changes.isClaimed === true ||
      lastDecisionOnChanges(review) !== undefined ||
      visibleThreads(review).some(({ file }) => isCode(review, file)))
  );
}

/** Why a review's changes are not on the disk now, if they are not. */
export function offBranchProblem(review: Review): string | undefined {
  const name = (branch: string): string =>
    branch === DETACHED ? 'a detached HEAD' : `the branch "${branch}"`;
  for (const [tree, branch] of Object.entries(review.changes?.branches ?? {})) {
    const now = branchOf(tree) ?? branch;
    if (!isSameBranch(tree, branch, now) && isBound(review))
      return `These changes are on ${name(branch)}, and ${tree} is now on ${name(now)}. Switch back to go on with this review.`;
  }
  return undefined;
}

/** A verdict would be about another branch's files, and its comments would quote them. */
export function requireOwnBranch(review: Review): void {
  const problem = review.focus === 'documents' ? undefined : offBranchProblem(review);
  if (problem !== undefined) throw new SignoffError('conflict', problem);
}

/** Whether a review is of the changes in another working tree than `place`, or on another branch. */
export function isElsewhere(review: Review, { root, folders: [own = root] }: Workplace): boolean {
  if (!isBound(review)) return false;
  const tree = treeRoot(own);
  const holdsIt = (folder: string): boolean =>
    holdsRepository(tree)
      ? treeRoot(folder) === tree
      : isInside(folder, tree) || isInside(tree, folder);
  return !review.changes?.folders.some(holdsIt) || offBranchProblem(review) !== undefined;
}
