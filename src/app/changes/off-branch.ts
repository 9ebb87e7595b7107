/* A review of changes whose branch is not checked out. Every live review loads this, so it runs no git. */
import { SignoffError } from '../../core/errors';
import { isCode, lastDecisionOnChanges, visibleThreads, type Review } from '../../core/model';
import { branchOf, DETACHED, isSameBranch } from '../../workspace/branches';

/** Changes that were only looked at follow their agent, which may yet make a branch or a worktree. */
export function isBound(review: Review): boolean {
  return (
    review.changes !== undefined &&
    (review.changes.isClaimed === true ||
      lastDecisionOnChanges(review) !== undefined ||
      review.reverts.length > 0 ||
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
  if (review.focus !== 'documents') requireSameBranch(review);
}

/** A write would go into another branch's files. */
export function requireSameBranch(review: Review): void {
  const problem = offBranchProblem(review);
  if (problem !== undefined) throw new SignoffError('conflict', problem);
}
