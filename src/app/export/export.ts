import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { SignoffError } from '../../core/errors';
import { requireReviewable } from '../../core/model';
import { Store } from '../../store/store';
import { canonicalPath } from '../../workspace/paths';
import { listChanges } from '../changes/listing';
import { LiveReview } from '../live-review';
import { openReview } from '../open';
import { asJson } from './json';
import { asPage } from './page';
import { asEmail, asMarkdown } from './plain';

export const FORMATS = {
  html: { extension: 'html', says: 'One offline page that still takes comments and answers' },
  email: { extension: 'html', says: 'Static HTML with inline styles, to paste into a mail' },
  markdown: { extension: 'md', says: 'Plain Markdown, with the widgets written out' },
  json: { extension: 'json', says: 'For programs' },
} as const;

export type Format = keyof typeof FORMATS;

export function isFormat(name: string): name is Format {
  return Object.hasOwn(FORMATS, name);
}

export interface ExportRequest {
  /** A review's id, or a file. */
  target: string;
  cwd: string;
  format: Format;
  /** The folder of the built panel. */
  assets: string;
  mayRunGit?: boolean;
}

/** A file that has no review is exported without getting one. */
export async function exportReview(
  store: Store,
  request: ExportRequest,
): Promise<{ text: string; live: LiveReview }> {
  const { target, cwd, mayRunGit = true } = request;
  const file = canonicalPath(target, cwd);
  const own = store.reviewOfSubject(file);
  const id = store.summary(target)
    ? target
    : own && store.summary(own)?.files.includes(file)
      ? own
      : undefined;
  if (id !== undefined) {
    const live = LiveReview.load(store, id);
    requireReviewable(live.review);
    if (mayRunGit) await listChanges(live);
    return { live, text: await render(live, request, true) };
  }
  if (/^[\da-z]+$/.test(target) && !fs.existsSync(file)) {
    throw new SignoffError(
      'not-found',
      `There is no review or file "${target}". Run \`signoff list\` for the ids.`,
    );
  }
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'signoff-'));
  try {
    const live = openReview(new Store(scratch), [target], cwd);
    return { live, text: await render(live, request, false) };
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

async function render(
  live: LiveReview,
  { format, assets }: ExportRequest,
  isStored: boolean,
): Promise<string> {
  switch (format) {
    case 'html':
      return asPage(live, assets, { isStored });
    case 'email':
      return asEmail(live);
    case 'markdown':
      return asMarkdown(live);
    case 'json':
      return `${JSON.stringify(asJson(live, isStored), null, 2)}\n`;
  }
}

/** An export in a plain form must never take the place of the document that it was made from. */
export function writeExport(live: LiveReview, file: string, text: string): void {
  if (live.sources.some((source) => source.file === canonicalPath(file))) {
    throw new SignoffError('conflict', `${file} is itself under review. Export to another file.`);
  }
  if (!fs.existsSync(path.dirname(path.resolve(file)))) {
    throw new SignoffError(
      'not-found',
      `The folder ${path.dirname(file)} does not exist. Create it, or export to another.`,
    );
  }
  if (fs.statSync(file, { throwIfNoEntry: false })?.isDirectory())
    throw new SignoffError('conflict', `${file} is a folder. Name a file in it.`);
  fs.writeFileSync(file, text);
}
