import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { describeError, SignoffError, systemCode } from '../core/errors';
import type { FileState } from '../core/model';
import { statFile } from './file-state';
import { onDisk } from './names';

/*
 * The one way to write a person's file. Agents take no locks, so for the last look and the write the
 * file is renamed out of their reach. What they wrote before that is seen, and refused over. What
 * they write while it is away makes a file of its own, which is kept. The file itself is rewritten
 * in place, so it keeps its owner, attributes and hard links, and programs that have it open.
 */

/** All of a file. The bytes of a link are its target. */
export interface Content {
  mode: FileState['mode'];
  bytes: Buffer;
  /** For when the file has to be made anew, or to change its mode. */
  permissions?: number;
  /** For when the file has to be made anew with its old date, in ms. */
  mtime?: number;
}

/** `null` stands for no file. `before` is what the caller saw, and all that an undo needs. */
export interface FileWrite {
  file: string;
  before: Content | null;
  after: Content | null;
}

export interface Written {
  /** Without those whose file was already as wanted. */
  writes: FileWrite[];
  /** The files that hold what other programs wrote at the same moment. The person must be told. */
  rescued: string[];
}

interface WriteOptions {
  /** So that a list by date keeps its order. */
  keepsDate?: boolean;
}

/** A folder that may not be changed, a file that is a mount point, or on Windows one that is open. */
const IMMOVABLE = ['EACCES', 'EPERM', 'EROFS', 'EBUSY'];
/** Editors reload a file only if its time moves. */
const DATE_STEP_MS = 2;

/** It reads a file of any size, and never follows a link. */
export function readContent(file: string): Content | null {
  const state = statFile(file);
  if (!state) return null;
  const { mode, permissions, mtime } = state;
  const name = onDisk(file);
  if (mode === 'link') return { mode, bytes: fs.readlinkSync(name, 'buffer') };
  return { mode, mtime, permissions, bytes: fs.readFileSync(name) };
}

/** Makes all of the writes, or none: a file that no longer holds its `before` is a conflict. */
export function writeFiles(writes: readonly FileWrite[], options: WriteOptions = {}): Written {
  const written: Written = { writes: [], rescued: [] };
  const { rescued } = written;
  for (const write of writes) {
    try {
      if (writeOne(write, rescued, options)) written.writes.push(write);
    } catch (error) {
      // A system error names a temporary file, or for a full disk none.
      if (!(error instanceof SignoffError)) Object.assign(error as Error, { path: write.file });
      const notes = reversed(written.writes).flatMap((back) => {
        try {
          writeOne(back, rescued, options);
          return [];
        } catch {
          return `${path.basename(back.file)} was written, and could not be put back.`;
        }
      });
      const message = withRescued([describeError(error), ...notes].join(' '), written);
      throw notes.length + rescued.length > 0 ? new SignoffError('conflict', message) : error;
    }
  }
  return written;
}

/** The writes that undo some others. */
export function reversed(writes: readonly FileWrite[]): FileWrite[] {
  return writes
    .toReversed()
    .map(({ file, before, after }) => ({ file, before: after, after: before }));
}

/** A message about a write, with what the person must know of other programs' writes. */
export function withRescued(message: string, { rescued }: Pick<Written, 'rescued'>): string {
  if (rescued.length === 0) return message;
  return `${message} Another program wrote at the same moment. What it wrote is kept in ${rescued.join(', ')}.`;
}

/** A rename that never replaces anything: false if `to` exists. */
export function moveIfFree(from: string, to: string): boolean {
  const [source, target] = [onDisk(from), onDisk(to)];
  try {
    // On macOS a hard link to a symbolic link is one to its target.
    if (fs.lstatSync(source).isSymbolicLink())
      fs.symlinkSync(fs.readlinkSync(source, 'buffer'), target);
    else fs.linkSync(source, target);
  } catch (error) {
    if (systemCode(error) === 'EEXIST' || fs.lstatSync(target, { throwIfNoEntry: false }))
      return false;
    // The file system has no hard links, or no room for another.
    fs.renameSync(source, target);
    return true;
  }
  remove(from);
  return true;
}

/** False if there was nothing to do. */
function writeOne(write: FileWrite, rescued: string[], options: WriteOptions): boolean {
  const { file, before, after } = write;
  if (holds(file, after) && statFile(file)?.mode === after?.mode) return false;
  if (!holds(file, before)) throw changed(file);
  if (before && after && before.mode !== 'link' && after.mode !== 'link')
    rewrite(file, before, after, rescued, options);
  else replace(write, rescued, options);
  return true;
}

function holds(file: string, content: Content | null): boolean {
  const state = statFile(file);
  if (!state || !content) return !state && !content;
  const isAlike =
    (state.mode === 'link') === (content.mode === 'link') &&
    (state.mode === 'link' || state.size === content.bytes.length);
  return isAlike && readContent(file)?.bytes.equals(content.bytes) === true;
}

function changed(file: string): SignoffError {
  return new SignoffError(
    'conflict',
    `${path.basename(file)} has changed since, so it was left as it is. Look at it again first.`,
  );
}

function rewrite(
  file: string,
  before: Content,
  after: Content,
  rescued: string[],
  { keepsDate }: WriteOptions,
): void {
  fs.accessSync(onDisk(file), fs.constants.W_OK);
  const { mode, atime, mtimeMs } = fs.statSync(onDisk(file));
  const permissions = mode & 0o777;
  // On a full copy-on-write disk even the old bytes cannot be written back, and this takes their place.
  const spare = unlessImmovable(() => stage(file, { ...before, permissions }));
  let aside: string | undefined;
  let descriptor: number | undefined;
  try {
    aside = unlessImmovable(() => takeAside(file, before, rescued));
    const opened = (descriptor = fs.openSync(onDisk(aside ?? file), 'r+'));
    // Again, for a program that had it open already or reaches it by a hard link.
    if (!fs.readFileSync(opened).equals(before.bytes)) throw changed(file);
    try {
      overwrite(opened, before.bytes, after.bytes);
      if (before.mode !== after.mode) fs.fchmodSync(opened, permissionsOf(after, permissions));
      if (aside) putBack(aside, file, rescued);
      aside = undefined;
      // Not while it is away, as this takes a hundred times as long as the rest.
      fs.fsyncSync(opened);
    } catch (error) {
      const isWhole = succeeds(() => {
        fs.ftruncateSync(opened, before.bytes.length);
        if (!holds(aside ?? file, before)) writeAt(opened, before.bytes, 0);
        if (before.mode !== after.mode) succeeds(() => fs.fchmodSync(opened, permissions));
      });
      if (spare && !isWhole) fs.renameSync(onDisk(spare), onDisk(aside ?? file));
      throw error;
    }
    // Only a file's owner may set its times.
    if (keepsDate) succeeds(() => fs.futimesSync(opened, atime, (mtimeMs + DATE_STEP_MS) / 1000));
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
    if (aside) putBack(aside, file, rescued);
    if (spare) remove(spare);
  }
}

/** The size first: growing is what fails on a full disk, and what is appended after it stays. */
function overwrite(descriptor: number, before: Buffer, after: Buffer): void {
  if (after.length < before.length) fs.ftruncateSync(descriptor, after.length);
  else writeAt(descriptor, after.subarray(before.length), before.length);
  writeAt(descriptor, after.subarray(0, before.length), 0);
}

function writeAt(descriptor: number, bytes: Buffer, position: number): void {
  for (let done = 0; done < bytes.length;)
    done += fs.writeSync(descriptor, bytes, done, bytes.length - done, position + done);
}

function permissionsOf({ mode, permissions }: Content, present: number): number {
  const plain = present & 0o666;
  return permissions ?? (mode === 'executable' ? plain | ((plain & 0o444) >> 2) : plain);
}

/** Makes or deletes a file, or changes a link, which is never followed. */
function replace(
  { file, before, after }: FileWrite,
  rescued: string[],
  options: WriteOptions,
): void {
  if (after) makeRoom(file);
  const staged = after && stage(file, after, options);
  try {
    const aside = before && takeAside(file, before, rescued);
    try {
      if (staged && !moveIfFree(staged, file)) {
        if (!aside) throw changed(file);
        putBack(staged, file, rescued);
      }
    } catch (error) {
      if (aside) putBack(aside, file, rescued);
      throw error;
    }
    if (aside) remove(aside);
  } finally {
    if (staged) remove(staged);
  }
}

function makeRoom(file: string): void {
  fs.mkdirSync(onDisk(path.dirname(file)), { recursive: true });
  if (fs.lstatSync(onDisk(file), { throwIfNoEntry: false })?.isDirectory())
    removeEmptyFolders(file);
}

/** One by one, as that fails on any that is not empty after all. */
function removeEmptyFolders(folder: string): void {
  for (const name of fs.readdirSync(folder)) removeEmptyFolders(path.join(folder, name));
  fs.rmdirSync(folder);
}

/** Writes `content` durably under a temporary name beside `file`, and returns that. */
function stage(file: string, content: Content, { keepsDate }: WriteOptions = {}): string {
  const { mode, bytes, permissions, mtime } = content;
  const staged = temporaryName(file);
  if (mode === 'link') {
    fs.symlinkSync(bytes, onDisk(staged));
    return staged;
  }
  const usual = mode === 'executable' ? 0o777 : 0o666;
  const descriptor = fs.openSync(onDisk(staged), 'wx', permissions ?? usual);
  try {
    writeAt(descriptor, bytes, 0);
    // Past the umask, where the file system has permissions at all.
    if (permissions !== undefined) succeeds(() => fs.fchmodSync(descriptor, permissions));
    if (keepsDate && mtime !== undefined) fs.futimesSync(descriptor, new Date(), mtime / 1000);
    fs.fsyncSync(descriptor);
  } catch (error) {
    remove(staged);
    throw error;
  } finally {
    fs.closeSync(descriptor);
  }
  return staged;
}

/** Renames a file that still holds `expected` to a temporary name, and returns that. */
function takeAside(file: string, expected: Content, rescued: string[]): string {
  // A file that is being written should not go missing even for a moment.
  if (!holds(file, expected)) throw changed(file);
  const aside = temporaryName(file);
  try {
    fs.renameSync(onDisk(file), onDisk(aside));
  } catch (error) {
    throw systemCode(error) === 'ENOENT' ? changed(file) : error;
  }
  try {
    if (!holds(aside, expected)) throw changed(file);
    return aside;
  } catch (error) {
    putBack(aside, file, rescued);
    throw error;
  }
}

/** A file that has appeared there may be only the line that was appended, so it gives way. */
function putBack(aside: string, file: string, rescued: string[]): void {
  while (!moveIfFree(aside, file)) {
    const kept = path.join(path.dirname(file), `${markedName(file)}.conflict`);
    try {
      fs.renameSync(onDisk(file), onDisk(kept));
      rescued.push(kept);
    } catch (error) {
      if (systemCode(error) !== 'ENOENT') throw error;
    }
  }
}

function temporaryName(file: string): string {
  return path.join(path.dirname(file), `.${markedName(file)}.tmp`);
}

/** Short enough for any file system, at four bytes a character. */
function markedName(file: string): string {
  const name = Array.from(path.basename(file)).slice(0, 50).join('');
  return `${name}.signoff-${randomBytes(4).toString('hex')}`;
}

function remove(file: string): void {
  fs.rmSync(onDisk(file), { force: true });
}

function unlessImmovable<T>(run: () => T): T | undefined {
  try {
    return run();
  } catch (error) {
    if (IMMOVABLE.includes(systemCode(error) ?? '')) return undefined;
    throw error;
  }
}

function succeeds(run: () => void): boolean {
  try {
    run();
    return true;
  } catch {
    return false;
  }
}
