import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { SignoffError } from '../../core/errors';
import { printableJson } from '../../core/json';
import { requireReviewable } from '../../core/model';
import { Store } from '../../store/store';
import { canonicalPath } from '../../workspace/paths';
import { saveAs } from '../../workspace/write-text';
import { listChanges } from '../changes/listing';
import { LiveReview } from '../live-review';
import { openReview } from '../open';
import { copyOf } from './copy';
import { asJson } from './json';
import { asPage } from './page';
import { asEmail, asMarkdown } from './plain';

export const FORMATS = {
  html: { extension: 'html', says: 'One offline page that still takes comments and answers' },
  email: { extension: 'html', says: 'Static HTML with inline styles, to paste into a mail' },
  markdown: { extension: 'md', says: 'Plain Markdown, with the widgets written out' },
  json: { extension: 'json', says: 'For programs' },
  crit: { extension: 'json', says: 'The comments, as a review file of crit' },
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

type Subject = Pick<ExportRequest, 'target' | 'cwd' | 'mayRunGit'>;

/** The review that an id or a file names. `undefined` for a file that has none. */
async function storedReview(
  store: Store,
  { target, cwd, mayRunGit = true }: Subject,
): Promise<LiveReview | undefined> {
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
    return live;
  }
  if (!/^[\da-z]+$/.test(target) || fs.existsSync(file)) return undefined;
  throw new SignoffError(
    'not-found',
    `There is no review or file "${target}". Run \`signoff list\` for the ids.`,
  );
}

/** The same, but a file that has no review gets one. */
export async function reviewFor(store: Store, subject: Subject): Promise<LiveReview> {
  return (await storedReview(store, subject)) ?? openReview(store, [subject.target], subject.cwd);
}

/** A file that has no review is exported without getting one. */
export async function exportReview(
  store: Store,
  request: ExportRequest,
): Promise<{ text: string; live: LiveReview }> {
  const stored = await storedReview(store, request);
  if (stored) return { live: stored, text: await render(stored, request, true) };
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'signoff-'));
  try {
    const live = openReview(new Store(scratch), [request.target], request.cwd);
    return { live, text: await render(live, request, false) };
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

async function render(
  live: LiveReview,
  { format, assets, mayRunGit = true }: ExportRequest,
  isStored: boolean,
): Promise<string> {
  switch (format) {
    case 'html':
      return asPage(await copyOf(live, isStored), assets);
    case 'email':
      return asEmail(live);
    case 'markdown':
      return asMarkdown(live);
    case 'json':
      return `${printableJson(asJson(live, isStored))}\n`;
    case 'crit':
      return (await import('./crit')).asCrit(live, mayRunGit);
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
  saveAs(file, text);
}
