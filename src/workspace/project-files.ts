import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import path from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { SignoffError } from '../core/errors';
import { decodeText } from './encoding';
import { UNSEARCHED_FOLDER } from './file-search';
import { git, GitFailure, hasGit } from './git';
import { repositoryRoot } from './paths';
import { holdsRepository, treeRoot } from './tree-scan';

const MOST_FILES = 500_000;
const MOST_READ_BYTES = 256 * 1024;

export interface ListOptions {
  mayRunGit: boolean;
  /** Awaited often. It throws to stop the listing. */
  pause(): Promise<void> | undefined;
}

/** The files below a folder that git would not ignore, relative to it and with `/`. */
export async function listProjectFiles(root: string, options: ListOptions): Promise<string[]> {
  const isInGit = options.mayRunGit && hasGit() && repositoryRoot(root) === treeRoot(root);
  const listed = isInGit ? await fromGit(root, options) : [];
  // git lists nothing in a folder that it ignores, or in a repository that it does not trust.
  return listed.length > 0 ? listed : walk(root, options);
}

async function fromGit(root: string, options: ListOptions): Promise<string[]> {
  const list = async (...flags: string[]): Promise<string[]> =>
    (await git(root, ['ls-files', '-z', '--exclude-standard', ...flags]))
      .toString()
      .split('\0')
      .filter(Boolean);
  try {
    const [staged, untracked, ignored] = await Promise.all([
      list('--stage'),
      list('--others'),
      list('--cached', '--ignored'),
    ]);
    const tracked = staged.map(
      (row) => row.slice(row.indexOf('\t') + 1) + (row.startsWith('160000') ? '/' : ''),
    );
    const names = new Set([...tracked, ...untracked]);
    for (const name of ignored) names.delete(name);
    // A name that ends in a slash is a submodule, or another repository.
    for (const folder of [...names].filter((name) => name.endsWith('/'))) {
      names.delete(folder);
      if (!holdsRepository(path.join(root, folder))) continue;
      for (const name of await listProjectFiles(path.resolve(root, folder), options))
        names.add(folder + name);
    }
    return [...names];
  } catch (error) {
    if (error instanceof GitFailure) return [];
    throw error;
  }
}

type Rules = { folder: string; ignoring: Ignore }[];

/** The innermost `.gitignore` that speaks of a path decides. */
function isIgnored(rules: Rules, name: string): boolean {
  for (const { folder, ignoring } of rules.toReversed()) {
    const { ignored, unignored } = ignoring.test(name.slice(folder.length));
    if (ignored || unignored) return ignored;
  }
  return false;
}

async function walk(root: string, options: ListOptions): Promise<string[]> {
  const files: string[] = [];
  const folders: [folder: string, rules: Rules][] = [['', []]];
  for (const [folder, outer] of folders) {
    await options.pause();
    const entries = await fs.promises
      .readdir(path.join(root, folder), { withFileTypes: true })
      .catch(() => []);
    const own =
      entries.some(({ name }) => name === '.gitignore') &&
      readSource(root, `${folder}.gitignore`)?.text;
    const rules = own
      ? [
          ...outer,
          { folder, ignoring: ignore({ allowRelativePaths: true }).add(own.split(/\r\n?|\n/)) },
        ]
      : outer;
    for (const entry of entries) {
      const name = folder + entry.name;
      if (entry.isFile() && !isIgnored(rules, name)) files.push(name);
      if (
        entry.isDirectory() &&
        !UNSEARCHED_FOLDER.test(entry.name) &&
        !isIgnored(rules, `${name}/`)
      )
        folders.push([`${name}/`, rules]);
    }
    if (files.length + folders.length > MOST_FILES)
      throw new SignoffError(
        'limit',
        `${root} has more than ${MOST_FILES} files. Search from a folder within it.`,
      );
  }
  return files;
}

const buffer = Buffer.allocUnsafeSlow(MOST_READ_BYTES);
/** A link could lead out of the project, and a pipe would never open. Windows has neither flag. */
const READ_FLAGS = fs.constants.O_RDONLY | fs.constants.O_NOFOLLOW | fs.constants.O_NONBLOCK;

/** The start of a text file, with the size of all of it. `undefined` for anything else. */
export function readSource(
  root: string,
  name: string,
): { text: string; bytes: number } | undefined {
  let descriptor: number | undefined;
  try {
    const file = `${root}/${name}`;
    if (process.platform === 'win32' && !fs.lstatSync(file).isFile()) return undefined;
    descriptor = fs.openSync(file, READ_FLAGS);
    const read = buffer.subarray(0, fs.readSync(descriptor, buffer, 0, MOST_READ_BYTES, 0));
    const bytes = read.length < MOST_READ_BYTES ? read.length : fs.fstatSync(descriptor).size;
    const isPlain = read[0] !== 0xef && !read.includes(0) && isUtf8(read);
    const text = isPlain ? read.toString() : decodeText(read)?.text;
    return text === undefined ? undefined : { text, bytes };
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}
