import fs from 'node:fs';
import path from 'node:path';
import { SignoffError, systemCode } from '../core/errors';

/*
 * Every file in the store is written under a temporary name and then linked or renamed into
 * place, so a reader sees all of it or none, and a crash leaves no lock behind.
 */

const PRIVATE_FOLDER = 0o700;
const PRIVATE_FILE = 0o600;
const RENAME_WAITS_MS = [1, 5, 20, 50, 100, 300];

type Content = string | Uint8Array;

interface WriteOptions {
  /** Whether the content must outlast a power cut. */
  durable?: boolean;
  mode?: number;
  /** Fails with `ENOENT` if the folder is not there, instead of making it. */
  needsFolder?: boolean;
}

export function makeFolder(folder: string): void {
  const first = fs.mkdirSync(folder, { recursive: true, mode: PRIVATE_FOLDER });
  if (first === undefined) return;
  // A new folder lasts only once its parent's entry for it does.
  for (let made = folder; made.length >= first.length; made = path.dirname(made)) {
    syncFolder(path.dirname(made));
  }
}

/** Durably creates a file, unless it exists. Of several racing writers, one gets `true`. */
export function createOnce(file: string, content: Content, options: WriteOptions = {}): boolean {
  const temporary = writeTemporary(file, content, { ...options, durable: true });
  try {
    fs.linkSync(temporary, file);
  } catch (error) {
    const code = systemCode(error);
    if (code === 'EEXIST') return false;
    if (code !== 'ENOTSUP' && code !== 'ENOSYS' && code !== 'EPERM') throw about(file, error);
    throw new SignoffError(
      'store',
      `The file system of ${path.dirname(file)} has no hard links. Set SIGNOFF_HOME to a folder on a local disk.`,
    );
  } finally {
    fs.rmSync(temporary, { force: true });
  }
  syncFolder(path.dirname(file));
  return true;
}

export function replaceFile(file: string, content: Content, options: WriteOptions = {}): void {
  const temporary = writeTemporary(file, content, options);
  try {
    renameOver(temporary, file);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw about(file, error);
  }
}

/** Windows refuses for as long as a reader or a virus scanner has `file` open, and if it is read-only. */
export function renameOver(temporary: string, file: string, platform = process.platform): void {
  for (const waitMs of platform === 'win32' ? RENAME_WAITS_MS : []) {
    try {
      return fs.renameSync(temporary, file);
    } catch (error) {
      if (!['EPERM', 'EACCES', 'EBUSY'].includes(systemCode(error) ?? '')) throw error;
      unlessMissing(() => fs.chmodSync(file, PRIVATE_FILE));
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, waitMs);
    }
  }
  fs.renameSync(temporary, file);
}

export function readIfPresent(file: string): string | undefined {
  return unlessMissing(() => fs.readFileSync(file, 'utf8'));
}

/** `undefined` if the file is missing, `null` if it is not JSON. */
export function readJson(file: string): unknown {
  const text = readIfPresent(file);
  try {
    return text === undefined ? undefined : JSON.parse(text);
  } catch {
    return null;
  }
}

/** The names in a folder without `suffix`, leaving out temporary files. */
export function listNames(folder: string, suffix = ''): string[] {
  return (unlessMissing(() => fs.readdirSync(folder)) ?? [])
    .filter((name) => name.endsWith(suffix) && !name.startsWith('.'))
    .map((name) => name.slice(0, name.length - suffix.length));
}

export function unlessMissing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (systemCode(error) === 'ENOENT') return undefined;
    throw error;
  }
}

/** Removes the temporary files of processes that were killed. `named` captures a process's id. */
export function removeAbandoned(folder: string, named = /^\.(\d+)-\w+\.tmp$/): void {
  for (const name of unlessMissing(() => fs.readdirSync(folder)) ?? []) {
    const pid = Number(named.exec(name)?.[1]);
    try {
      if (pid > 0) process.kill(pid, 0);
    } catch (error) {
      if (systemCode(error) === 'ESRCH') fs.rmSync(path.join(folder, name), { force: true });
    }
  }
}

function writeTemporary(
  file: string,
  content: Content,
  { durable, mode = PRIVATE_FILE, needsFolder }: WriteOptions,
): string {
  const folder = path.dirname(file);
  if (!needsFolder) makeFolder(folder);
  const temporary = path.join(folder, `.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(temporary, 'wx', mode);
    fs.writeFileSync(descriptor, content);
    if (durable) fs.fsyncSync(descriptor);
  } catch (error) {
    if (descriptor !== undefined) fs.rmSync(temporary, { force: true });
    throw about(file, error);
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
  return temporary;
}

/** A system error names the temporary file, or for a full disk none. The folder tells the person more. */
function about(file: string, error: unknown): unknown {
  return Object.assign(error as Error, { path: path.dirname(file) });
}

function syncFolder(folder: string): void {
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(folder, 'r');
    fs.fsyncSync(descriptor);
  } catch {
    // Windows and some network file systems cannot sync a folder.
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}
