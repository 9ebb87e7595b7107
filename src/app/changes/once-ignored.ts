import path from 'node:path';
import { statFile } from '../../workspace/file-state';
import { ignoredAmong, isCovered, RULES_FILE } from '../../workspace/git-ignore';
import type { TreeScan } from '../../workspace/tree-scan';
import type { Baseline, BaseTree } from './baseline';
import type { Difference } from './compare';

const MAYBE_OLD = {
  remark: 'was ignored, so it may not be new',
  whyKept: 'was ignored by git, and may have been there before. Delete it by hand if it is new.',
};

/** For a baseline that has no record of what was ignored: what its `.gitignore` files say. */
function ignoredByOldRules(
  { root, entries }: TreeScan,
  differences: Difference[],
): Promise<Set<string>> {
  const rules = differences
    .filter(({ file }) => path.basename(file) === RULES_FILE)
    .map((changed): [string, Buffer | undefined] => [changed.path, changed.before?.bytes]);
  // Under the same rules, only a file that was added by force can be an ignored one.
  const isTracked = (name: string): boolean => !entries.has(name) || !!entries.get(name)?.mode;
  const added = differences.flatMap(({ before, path: name }) =>
    !before && (rules.length > 0 || isTracked(name)) ? name : [],
  );
  return added.length > 0 ? ignoredAmong(root, added, new Map(rules)) : Promise.resolve(new Set());
}

/**
 * A baseline lacks the files that git ignored, so one that git sees now looks added, and reverting
 * it would delete it. Returns the differences with those put right, and the paths that are none.
 */
export async function withOnceIgnored(
  now: TreeScan,
  differences: Difference[],
  { ignored: recorded }: BaseTree,
  { loose, takenAt = -Infinity }: Baseline,
): Promise<{ differences: Difference[]; unchanged: string[] }> {
  const ignored = recorded ?? (await ignoredByOldRules(now, differences));
  const unchanged: string[] = [];
  const corrected = differences.flatMap((difference): Difference[] => {
    const { file, path: name, before, after } = difference;
    if (before || !after || !isCovered(ignored, name)) return [difference];
    const reported = loose.get(file);
    if (reported !== undefined) return [{ ...difference, before: reported }];
    if (!recorded) return [{ ...difference, ...MAYBE_OLD }];
    if ((statFile(file)?.mtime ?? Infinity) < takenAt) {
      unchanged.push(name);
      return [];
    }
    // Of an ignored folder, only the folder is on record.
    if (!recorded.has(name)) return [{ ...difference, ...MAYBE_OLD }];
    return [{ ...difference, before: { mode: after.mode, unread: 'lost' }, remark: 'was ignored' }];
  });
  return { differences: corrected, unchanged };
}
