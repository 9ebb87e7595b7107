import fs from 'node:fs';
import path from 'node:path';
import { systemCode } from '../core/errors';
import { SIZE_LIMITS } from '../core/limits';
import type { FileState } from '../core/model';
import { decodeText } from './encoding';
import { onDisk } from './names';

/** A file's state, with its bytes in place of a blob's name. Those of a link are its target. */
export interface ReadFile extends FileState {
  bytes?: Buffer;
}

/** Up to this size a file is read in one go, whatever it holds. */
export const SMALL_FILE_BYTES = 1024 * 1024;
const SNIFF_BYTES = 8192;
/** The coarsest clock of a common file system, FAT's. */
const SETTLE_MS = 2000;

/** `null` if there is no file or link: a folder, a socket and a pipe count as nothing. */
export function statFile(file: string): FileState | null {
  let stats: fs.Stats | undefined;
  try {
    stats = fs.lstatSync(onDisk(file), { throwIfNoEntry: false });
  } catch (error) {
    return systemCode(error) === 'ENOTDIR' ? null : { mode: 'file', unread: 'denied' };
  }
  if (!stats || !(stats.isFile() || stats.isSymbolicLink())) return null;
  const isExecutable = process.platform !== 'win32' && (stats.mode & 0o100) !== 0;
  return {
    mode: stats.isSymbolicLink() ? 'link' : isExecutable ? 'executable' : 'file',
    permissions: stats.mode & 0o777,
    size: stats.size,
    mtime: stats.mtimeMs,
    ctime: Date.now() - stats.ctimeMs > SETTLE_MS ? stats.ctimeMs : undefined,
  };
}

/** Whether a file surely holds what it did, going by its size and times alone. */
export function isUntouched(then: FileState, now: FileState): boolean {
  return (
    then.ctime !== undefined &&
    then.ctime === now.ctime &&
    then.mtime === now.mtime &&
    then.size === now.size
  );
}

/** Adds the bytes, unless the file is past the document limit, or is binary and not small. */
export function readFile(file: string, state: FileState, { withBinary = false } = {}): ReadFile {
  const { mode, size = 0, unread } = state;
  if (unread) return state;
  if (size > SIZE_LIMITS.document) return { ...state, unread: 'large' };
  const name = onDisk(file);
  try {
    if (mode === 'link') return { ...state, bytes: fs.readlinkSync(name, 'buffer') };
    if (size > SMALL_FILE_BYTES && !withBinary && beginsAsBinary(name))
      return { ...state, unread: 'binary' };
    return { ...state, bytes: fs.readFileSync(name) };
  } catch {
    return { ...state, unread: 'denied' };
  }
}

function beginsAsBinary(file: string | Buffer): boolean {
  const head = Buffer.alloc(SNIFF_BYTES);
  const descriptor = fs.openSync(file, 'r');
  try {
    fs.readSync(descriptor, head);
  } finally {
    fs.closeSync(descriptor);
  }
  return decodeText(head) === undefined;
}

/** What keeps a file from being written: a folder there that has files, or a file where one of its folders should be. */
export function obstacleTo(file: string): string | undefined {
  for (let above = path.dirname(file); above !== path.dirname(above); above = path.dirname(above))
    if (statFile(above)) return above;
  const options = { recursive: true, withFileTypes: true } as const;
  const isTaken =
    isFolder(file) && fs.readdirSync(file, options).some((entry) => !entry.isDirectory());
  return isTaken ? file : undefined;
}

function isFolder(file: string): boolean {
  return fs.lstatSync(file, { throwIfNoEntry: false })?.isDirectory() ?? false;
}
