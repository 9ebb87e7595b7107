import path from 'node:path';
import { toLf } from '../core/text/line-ends';
import { hashOf } from '../store/blobs';
import { replaceFile } from '../store/files';
import type { Store } from '../store/store';
import { decodeText } from '../workspace/encoding';

/** A name for a file, from any words. */
export function slugOf(words: string, otherwise: string): string {
  return (
    words
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu)
      ?.join('-')
      .slice(0, 40) ?? otherwise
  );
}

/** The revision that a file has once `text` is written to it. */
export function revisionOfText(text: string): string {
  return hashOf(toLf(decodeText(Buffer.from(text))?.text ?? text));
}

/** Gives a document that has no file one in the store. The same `key` is the same file, and so the same review. */
export function writeScratch(store: Store, key: string[], name: string, text: string): string {
  const file = path.join(store.home, 'scratch', hashOf(JSON.stringify(key)).slice(0, 12), name);
  replaceFile(file, text, { durable: true });
  return file;
}
