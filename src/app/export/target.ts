import fs from 'node:fs';
import path from 'node:path';
import { importedChecklist } from '../../core/checklist/imported';
import type { Checklist } from '../../core/checklist/model';
import { withPaths } from '../../core/checklist/read';
import { SignoffError } from '../../core/errors';
import type { Copy } from '../../core/export/copy';
import { OfflineReview, textsIn } from '../../core/export/offline-review';
import { requireReviewable, visibleThreads } from '../../core/model';
import type { Store } from '../../store/store';
import { isInside } from '../../workspace/paths';
import { addChecklist } from '../checklist/open-checklist';
import { checkThreadCount } from '../import/add-remarks';
import {
  isStandIn,
  keepStandIn,
  readableText,
  standInPath,
  workspaceFile,
} from '../import/documents';
import { holdsVersionOf, reviewedVersionOf } from '../import/versions';
import { LiveReview } from '../live-review';
import { openReview, workspaceRoot } from '../open';
import { checkImages } from './images';
import { ExportNames } from './names';

export interface Target {
  live: LiveReview;
  /** The file here that a name in the copy stands for. */
  fileOf: (name: string) => string;
}

/** The review that a copy came from or, on another machine, one of the same documents. Stores its texts. */
export function targetOf(store: Store, copy: Copy, cwd: string): Target {
  checkCopy(copy);
  const target =
    copy.review !== undefined && store.summary(copy.review)
      ? ownReview(LiveReview.load(store, copy.review), copy)
      : reviewOfDocuments(store, copy, cwd);
  for (const text of textsIn(copy).values()) store.blobs.putText(text);
  return target;
}

/** Whatever would stop an import halfway is refused before anything is stored. */
function checkCopy(copy: Copy): void {
  checkImages(copy);
  checklistIn(copy);
  checkThreadCount(visibleThreads(new OfflineReview(copy).fold()).length);
}

function checklistIn({ view, texts }: Copy): Checklist | undefined {
  return view.checklist && importedChecklist(texts[view.checklist.revision]);
}

function ownReview(live: LiveReview, copy: Copy): Target {
  const { root, withdrawn } = live.review;
  requireReviewable(live.review);
  const names = new ExportNames(root, [...live.sources.map(({ file }) => file), ...withdrawn]);
  return {
    live,
    fileOf: (name) => names.fileNamed(name) ?? codeFile(live, copy, name),
  };
}

function reviewOfDocuments(store: Store, copy: Copy, cwd: string): Target {
  const root = workspaceRoot(store, cwd);
  const checklist = checklistIn(copy);
  if (copy.view.documents.length === 0 && !checklist) {
    throw new SignoffError(
      'not-found',
      `This is of ${copy.view.changes ? 'changes' : 'a review'} that this store does not have. Import it where it was made, or copy its comments as text.`,
    );
  }
  const origin = copy.review ?? copy.id;
  const documents = new Map(
    copy.view.documents.map(({ file: name, revision }) => {
      const text = copy.texts[revision] ?? '';
      const file = documentHere(store, copy, root, name, text) ?? standInPath(store, origin, name);
      return [name, isStandIn(store, file) ? keepStandIn(file, text) : file];
    }),
  );
  const plan = documents.size > 0 ? openReview(store, [...documents.values()], cwd) : undefined;
  const own =
    checklist &&
    withPaths(checklist, (name) => (isInside(root, path.resolve(root, name)) ? name : ''));
  const source = { key: `${root}\0export ${copy.id}` };
  const live = (own ? addChecklist(store, plan?.review.id, root, own, source) : plan) as LiveReview;
  return { live, fileOf: (name) => documents.get(name) ?? codeFile(live, copy, name) };
}

/** A thread shows the lines around it. So a colleague's must not land on a file that they were never shown. */
function codeFile({ store, review, listing }: LiveReview, copy: Copy, name: string): string {
  const file = workspaceFile(review.root, name);
  const wasShown = (own: string): boolean =>
    copy.sharedBy === undefined ||
    listing?.files.has(own) === true ||
    !fs.existsSync(own) ||
    holdsVersionOf(own, copy.changes[name]?.after?.text ?? '');
  return file && wasShown(file) ? file : standInPath(store, copy.review ?? copy.id, name);
}

function documentHere(
  store: Store,
  copy: Copy,
  root: string,
  name: string,
  text: string,
): string | undefined {
  const file = workspaceFile(root, name);
  if (copy.sharedBy === undefined) return file && fs.existsSync(file) ? file : undefined;
  // A colleague's plan.md is seldom the plan.md of this workspace, which they may know by another name.
  if (file && holdsVersionOf(file, text)) return file;
  const match = reviewedVersionOf(store, text, { root, title: copy.view.title });
  return match && readableText(match.file) ? match.file : undefined;
}
