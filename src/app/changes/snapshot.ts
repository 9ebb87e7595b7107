import path from 'node:path';
import * as z from 'zod/mini';
import { describeError, SignoffError } from '../../core/errors';
import { fileStateSchema } from '../../core/events';
import type { FileState } from '../../core/model';
import type { Blobs } from '../../store/blobs';
import type { ReadFile } from '../../workspace/file-state';
import { ancestorsOf } from '../../workspace/git';
import { holdsRepository, MOST_FOLDER_FILES, treeRoot, type Scan } from '../../workspace/tree-scan';
import { Budget, type Contents } from './contents';

export const MAX_ANCESTORS = 50;

const snapshotSchema = z.lazy(() => {
  const files = z.array(z.tuple([z.string(), z.nullable(fileStateSchema)]));
  const commit = z.string().check(z.regex(/^[0-9a-f]+$/));
  return z.object({
    v: z.literal(1),
    trees: z.array(
      z.object({
        root: z.string(),
        commit: z.nullable(commit),
        /** The nearest first: what is left to compare with if the commit is rewritten and pruned. */
        ancestors: z.optional(z.array(commit)),
        /** By path: those that differ from the commit. `null` is a file that had been deleted. */
        files,
        /** The files and folders that were there and that git ignored. They are not copied. */
        ignored: z.optional(z.array(z.string())),
        /** Why the tree is not in the snapshot after all. */
        problem: z.optional(z.string()),
      }),
    ),
    /** By absolute path: files that an agent edited and that no tree holds, such as ignored ones. */
    loose: files,
  });
});

/** Working trees at one moment: each one's commit, and copies of the files that differ from it. */
export type Snapshot = z.infer<typeof snapshotSchema>;
type Tree = Snapshot['trees'][number];

export interface Look {
  scan: Scan;
  contents: Contents;
}

export function readSnapshot(blobs: Blobs, hash: string): Snapshot {
  const snapshot = snapshotSchema.safeParse(JSON.parse(blobs.text(hash) ?? 'null')).data;
  if (snapshot) return snapshot;
  throw new SignoffError(
    'store',
    'The snapshot to compare with is missing from the store. Choose another scope.',
  );
}

/** Stores a snapshot and returns its hash. Nothing is written anywhere but in the store. */
export async function takeSnapshot(
  blobs: Blobs,
  { scan, contents }: Look,
  folders: readonly string[],
  looseFiles: Iterable<string> = [],
): Promise<string> {
  const budget = new Budget();
  const keep = (read: ReadFile | null): FileState | null => {
    if (!read) return null;
    const { bytes, ...state } = read;
    if (bytes) blobs.putBytes(bytes, { hash: state.blob });
    return state;
  };
  const loose = [...looseFiles].map((file): Tree['files'][number] => [
    file,
    keep(contents.onDisk(file, budget)),
  ]);

  const roots = new Set(folders.map(treeRoot));
  const copy = async (root: string): Promise<Tree> => {
    const { commit, entries, nested, ignored, isTooLarge } = await scan.tree(root);
    for (const name of nested) roots.add(path.join(root, name));
    if (isTooLarge) {
      throw new SignoffError(
        'limit',
        `${root} is not in git and has more than the limit of ${MOST_FOLDER_FILES} files.`,
      );
    }
    const files: Tree['files'] = [];
    for (const [name, { mode }] of entries) {
      const file = path.join(root, name);
      if (mode === 'submodule') {
        if (!holdsRepository(file)) continue;
        roots.add(file);
        files.push([name, { mode, git: (await scan.tree(file)).commit ?? undefined }]);
      } else {
        const state = mode === null ? null : keep(contents.onDisk(file, budget));
        files.push([name, state && { ...state, mode: mode ?? state.mode }]);
      }
      await budget.breathe();
    }
    const ancestors = commit === null ? [] : await ancestorsOf(root, commit, MAX_ANCESTORS);
    return { root, commit, files, ancestors, ignored: [...ignored] };
  };

  const trees: Tree[] = [];
  for (const root of roots) {
    trees.push(
      await copy(root).catch((error: unknown) => {
        // A store that cannot be written is no fault of one tree's.
        if (!(error instanceof SignoffError)) throw error;
        return { root, commit: null, files: [], problem: describeError(error) };
      }),
    );
  }
  return blobs.putText(JSON.stringify({ v: 1, trees, loose } satisfies Snapshot));
}
