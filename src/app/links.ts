import fs from 'node:fs';
import path from 'node:path';
import { SignoffError } from '../core/errors';
import { classifyLink } from '../core/markdown/links';
import { readImageUrl } from '../workspace/images';
import { canonicalPath, isInside } from '../workspace/paths';
import type { LiveReview } from './live-review';

export interface LinkOrigin {
  /** The document that holds the link. */
  file: string;
  /** The workspace's folders. */
  roots: string[];
}

export interface LinkedFile {
  file: string;
  line?: number;
  endLine?: number;
}

/** A checklist's links are in no `file`, and start from the root. `folders` are those that are open. */
export function linkOrigin(live: LiveReview, file: string, folders: string[]): LinkOrigin {
  const { root, checklist } = live.review;
  const roots = [root, ...folders].filter(Boolean);
  if (file === '' && checklist) return { file: path.join(root, 'checklist'), roots };
  if (live.document(file)) return { file, roots };
  throw new SignoffError('not-found', `${file} is not a part of this review.`);
}

/**
 * The file that a link names, if it lies in the workspace or the document's folder once symbolic
 * links are resolved. Agents write paths from the workspace root as often as from the document.
 */
export function linkedFile({ file, roots }: LinkOrigin, href: string): LinkedFile | undefined {
  const target = classifyLink(href);
  if (target.type !== 'file' || target.path === '') return undefined;
  const folders = [path.dirname(file), ...roots];
  const candidates = [
    ...folders.map((folder) => canonicalPath(target.path, folder)),
    // On GitHub a leading slash means the repository's root.
    ...roots.map((root) => canonicalPath(path.join(root, target.path))),
  ];
  const found = candidates.find(
    (candidate) =>
      folders.some((folder) => isInside(folder, candidate)) && fs.existsSync(candidate),
  );
  return found === undefined
    ? undefined
    : { file: found, line: target.line, endLine: target.endLine };
}

export function requireLinkedFile(origin: LinkOrigin, href: string): LinkedFile {
  const found = linkedFile(origin, href);
  if (found) return found;
  throw new SignoffError('not-found', `${href} is not in the workspace or the document's folder.`);
}

export async function readLinkedImage(origin: LinkOrigin, href: string): Promise<string> {
  return readImageUrl(requireLinkedFile(origin, href).file, href);
}
