import path from 'node:path';
import { readFile, statFile, type ReadFile } from './file-state';
import { commonGitFolder } from './git-folders';

/** What git stores in place of a file under Git LFS. */
export interface LfsPointer {
  /** The SHA-256 of the data. */
  hash: string;
  size: number;
}

/** The limit of Git LFS's specification. */
const MAX_POINTER_BYTES = 1024;
const POINTER =
  /^version https:\/\/(?:git-lfs|hawser)\.github\.com\/spec\/v1\r?\n(?:ext-.*\r?\n)*oid sha256:([\da-f]{64})\r?\nsize (\d+)\s*$/;

export function lfsPointer(bytes: Buffer | undefined): LfsPointer | undefined {
  if (!bytes || bytes.length > MAX_POINTER_BYTES) return undefined;
  const [, hash, size] = POINTER.exec(bytes.toString('latin1')) ?? [];
  return hash === undefined ? undefined : { hash, size: Number(size) };
}

/** The data, if it has been fetched. Git LFS is not asked for it, as that would download it. */
export function readLfsData(
  root: string,
  { hash, size }: LfsPointer,
  options?: { withBinary: boolean },
): ReadFile | undefined {
  const folders = ['lfs', 'objects', hash.slice(0, 2), hash.slice(2, 4)];
  const file = path.join(commonGitFolder(root), ...folders, hash);
  const state = statFile(file);
  if (state?.size !== size || state.mode === 'link') return undefined;
  const read = readFile(file, { mode: 'file', size }, options);
  const { createHash } = process.getBuiltinModule('node:crypto');
  const isDamaged = read.bytes && createHash('sha256').update(read.bytes).digest('hex') !== hash;
  return isDamaged ? undefined : read;
}
