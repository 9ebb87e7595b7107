/* A review of changes belongs to one working tree, on one branch. */
import type { Review } from '../../core/model';
import { branchOf } from '../../workspace/branches';
import { isInside } from '../../workspace/paths';
import { holdsRepository, treeRoot } from '../../workspace/tree-scan';
import type { Workplace } from './folders';
import { isBound, offBranchProblem } from './off-branch';

/** By working tree. */
export function branchesIn(folders: readonly string[]): Record<string, string> {
  return Object.fromEntries(
    folders.map(treeRoot).flatMap((tree) => {
      const branch = branchOf(tree);
      return branch === undefined ? [] : [[tree, branch]];
    }),
  );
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
