import type { FileState } from '../core/model';
import { git, records } from './git';
import { ignoredAmong, isCovered } from './git-ignore';

type Mode = FileState['mode'];

export interface StatusEntry {
  /** The file in HEAD. */
  committed: FileState | null;
  /** As git sees it on the disk: `null` when deleted, and absent when untracked. */
  mode?: Mode | null;
  isConflicted?: boolean;
  /** It is in HEAD but not in the index, as after `git rm --cached`, and may be on the disk. */
  isDropped?: boolean;
}

export interface Status {
  /** `null` before the first commit. */
  commit: string | null;
  /** By path: all that differs from HEAD, or may. */
  entries: Map<string, StatusEntry>;
  /** Untracked folders that are repositories. */
  nested: string[];
  /** The untracked files that git ignores. A folder, which ends in `/`, stands for all in it. */
  ignored: Set<string>;
}

export interface CommittedChange {
  before: FileState | null;
  after: FileState | null;
}

const MODES: Record<string, Mode | null> = {
  '000000': null,
  '100755': 'executable',
  '120000': 'link',
  '160000': 'submodule',
};
/** The id of the tree with no files, by the length of an id. */
const EMPTY_TREES: Record<number, string> = {
  40: '4b825dc642cb6eb9a060e54bf8d69288fbee4904',
  64: '6ef19b41225c5369f1c104d45d8d85efa9b057b53b14b4b9b939dd74decc5321',
};

function modeOf(octal = ''): Mode | null {
  return octal in MODES ? (MODES[octal] as Mode | null) : 'file';
}

function stateOf(octal: string | undefined, id: string | undefined): FileState | null {
  const mode = modeOf(octal);
  return mode && { mode, git: id };
}

export async function readStatus(root: string): Promise<Status> {
  const options =
    '--porcelain=v2 -z --branch --no-ahead-behind --no-renames --untracked-files=all --ignored=matching --ignore-submodules=none';
  const status: Status = { commit: null, entries: new Map(), nested: [], ignored: new Set() };
  const removed: string[] = [];
  for (const record of records(await git(root, ['status', ...options.split(' ')]))) {
    const fields = record.split(' ');
    const pathFrom = (index: number): string => fields.slice(index).join(' ');
    switch (record.charAt(0)) {
      case '#':
        status.commit = /^# branch\.oid ([\da-f]+)$/.exec(record)?.[1] ?? status.commit;
        break;
      case '1':
        status.entries.set(pathFrom(8), {
          committed: stateOf(fields[3], fields[6]),
          mode: modeOf(fields[5]),
        });
        if (fields[1] === 'D.') removed.push(pathFrom(8));
        break;
      case '!':
        status.ignored.add(pathFrom(1));
        break;
      case 'u':
        // The second of the three stages is HEAD's.
        status.entries.set(pathFrom(10), {
          committed: stateOf(fields[4], fields[8]),
          mode: modeOf(fields[6]),
          isConflicted: true,
        });
        break;
      case '?': {
        const path = pathFrom(1);
        // After `git rm --cached` a file is listed twice: as deleted, and then as untracked.
        const committed = status.entries.get(path)?.committed ?? null;
        if (path.endsWith('/')) status.nested.push(path.slice(0, -1));
        else status.entries.set(path, { committed });
      }
    }
  }
  for (const path of removed) {
    const { committed = null, mode } = status.entries.get(path) ?? {};
    // git calls an ignored file deleted without a look at the disk.
    if (mode === undefined || isCovered(status.ignored, path))
      status.entries.set(path, { committed, isDropped: true });
  }
  return status;
}

/** Those of some paths that `git status` would list if they had changed or come to be. */
export async function watchedAmong(root: string, paths: string[]): Promise<Set<string>> {
  const [index, ignored] = await Promise.all([
    git(root, ['ls-files', '-z', '-v']),
    ignoredAmong(root, paths),
  ]);
  const tags = new Map(records(index).map((record) => [record.slice(2), record.charAt(0)]));
  // Any other tag is a file that git has been told not to look at.
  return new Set(
    paths.filter((path) => (tags.has(path) ? tags.get(path) === 'H' : !ignored.has(path))),
  );
}

/** By path. `null` stands for a repository with no commit. */
export async function committedChanges(
  root: string,
  from: string | null,
  to: string | null,
): Promise<Map<string, CommittedChange>> {
  const changes = new Map<string, CommittedChange>();
  if (from === to) return changes;
  const empty = EMPTY_TREES[(from ?? to)?.length ?? 0] ?? '';
  const options = ['-r', '-z', '--raw', '--no-renames', '--no-abbrev', '--ignore-submodules=none'];
  const parts = records(
    await git(root, ['diff-tree', ...options, from ?? empty, to ?? empty, '--']),
  );
  for (let at = 0; at + 1 < parts.length; at += 2) {
    const [oldMode, newMode, oldId, newId] = (parts[at] ?? '').slice(1).split(' ');
    changes.set(parts[at + 1] ?? '', {
      before: stateOf(oldMode, oldId),
      after: stateOf(newMode, newId),
    });
  }
  return changes;
}
