import path from 'node:path';
import { describeError, SignoffError } from '../../core/errors';
import type { ReadFile } from '../../workspace/file-state';
import { requireGit } from '../../workspace/git';
import { forkPoint } from '../../workspace/git-base';
import { treeRoot, type Scan } from '../../workspace/tree-scan';
import type { Snapshot } from './snapshot';

export interface BaseTree {
  commit: string | null;
  /** By path: what was there instead of the commit's. */
  files: Map<string, ReadFile | null>;
  /** These two are known only from a snapshot. */
  ancestors?: string[];
  ignored?: Set<string>;
}

/** What the disk is compared with. */
export interface Baseline {
  /** By root. */
  trees: Map<string, BaseTree>;
  /** By absolute path. A tree that has something to say of a file comes first. */
  loose: Map<string, ReadFile | null>;
  /** Whether it knows every repository that there was, so that any other is new. */
  isSnapshot: boolean;
  /** When the snapshot was taken, in milliseconds since the epoch. */
  takenAt?: number;
  notices: string[];
  /** The branch that it is the fork point of. */
  base?: string;
}

export function snapshotBaseline(
  snapshot: Snapshot | undefined,
  edited: Map<string, ReadFile | null>,
  takenAt: number,
): Baseline {
  const { trees = [], loose = [] } = snapshot ?? {};
  return {
    trees: new Map(
      trees
        .filter(({ problem }) => !problem)
        .map(({ root, commit, files, ancestors, ignored }) => [
          root,
          { commit, files: new Map(files), ancestors, ignored: ignored && new Set(ignored) },
        ]),
    ),
    loose: new Map([...edited, ...loose]),
    isSnapshot: true,
    takenAt,
    notices: trees.flatMap(({ problem }) =>
      problem
        ? `${problem} It has no snapshot, so only the edits that hooks reported are listed there.`
        : [],
    ),
  };
}

/** The last commit of each repository or, with `branch`, the commit at which it left that. */
export async function commitBaseline(
  scan: Scan,
  folders: readonly string[],
  branch?: { base?: string },
): Promise<Baseline> {
  const baseline: Baseline = { trees: new Map(), loose: new Map(), isSnapshot: false, notices: [] };
  const failures: unknown[] = [];
  const roots = new Set(folders.map(treeRoot));
  requireGit();
  for (const root of roots) {
    try {
      const { isRepository, commit, nested } = await scan.tree(root);
      if (!isRepository) {
        for (const name of nested) roots.add(path.join(root, name));
        if (nested.length > 0) continue;
        throw new SignoffError(
          'not-found',
          `${path.basename(root)} is not in a git repository. Run "Signoff: Start tracking" before the agent works there.`,
        );
      }
      const fork = branch && (await forkPoint(root, branch.base));
      baseline.base ??= fork?.base;
      baseline.trees.set(root, { commit: fork?.commit ?? commit, files: new Map() });
    } catch (error) {
      failures.push(error);
    }
  }
  if (baseline.trees.size === 0 && failures.length > 0) throw failures[0];
  return { ...baseline, notices: failures.map(describeError) };
}
