import fs from 'node:fs';
import path from 'node:path';
import type { ReviewEvent } from '../core/events';
import { hashOf } from '../store/blobs';
import type { Store } from '../store/store';
import { isInside } from '../workspace/paths';
import { LiveReview } from './live-review';
import { moveStorage } from './pages/storage';

/** A file's review goes on under its new name. */
export function moveDocument(
  store: Store,
  from: string,
  to: string,
  more: (live: LiveReview) => ReviewEvent[] = () => [],
): void {
  const id = store.reviewOfSubject(from);
  if (id === undefined || !store.summary(id)) return;
  const live = LiveReview.load(store, id);
  live.journal.append(() => [{ type: 'document-moved', from, to }, ...more(live)]);
  store.assignSubject(to, id);
  moveStorage(live, from, to);
}

/** For a file or a folder that the person renamed. `reviewed` are the files that have a review. */
export function followRename(store: Store, reviewed: string[], from: string, to: string): void {
  for (const file of new Set(reviewed.filter((each) => isInside(from, each)))) {
    const moved = path.join(to, path.relative(from, file));
    if (!isTaken(store, moved)) rename(store, file, moved);
  }
}

/** Has a file that is new to the store take over the review of one that is gone and had its very text. */
export function noticeRename(store: Store, root: string, file: string, text: string): void {
  if (store.reviewOfSubject(file) !== undefined) return;
  const revision = hashOf(text);
  // No review has had this text, so none needs to be read.
  if (!fs.existsSync(store.blobs.pathOf(revision))) return;
  for (const { id, files } of store.list().filter((summary) => summary.root === root)) {
    if (files.every((each) => fs.existsSync(each))) continue;
    const gone = store
      .journal(id)
      .review.documents.find((known) => known.revision === revision && !fs.existsSync(known.file));
    if (gone) return rename(store, gone.file, file);
  }
}

/** Whatever takes the old name next is another piece of work. */
function rename(store: Store, from: string, to: string): void {
  moveDocument(store, from, to);
  store.releaseSubject(from);
}

/** Whether a review has a document of that name, whose history a move would hide. */
function isTaken(store: Store, file: string): boolean {
  const id = store.reviewOfSubject(file);
  return id !== undefined && store.summary(id)?.files.includes(file) === true;
}
