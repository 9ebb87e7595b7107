import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { readFile, statFile } from './file-state';
import { git, GitFailure, records, zeroEnded } from './git';
import { onDisk } from './names';

export const RULES_FILE = '.gitignore';

/** `a/` and `a/b/` for `a/b/c`. */
function foldersAbove(name: string): string[] {
  return [...name.matchAll(/\//g)].map(({ index }) => name.slice(0, index + 1));
}

/** Whether a path is among some, or in one of those that end in `/`. */
export function isCovered(paths: ReadonlySet<string>, name: string): boolean {
  return paths.has(name) || foldersAbove(name).some((folder) => paths.has(folder));
}

async function checkIgnore(root: string, paths: string[], options: string[]): Promise<Set<string>> {
  const args = [...options, 'check-ignore', '-z', '--no-index', '--stdin'];
  try {
    // With `./`, a name that begins with a colon is no pathspec.
    const output = await git(root, args, zeroEnded(paths.map((name) => `./${name}`)));
    return new Set(records(output).map((name) => name.slice(2)));
  } catch (error) {
    // It fails when none is ignored.
    if (error instanceof GitFailure) return new Set();
    throw error;
  }
}

/**
 * Those of some paths that git's rules ignore, tracked or not. `otherRules` has, by path, what some
 * `.gitignore` files are to hold in place of what they do.
 */
export async function ignoredAmong(
  root: string,
  paths: string[],
  otherRules = new Map<string, Buffer | undefined>(),
): Promise<Set<string>> {
  if (otherRules.size === 0) return checkIgnore(root, paths, []);
  // git reads rules only from a working tree, so it is given one that holds nothing else.
  const tree = fs.mkdtempSync(path.join(os.tmpdir(), 'signoff-rules-'));
  try {
    for (const folder of new Set(['', ...paths.flatMap(foldersAbove)])) {
      const name = folder + RULES_FILE;
      const state = statFile(path.join(root, name));
      const present =
        state && state.mode !== 'link' ? readFile(path.join(root, name), state) : null;
      const rules = otherRules.has(name) ? otherRules.get(name) : present?.bytes;
      if (!rules) continue;
      fs.mkdirSync(onDisk(path.join(tree, folder)), { recursive: true });
      fs.writeFileSync(onDisk(path.join(tree, name)), rules);
    }
    const options = ['-C', tree, `--git-dir=${path.join(root, '.git')}`, '--work-tree=.'];
    return await checkIgnore(root, paths, options);
  } finally {
    fs.rmSync(tree, { recursive: true, force: true });
  }
}
