import fs from 'node:fs';
import path from 'node:path';
import { SignoffError } from '../../core/errors';
import { checkSize } from '../../core/limits';
import { hashOf } from '../../store/blobs';
import { readIfPresent, replaceFile } from '../../store/files';
import type { Store } from '../../store/store';
import { decodeText } from '../../workspace/encoding';
import { canonicalPath, isInside } from '../../workspace/paths';
import { readTextFile, type TextFile } from '../../workspace/text-file';

const FOLDER = 'imported';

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

/** Where the store keeps a document that came from `origin`, and that the workspace lacks. */
export function standInPath(store: Store, origin: string, name: string): string {
  const base = name.replace(/^.*[\\/]/s, '').replace(/[\p{Cc}\p{Cs}<>:"|?*]/gu, '_');
  const folders = [FOLDER, hashOf(origin).slice(0, 16), hashOf(name).slice(0, 8)];
  const short = Array.from(base).slice(-60).join('');
  return canonicalPath(path.join(store.home, ...folders, short.replace(/^\.*$/, 'file')));
}

export function isStandIn(store: Store, file: string): boolean {
  return isInside(canonicalPath(path.join(store.home, FOLDER)), file);
}

/** Writes such a document. A text that came earlier does not come back, and an edited one stays. */
export function keepStandIn(file: string, text: string): string {
  checkSize('document', 'The document', Buffer.byteLength(text));
  if (!decodeText(Buffer.from(text))?.text.trim())
    throw new SignoffError(
      'bad-input',
      'A document in it is empty, or is not text. Ask for it again.',
    );
  const markOf = (content: string): string =>
    path.join(`${path.dirname(file)}.texts`, hashOf(content));
  const present = readIfPresent(file);
  if (present === undefined || (fs.existsSync(markOf(present)) && !fs.existsSync(markOf(text)))) {
    replaceFile(file, text, { durable: true });
    replaceFile(markOf(text), '');
  }
  return file;
}
