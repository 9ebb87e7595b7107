import fs from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { openReview, requestReview } from '../../app/open';
import { listTemplates, starterOf } from '../../app/rigs/templates';
import { slugOf, writeScratch } from '../../app/scratch';
import { SignoffError } from '../../core/errors';
import { Lines } from '../../core/text/lines';
import { displayPath, innermostFolder, isInside } from '../../workspace/paths';
import { writeFiles } from '../../workspace/write-files';
import { reviewFile } from '../commands/review-plan';
import { fileOf, textOf } from '../editors';
import { workspaceFolders, openFolderFor } from '../folders';
import type { Panels } from '../panel/panels';
import { asPlainLabel } from '../report';
import type { Services } from '../services';

/** Builds a rig from the CSS rule at the cursor, and opens it. */
export async function tuneThis({ store }: Services, panels: Panels): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  if (!editor)
    throw new SignoffError('usage', 'Open a style sheet, and put the cursor in the rule to tune.');
  const file = fileOf(editor.document);
  if (file === undefined)
    throw new SignoffError('unreadable', 'This document is not a file on disk. Save it first.');
  const root = innermostFolder(workspaceFolders(), file) ?? path.dirname(file);
  const lines = new Lines(textOf(editor.document));
  const { line, character } = editor.selection.start;
  const { rigForRule } = await import('../../app/rigs/tune');
  const { selector, yaml } = rigForRule(
    lines.text,
    displayPath(root, file),
    lines.startOf(line + 1) + character,
  );
  // Other values make another rig: the old one's answers would be taken for changes to them.
  const rigFile = writeScratch(store, [file, yaml], `${slugOf(selector, 'rule')}.rig.yaml`, yaml);
  const live = openReview(store, [rigFile], root);
  if (!live.review.roundOpen) requestReview(live);
  await panels.show(live.review.id, { column: vscode.ViewColumn.Beside });
}

/** Never over a file that is there. */
function createIn(folder: string, name: string, text: string): string {
  for (let count = 1; ; count++) {
    const file = path.join(folder, `${name}${count > 1 ? `-${count}` : ''}.rig.yaml`);
    if (fs.lstatSync(file, { throwIfNoEntry: false })) continue;
    writeFiles([{ file, before: null, after: { mode: 'file', bytes: Buffer.from(text) } }]);
    return file;
  }
}

/** Starts a rig's file from a template that the person picks, and opens it. */
export async function newRig({ store }: Services, panels: Panels): Promise<void> {
  const root = openFolderFor(vscode.window.activeTextEditor?.document.uri.fsPath);
  const items = listTemplates(store.home, root).map((template) => ({
    label: asPlainLabel(template.title),
    description: asPlainLabel(
      `${template.name} · ${template.file === undefined ? 'built in' : isInside(store.home, template.file) ? 'yours' : 'workspace'}`,
    ),
    detail: asPlainLabel(template.use),
    template,
  }));
  const choice = await vscode.window.showQuickPick(items, {
    title: 'New rig',
    placeHolder: 'Templates of your own go in .signoff/rigs, in the workspace or your home folder',
    matchOnDescription: true,
    matchOnDetail: true,
  });
  if (!choice) return;
  const { template } = choice;
  if (template.problem) throw new SignoffError('unreadable', template.problem);
  await reviewFile(
    store,
    panels,
    createIn(root ?? path.join(store.home, 'scratch'), template.name, starterOf(template)),
  );
}
