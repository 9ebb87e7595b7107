import fs from 'node:fs';
import path from 'node:path';
import * as z from 'zod/mini';
import { checkSize } from '../../core/limits';
import { hashOf } from '../../store/blobs';
import { readJson, replaceFile, unlessMissing } from '../../store/files';
import type { LiveReview } from '../live-review';

/* What a page keeps in its `localStorage`. It lasts across rounds, and no other page sees it. */

type Items = Record<string, string>;

function pathOf({ store, review }: LiveReview, file: string): string {
  return path.join(store.folderOf(review.id, 'storage'), `${hashOf(file)}.json`);
}

export function readStorage(live: LiveReview, file: string): Items {
  return z.record(z.string(), z.string()).safeParse(readJson(pathOf(live, file))).data ?? {};
}

export function keepStorage(live: LiveReview, file: string, items: Items): void {
  const json = JSON.stringify(items);
  checkSize('document', "The page's storage", json.length);
  replaceFile(pathOf(live, file), json);
}

export function moveStorage(live: LiveReview, from: string, to: string): void {
  unlessMissing(() => fs.renameSync(pathOf(live, from), pathOf(live, to)));
}
