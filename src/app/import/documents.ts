import fs from 'node:fs';
import path from 'node:path';
import { SignoffError } from '../../core/errors';
import { checkSize } from '../../core/limits';
import { hashOf } from '../../store/blobs';
import { readIfPresent, replaceFile } from '../../store/files';
import type { Store } from '../../store/store';
import { canonicalPath, isInside } from '../../workspace/paths';
import { readTextFile, type TextFile } from '../../workspace/text-file';

/** What is imported comes from anywhere, and may name only files of this workspace. */
export function workspaceFile(root: string, name: string): string | undefined {
  // Asked before the disk is: merely looking at a network share would send credentials to it.
  if (name.includes('\0') || /^[\\/]{2}/.test(name)) return undefined;
  const file = canonicalPath(name, root);
  return file !== root && isInside(root, file) ? file : undefined;
}

export function readableText(file: string): TextFile | undefined {
  try {
    return readTextFile(file, file);
  } catch (error) {
    if (error instanceof SignoffError) return undefined;
    throw error;
  }
}

/** How much of the longer text's lines the other has too, from 0 to 1. */
export function likeness(a: string, b: string): number {
  const linesOf = (text: string): Set<string> => new Set(text.match(/\S(?:.*\S)?/g));
  const [left, right] = [linesOf(a), linesOf(b)];
  const shared = [...left].filter((line) => right.has(line)).length;
  return shared / Math.max(left.size, right.size, 1);
}

/** From here up, two texts are taken for versions of one document. */
export const SAME_DOCUMENT = 0.5;

export function holdsVersionOf(file: string, text: string): boolean {
  return likeness(readableText(file)?.text ?? '', text) >= SAME_DOCUMENT;
}

/** Where the store keeps a document that came from `origin`, and that the workspace lacks. */
export function standInPath(store: Store, origin: string, name: string): string {
  const base = name.replace(/^.*[\\/]/s, '').replace(/[\p{Cc}\p{Cs}<>:"|?*]/gu, '_');
  const folders = ['imported', hashOf(origin).slice(0, 16), hashOf(name).slice(0, 8)];
  const short = Array.from(base).slice(-60).join('');
  return canonicalPath(path.join(store.home, ...folders, short.replace(/^\.*$/, 'file')));
}

/** Writes that document. A text that came earlier does not come back, and an edited one stays. */
export function keepStandIn(store: Store, origin: string, name: string, text: string): string {
  checkSize('document', 'The document', Buffer.byteLength(text));
  const file = standInPath(store, origin, name);
  const markOf = (content: string): string =>
    path.join(`${path.dirname(file)}.texts`, hashOf(content));
  const present = readIfPresent(file);
  if (present === undefined || (fs.existsSync(markOf(present)) && !fs.existsSync(markOf(text)))) {
    replaceFile(file, text, { durable: true });
    replaceFile(markOf(text), '');
  }
  return file;
}
