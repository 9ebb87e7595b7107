import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { SignoffError } from '../../core/errors';
import { COPY_ELEMENT_ID, scriptJson, type Copy } from '../../core/export/copy';
import { escapeHtml } from '../../core/export/html';
import type { FileTexts } from '../../core/files/view';
import { appPolicy } from '../../core/pages/policy';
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
/** The page can run its own scripts and show its own images, and reach nothing. */
const POLICY = appPolicy("'unsafe-inline' data:");
const RELATIVE_IMPORT = /(?<=\b(?:from|import) ?\(?)"(\.\.?\/[\w./-]+\.js)"/g;

/** The panel's own app as one file, with the review in it. `assets` is the folder of the built app. */
export async function asPage(
  live: LiveReview,
  assets: string,
  { isStored }: { isStored: boolean },
): Promise<string> {
  if (!fs.existsSync(path.join(assets, 'offline.js'))) {
    throw new SignoffError(
      'not-found',
      "Signoff's page files have moved, as after an update. Open VS Code once to mend it.",
    );
  }
  const copy = await copyOf(live, isStored);
  const read = (name: string): string => fs.readFileSync(path.join(assets, name), 'utf8');
  const hasDiagrams = Object.values(copy.texts).some((text) => /(```|~~~)\s*mermaid/i.test(text));
  const scripts = fs
    .readdirSync(assets, { recursive: true, encoding: 'utf8' })
    .map((name) => name.split(path.sep).join('/'))
    .filter((name) => name.endsWith('.js') && !name.startsWith('hosted/'))
    .filter((name) => hasDiagrams || !name.startsWith('diagrams'));
  // A module that is a data URL has no folder, so each is given a name that the import map knows.
  const imports = scripts.map((name) => {
    const code = read(name).replace(
      RELATIVE_IMPORT,
      (_all, relative: string) =>
        `"signoff/${path.posix.join(path.posix.dirname(name), relative)}"`,
    );
    return [
      `signoff/${name}`,
      `data:text/javascript;base64,${Buffer.from(code).toString('base64')}`,
    ] as const;
  });
  return `<!DOCTYPE html>
<html lang="en" class="exported">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(copy.view.title)}</title>
<style>${read('theme.css')}${read('main.css')}</style>
</head>
<body>
<div id="app"><p class="placeholder">This review needs JavaScript. Open it in a browser.</p></div>
<script type="application/json" id="${COPY_ELEMENT_ID}">${scriptJson(copy)}</script>
<script type="importmap">${JSON.stringify({ imports: Object.fromEntries(imports) })}</script>
<script type="module">import "signoff/offline.js"; await import("signoff/main.js");</script>
</body>
</html>
`;
}

async function copyOf(live: LiveReview, isStored: boolean): Promise<Copy> {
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
