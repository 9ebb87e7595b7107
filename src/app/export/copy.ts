import { randomUUID } from 'node:crypto';
import path from 'node:path';
import type { Copy } from '../../core/export/copy';
import type { FileTexts } from '../../core/files/view';
import { neededRevisions, type ReviewView } from '../../core/view';
import { widgetsOf } from '../answers';
import { readChange } from '../changes/files';
import type { LiveReview } from '../live-review';
import { buildView } from '../view';
import { linkedImagesIn, pastedImages } from './images';
import { ExportNames, withFileInKey } from './names';
import { plainDocument } from './plain';

/** In characters. Changed files past it are listed without their diffs. */
const MOST_CODE = 20_000_000;

/** All of a review that a page or a link holds. */
export async function copyOf(live: LiveReview, isStored: boolean): Promise<Copy> {
  const { documents, review } = live;
  const names = new ExportNames(
    review.root,
    documents.map(({ file }) => file),
  );
  const rename = (file: string): string => names.of(file);
  const view = buildView(live, false);

  const changes: [string, FileTexts][] = [];
  let room = MOST_CODE;
  for (const { file, lines } of view.changes?.files ?? []) {
    const texts = lines && room > 0 ? readChange(live, file) : {};
    room -= (texts.before?.text.length ?? 0) + (texts.after?.text.length ?? 0);
    changes.push([rename(file), texts]);
  }
  const linkedImages: Copy['linkedImages'] = {};
  for (const document of documents) {
    linkedImages[rename(document.file)] = await linkedImagesIn(
      live,
      document.file,
      plainDocument(live, document),
    );
  }
  const widgets = documents.map(
    ({ file }) =>
      [
        rename(file),
        widgetsOf(live, file).map((block) => ({ ...block, key: withFileInKey(block.key, rename) })),
      ] as const,
  );
  const exported = exportedView(view, rename);
  return {
    v: 1,
    id: randomUUID(),
    review: isStored ? review.id : undefined,
    view: exported,
    texts: Object.fromEntries(
      neededRevisions(exported).map((revision) => [revision, live.textOf(revision) ?? '']),
    ),
    widgets: Object.fromEntries(widgets),
    changes: Object.fromEntries(changes),
    linkedImages,
    work: { log: [], drafts: [], images: await pastedImages(live) },
  };
}

/** Without what only this machine can do or should know. */
function exportedView(view: ReviewView, rename: (file: string) => string): ReviewView {
  const { changes, checklist } = view;
  const named = <T extends { file: string }>(item: T): T & { path: string } => ({
    ...item,
    file: rename(item.file),
    path: rename(item.file),
  });
  return {
    ...view,
    isExport: true,
    waiting: undefined,
    outcome: undefined,
    problems: [],
    drafts: [],
    savedDrafts: [],
    checklist: checklist && {
      ...checklist,
      root: '',
      file: checklist.file && rename(checklist.file),
    },
    documents: view.documents.map((document) => ({
      ...named(document),
      rounds: [],
      hasChecks: false,
      notice: undefined,
      edited: false,
      unsaved: false,
    })),
    threads: view.threads.map(({ file, code, ...thread }) => ({
      ...thread,
      file: file && rename(file),
      code: code && { ...code, path: rename(file ?? '') },
    })),
    answers: view.answers.map((answer) => ({ ...answer, key: withFileInKey(answer.key, rename) })),
    changes:
      changes?.state !== 'listed'
        ? undefined
        : {
            ...changes,
            scopes: changes.scopes.filter(({ scope }) => scope === changes.scope),
            problem: changes.problem && 'The changes could not be listed when this was exported.',
            notices: [],
            files: changes.files.map((change) => ({
              ...change,
              file: rename(change.file),
              root: path.basename(change.root),
            })),
            untouched: changes.untouched.map(named),
            reverts: [],
            edited: 0,
          },
  };
}
