import fs from 'node:fs';
import path from 'node:path';
import { findProgram } from './programs';

/** Stands for no branch. git allows none of this name. */
export const DETACHED = 'HEAD';

const HEADS = 'refs/heads/';
/** What `HEAD` names in a repository that keeps its refs in a reftable. */
const REFTABLE_STUB = `${HEADS}.invalid`;

/**
 * The branch that a working tree is on, also during a rebase or a bisection of it, or `undefined`
 * outside git. It is read from git's files, so that it can be asked inside an append.
 */
export function branchOf(tree: string): string | undefined {
  const folder = gitFolderOf(tree);
  const head = readTrimmed(folder, 'HEAD');
  if (head === undefined) return undefined;
  const named = /^ref: (.+)$/.exec(head)?.[1];
  const ref =
    (named === REFTABLE_STUB ? symbolicRef(tree) : named) ??
    readTrimmed(folder, 'rebase-merge/head-name') ??
    readTrimmed(folder, 'rebase-apply/head-name');
  if (ref?.startsWith(HEADS)) return ref.slice(HEADS.length);
  const bisected = readTrimmed(folder, 'BISECT_START');
  return bisected === undefined || /^[0-9a-f]{40,}$/.test(bisected) ? DETACHED : bisected;
}

/** Whether the branch `now` is the one that was called `earlier`, by that name or renamed. */
export function isSameBranch(tree: string, earlier: string, now: string): boolean {
  if (earlier === now) return true;
  const log = readTrimmed(commonFolderOf(tree), `logs/${HEADS}${now}`);
  return log?.includes(`\tBranch: renamed ${HEADS}${earlier} to `) ?? false;
}

/** Whether two working trees are different checkouts of one repository. */
export function areSiblingTrees(a: string, b: string): boolean {
  return a !== b && commonFolderOf(a) === commonFolderOf(b);
}

function gitFolderOf(tree: string): string {
  const link = /^gitdir: (.+)$/.exec(readTrimmed(tree, '.git') ?? '')?.[1];
  return path.resolve(tree, link ?? '.git');
}

/** What all worktrees of a repository share. */
function commonFolderOf(tree: string): string {
  const folder = gitFolderOf(tree);
  return path.resolve(folder, readTrimmed(folder, 'commondir') ?? '.');
}

function readTrimmed(folder: string, name: string): string | undefined {
  const file = path.join(folder, name);
  try {
    return fs.statSync(file).isFile() ? fs.readFileSync(file, 'utf8').trim() : undefined;
  } catch {
    return undefined;
  }
}

function symbolicRef(tree: string): string | undefined {
  const program = findProgram('git');
  if (program === undefined) return undefined;
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  const args = [`--git-dir=${gitFolderOf(tree)}`, 'symbolic-ref', '--quiet', 'HEAD'];
  const { status, stdout } = spawnSync(program, args, { encoding: 'utf8', windowsHide: true });
  return status === 0 ? stdout.trim() : undefined;
}
