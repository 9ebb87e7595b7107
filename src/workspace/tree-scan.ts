import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { SignoffError } from '../core/errors';
import { UNSEARCHED_FOLDER } from './file-search';
import { hasGit } from './git';
import { readStatus, type Status } from './git-status';
import { nameFromBytes, onDisk } from './names';
import { canonicalPath, repositoryRoot } from './paths';

/** A repository, or a folder outside git, as it is now. In a folder every file is an entry. */
export interface TreeScan extends Status {
  root: string;
  isRepository: boolean;
  /** A folder with too many files to list. It then has no entries. */
  isTooLarge?: boolean;
}

export const MOST_FOLDER_FILES = 20_000;

/** The repository that a folder is in, or else the folder itself. */
export function treeRoot(folder: string): string {
  const repository = repositoryRoot(folder);
  // A home folder that is a repository is there for its dotfiles, and all else in it is untracked.
  return repository === undefined || repository === canonicalPath(os.homedir())
    ? folder
    : repository;
}

export function holdsRepository(folder: string): boolean {
  return fs.existsSync(path.join(folder, '.git'));
}

/** A worktree or a submodule, whose files came from another repository. */
export function isCheckout(folder: string): boolean {
  return fs.statSync(path.join(folder, '.git'), { throwIfNoEntry: false })?.isFile() ?? false;
}

/** One look at the disk, in which each tree is read once. */
export class Scan {
  private readonly trees = new Map<string, Promise<TreeScan>>();

  /** Folders to leave out, such as Signoff's own store. */
  constructor(readonly skipped: readonly string[]) {}

  tree(root: string): Promise<TreeScan> {
    const scan = this.trees.get(root) ?? this.read(root);
    this.trees.set(root, scan);
    return scan;
  }

  private async read(root: string): Promise<TreeScan> {
    if (!fs.existsSync(root)) throw new SignoffError('not-found', `${root} is no longer there.`);
    if (!holdsRepository(root) || !hasGit()) return this.walk(root);
    const status = await readStatus(root);
    for (const folder of this.skipped) {
      const prefix = `${path.relative(root, folder).split(path.sep).join('/')}/`;
      for (const name of status.entries.keys())
        if (name.startsWith(prefix)) status.entries.delete(name);
    }
    return { root, isRepository: true, ...status };
  }

  private async walk(root: string): Promise<TreeScan> {
    const scan: TreeScan = {
      root,
      isRepository: false,
      commit: null,
      entries: new Map(),
      nested: [],
      ignored: new Set(),
    };
    const folders = [''];
    for (const folder of folders) {
      const options = { withFileTypes: true, encoding: 'buffer' } as const;
      const found = await fs.promises
        .readdir(onDisk(path.join(root, folder)), options)
        .catch(() => []);
      for (const entry of found) {
        const name = nameFromBytes(Buffer.from(entry.name));
        const [relative, absolute] = [folder + name, path.join(root, folder, name)];
        if (!entry.isDirectory()) scan.entries.set(relative, { committed: null });
        else if (UNSEARCHED_FOLDER.test(name) || this.skipped.includes(absolute))
          scan.ignored.add(`${relative}/`);
        else if (holdsRepository(absolute)) scan.nested.push(relative);
        else folders.push(`${relative}/`);
      }
      if (scan.entries.size + folders.length > MOST_FOLDER_FILES)
        return { ...scan, entries: new Map(), isTooLarge: true };
    }
    return scan;
  }
}
