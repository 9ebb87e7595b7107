import * as vscode from 'vscode';
import { styleSheetsOf, writeValues, type StyleSheet } from '../../app/rigs/write-values';
import { noteWritten, rigAt, type RigPlace } from '../../app/rigs/written';
import { SignoffError } from '../../core/errors';
import { unwritten } from '../../core/rigs/changes';
import { requireSaved, workspaceUri } from '../editors';
import { workspaceFolders } from '../folders';
import type { WatchedReview } from '../watched-review';

/** An editor that has the file open takes the write as one step, which its Undo takes back. */
async function showStyleSheet({ file, name }: StyleSheet): Promise<void> {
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
}

/** Puts a rig's values into its style sheets, and says what it did. */
export async function writeBack(review: WatchedReview, place: RigPlace): Promise<string> {
  const { live } = review;
  await review.recheckAnswers();
  const rig = rigAt(live, place);
  if (!rig) throw new SignoffError('conflict', 'The rig has changed. Look at it again.');
  const declarations = unwritten(rig, live.review.answers.get(place.key)?.entries ?? new Map());

  const sheets = styleSheetsOf(declarations, live.review.root, workspaceFolders());
  for (const sheet of sheets) await showStyleSheet(sheet);
  for (const sheet of sheets) requireSaved(sheet.file);
  const message = writeValues(sheets, rig);
  noteWritten(live, place, declarations);
  review.refresh();
  return message;
}
