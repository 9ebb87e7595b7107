import path from 'node:path';
import { commitOf, GitFailure, objectSizes } from '../../workspace/git';
import { committedChanges, type CommittedChange } from '../../workspace/git-status';
import type { Baseline, BaseTree } from './baseline';
import type { Difference } from './compare';
import { MAX_ANCESTORS } from './snapshot';

interface Committed {
  changes: Map<string, CommittedChange>;
  /** False if they are counted from another commit than the baseline's. */
  isExact: boolean;
  notice?: string;
}

/** What was committed since a baseline. If its commit is gone, the list errs on the long side. */
export async function committedSince(
  root: string,
  { commit, ancestors }: BaseTree,
  head: string | null,
): Promise<Committed> {
  const name = path.basename(root);
  try {
    const changes = await committedChanges(root, commit, head);
    const notice = `${name} is at another commit now. What came by a commit, pull or checkout is listed too.`;
    return { changes, isExact: true, notice: commit && changes.size > 0 ? notice : undefined };
  } catch (error) {
    if (!(error instanceof GitFailure) || !commit || (await commitOf(root, commit))) throw error;
  }
  const gone = `The commit that ${name} was at, ${commit.slice(0, 7)}, has been rewritten and pruned.`;
  const sizes = ancestors?.length ? await objectSizes(root, ancestors) : [];
  const left = ancestors?.find((_, index) => sizes[index] !== undefined);
  // Fewer ancestors than a snapshot keeps are all that there were.
  if (left === undefined && (ancestors?.length ?? MAX_ANCESTORS) === MAX_ANCESTORS) {
    const notice = `${gone} What was committed since is not listed. "This branch" has that too.`;
    return { changes: new Map(), isExact: false, notice };
  }
  return {
    changes: await committedChanges(root, left ?? null, head),
    isExact: false,
    notice: `${gone} The list starts ${left ? `at ${left.slice(0, 7)}` : 'before the first commit'}, so it has older work too.`,
  };
}

/** For a file that only a lost commit held. A hook's copy is the one sure old side that is left. */
export function withoutCommit(difference: Difference, { loose }: Baseline): Difference {
  const before = loose.get(difference.file);
  if (before !== undefined) return { ...difference, before };
  const whyKept = 'was in a commit that is gone, so a revert could take back older work too.';
  return { ...difference, whyKept: `${whyKept} Revert it by hand, or in another scope.` };
}
