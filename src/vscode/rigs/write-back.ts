import * as vscode from 'vscode';
import { widgetsOf } from '../../app/answers';
import { styleSheetsOf, writeValues, type StyleSheet } from '../../app/rigs/write-values';
import type { RigPlace } from '../../app/rigs/written';
import { SignoffError } from '../../core/errors';
import { unwritten } from '../../core/rigs/changes';
import type { Rig } from '../../core/rigs/model';
import { requireSaved, workspaceUri } from '../editors';
import { workspaceFolders } from '../folders';
import type { WatchedReview } from '../watched-review';
import { followUndo, noteWritten } from './written';

/** An editor that has the file open takes the write as one step, which its Undo takes back. */
async function showStyleSheet({ file, name }: StyleSheet): Promise<vscode.TextDocument> {
  let document: vscode.TextDocument;
  try {
    document = await vscode.workspace.openTextDocument(workspaceUri(file));
  } catch {
    throw new SignoffError(
      'not-found',
      `Nothing was written, as ${name} cannot be opened. The values still go to the agent with your verdict.`,
    );
  }
  const shownIn = vscode.window.visibleTextEditors.find(
    (editor) => editor.document === document,
  )?.viewColumn;
  await vscode.window.showTextDocument(document, {
    viewColumn: shownIn ?? vscode.ViewColumn.Beside,
    preserveFocus: true,
    preview: false,
  });
  return document;
}

/** Puts a rig's values into its style sheets, and says what it did. */
export async function writeBack(review: WatchedReview, { file, key }: RigPlace): Promise<string> {
  const { live } = review;
  const block = widgetsOf(live, file).find((each) => each.key === key && each.name === 'rig');
  if (!block?.spec) throw new SignoffError('conflict', 'The rig has changed. Look at it again.');
  const rig = block.spec as Rig;
  const answer = live.review.answers.get(key)?.entries ?? new Map();
  const declarations = unwritten(rig, answer);

  const sheets = styleSheetsOf(declarations, live.review.root, workspaceFolders());
  const shown = new Map<StyleSheet, vscode.TextDocument>();
  for (const sheet of sheets) shown.set(sheet, await showStyleSheet(sheet));
  for (const sheet of sheets) requireSaved(sheet.file);
  const message = writeValues(sheets, rig);
  for (const [sheet, document] of shown)
    followUndo(review, { file, key }, document, sheet.declarations, rig);
  noteWritten(review, { file, key }, declarations);
  return message;
}
