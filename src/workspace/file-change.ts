import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { SignoffError } from '../core/errors';
import { checkSize, SIZE_LIMITS } from '../core/limits';
import type { LineEdit } from '../core/text/line-edits';
import { editBytes } from './edit-bytes';

/** All that it takes to undo a change to one file. */
export interface FileChange {
  file: string;
  before: Buffer;
  stats: fs.Stats;
  /** The hash of what was written. Absent if the file was deleted. */
  after?: string;
}

/** `undefined` if there was nothing to change. */
export function editFile(
  file: string,
  editsFor: (text: string) => LineEdit[],
): FileChange | undefined {
  const name = path.basename(file);
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile()) throw new SignoffError('not-found', `${name} is no longer there.`);
  checkSize('document', name, stats.size);
  const before = fs.readFileSync(file);
  const after = editBytes(before, name, editsFor);
  if (after.equals(before)) return undefined;
  overwrite(file, after, stats);
  return { file, before, stats, after: digestOf(after) };
}

/** Call it before deleting. A link, or a file past the document limit, is not kept. */
export function keepForUndo(file: string): FileChange | undefined {
  const stats = fs.lstatSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile() || stats.size > SIZE_LIMITS.document) return undefined;
  return { file, before: fs.readFileSync(file), stats };
}

/** Gives the bytes back, unless someone has written the file since. */
export function undoChange({ file, before, stats, after }: FileChange): void {
  const now = fs.statSync(file, { throwIfNoEntry: false });
  if (now && after !== undefined && digestOf(fs.readFileSync(file)) === after)
    return overwrite(file, before, now);
  if (now || after !== undefined) {
    throw new SignoffError(
      'conflict',
      `${path.basename(file)} has changed since, so it was left as it is.`,
    );
  }
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, before, { flag: 'wx', mode: stats.mode });
  fs.utimesSync(file, stats.atime, stats.mtime);
}

function overwrite(file: string, bytes: Buffer, { atime, mtimeMs, nlink }: fs.Stats): void {
  // A rename would replace a read-only file without complaint, and part it from its hard links.
  fs.accessSync(file, fs.constants.W_OK);
  if (nlink > 1) fs.writeFileSync(file, bytes);
  else writeFileAtomic.sync(file, bytes);
  try {
    // The plan keeps its date, and so its place in the list. Editors reload only if the time moves.
    fs.utimesSync(file, atime, (mtimeMs + 2) / 1000);
  } catch {
    // Only a file's owner may set its times.
  }
}

function digestOf(bytes: Buffer): string {
  return createHash('sha256').update(bytes).digest('hex');
}
