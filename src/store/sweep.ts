import fs from 'node:fs';
import path from 'node:path';
import { listNames, readIfPresent, unlessMissing } from './files';
import { sessionFileName } from './sessions';
import type { Store } from './store';

/* Removing things from a store that others may be writing to, with no lock. */

/** A blob is stored before the event that names it, and a panel can hold a pasted image for long. */
const GRACE_MS = 24 * 60 * 60_000;

/** The folders whose files can name a blob. */
const NAMING_FOLDERS = ['reviews', 'gutter', 'tasks'];
const HASH = /[0-9a-f]{64}/g;
const TEMPORARY = /^\.\d+-\w+\.tmp$/;

/**
 * Moves a review out of every writer's reach, and then deletes it if it is still `isUnchanged`.
 * So a write is either refused, or seen and kept.
 */
export function removeReview(
  store: Store,
  id: string,
  isUnchanged: (folder: string) => boolean,
): boolean {
  const folder = path.join(store.home, 'reviews', id);
  const aside = path.join(store.home, 'reviews', `.${id}`);
  if (!unlessMissing(() => (fs.renameSync(folder, aside), true))) return false;
  if (!isUnchanged(aside)) {
    putBack(aside, folder);
    return false;
  }
  // Renamed first, so that a half-deleted review is never put back.
  const deleted = `${aside}.deleted`;
  fs.renameSync(aside, deleted);
  store.summaries.remove(id);
  fs.rmSync(deleted, { recursive: true, force: true });
  return true;
}

/** Mends what a process left that was killed in `removeReview`. */
export function finishRemovals({ home }: Store): void {
  const reviews = path.join(home, 'reviews');
  for (const name of unlessMissing(() => fs.readdirSync(reviews)) ?? []) {
    const [, id, isDeleted] = /^\.(\w+)(\.deleted)?$/.exec(name) ?? [];
    if (isDeleted) fs.rmSync(path.join(reviews, name), { recursive: true, force: true });
    else if (id) putBack(path.join(reviews, name), path.join(reviews, id));
  }
}

/** Under another id, if its file's review has been started anew meanwhile. */
function putBack(aside: string, folder: string): void {
  fs.renameSync(aside, fs.existsSync(folder) ? `${folder}${Date.now().toString(36)}` : folder);
}

/** Deletes what no review needs any more, and returns its size in bytes. */
export function sweep(store: Store, { unusedSince }: { unusedSince: number }): number {
  const { home } = store;
  const settled = Date.now() - GRACE_MS;
  const named = namedBlobs(store);
  const blobs = listNames(path.join(home, 'blobs'))
    .filter((name) => !named.has(name.slice(0, 64)))
    .map((name) => store.blobs.pathOf(name));
  const temporaries = ['reviews', 'blobs', 'threads', 'subjects', 'summaries', 'presence']
    .flatMap((folder) => filesIn(path.join(home, folder)))
    .filter((file) => TEMPORARY.test(path.basename(file)));
  const ids = new Set(store.ids());
  const subjects = listNames(path.join(home, 'subjects'))
    .map((name) => path.join(home, 'subjects', name))
    .filter((file) => !ids.has(readIfPresent(file) ?? ''));
  const sizes = [...blobs, ...temporaries, ...subjects].map((file) => removeIfOlder(file, settled));
  return [...sizes, ...sweepEditLogs(store, Math.min(settled, unusedSince))].reduce(sum, 0);
}

/** By any mention of their hash, which also finds those that a later version's events name. */
function namedBlobs(store: Store): Set<string> {
  const named = new Set<string>();
  const scan = (text = ''): void => text.match(HASH)?.forEach((hash) => named.add(hash));
  for (const folder of NAMING_FOLDERS)
    for (const file of filesIn(path.join(store.home, folder))) scan(readIfPresent(file));
  // A snapshot names the copies of its files.
  for (const hash of named) {
    const text = readIfPresent(store.blobs.pathOf(hash));
    if (text?.startsWith('{')) scan(text);
  }
  return named;
}

function sweepEditLogs(store: Store, before: number): number[] {
  const needed = new Set(
    store.list().flatMap(({ work }) => (work?.session ? sessionFileName(work.session) : [])),
  );
  const edits = path.join(store.home, 'edits');
  return listNames(edits).flatMap((session) => {
    const folder = path.join(edits, session);
    const isRecent = (file: string): boolean => (statOf(file)?.mtimeMs ?? 0) >= before;
    if (needed.has(session) || filesIn(folder).some(isRecent)) return [];
    const size = sizeOf(folder);
    fs.rmSync(folder, { recursive: true, force: true });
    return size;
  });
}

/** Moved aside before the last look, so that a writer who has just renewed it keeps it. */
function removeIfOlder(file: string, before: number): number {
  const isOld = (name: string): boolean => (statOf(name)?.mtimeMs ?? Infinity) < before;
  const aside = path.join(path.dirname(file), `.${process.pid}-swept.tmp`);
  if (!isOld(file) || !unlessMissing(() => (fs.renameSync(file, aside), true))) return 0;
  if (!isOld(aside)) {
    fs.renameSync(aside, file);
    return 0;
  }
  const size = statOf(aside)?.size ?? 0;
  fs.rmSync(aside, { force: true });
  return size;
}

export function sizeOf(folder: string): number {
  return filesIn(folder)
    .map((file) => statOf(file)?.size ?? 0)
    .reduce(sum, 0);
}

export function filesIn(folder: string): string[] {
  const entries = unlessMissing(() => fs.readdirSync(folder, { withFileTypes: true })) ?? [];
  return entries.flatMap((entry) => {
    const file = path.join(folder, entry.name);
    return entry.isDirectory() ? filesIn(file) : file;
  });
}

const statOf = (file: string): fs.Stats | undefined => fs.statSync(file, { throwIfNoEntry: false });
const sum = (a: number, b: number): number => a + b;
