import * as vscode from 'vscode';
import { widgetsOf } from '../../app/answers';
import { editsFor } from '../../app/rigs/write-back';
import type { RigPlace } from '../../app/rigs/written';
import { SignoffError } from '../../core/errors';
import { unwritten } from '../../core/rigs/changes';
import type { Rig } from '../../core/rigs/model';
import { Lines } from '../../core/text/lines';
import { canonicalPath, innermostFolder } from '../../workspace/paths';
import { rangeOf, textOf, workspaceUri } from '../editors';
import { workspaceFolders } from '../folders';
import type { WatchedReview } from '../watched-review';
import { followUndo, noteWritten } from './written';

async function openStyleSheet(root: string, name: string): Promise<vscode.TextDocument> {
  const file = canonicalPath(name, root);
  if (innermostFolder([root, ...workspaceFolders()], file) === undefined)
    throw new SignoffError('conflict', `Nothing was written, as ${name} is outside the workspace.`);
  try {
    return await vscode.workspace.openTextDocument(workspaceUri(file));
  } catch {
    throw new SignoffError(
      'not-found',
      `Nothing was written, as ${name} cannot be opened. The values still go to the agent with your verdict.`,
    );
  }
}

/** Puts a rig's values into its style sheets as one edit, which Undo in the editor takes back. */
export async function writeBack(review: WatchedReview, { file, key }: RigPlace): Promise<void> {
  const { live } = review;
  const block = widgetsOf(live, file).find((each) => each.key === key && each.name === 'rig');
  if (!block?.spec) throw new SignoffError('conflict', 'The rig has changed. Look at it again.');
  const rig = block.spec as Rig;
  const answer = live.review.answers.get(key)?.entries ?? new Map();
  const declarations = unwritten(rig, answer);

  const names = [...new Set(declarations.map((each) => each.file))];
  const sheets = await Promise.all(
    names.map(async (name) => ({
      name,
      document: await openStyleSheet(live.review.root, name),
      own: declarations.filter((each) => each.file === name),
      line: name === rig.file ? rig.line : undefined,
    })),
  );
  // The person's own unsaved edits are not Signoff's to save.
  const clean = sheets.map(({ document }) => document).filter(({ isDirty }) => !isDirty);
  const edit = new vscode.WorkspaceEdit();
  for (const { name, document, own, line } of sheets) {
    const lines = new Lines(textOf(document));
    for (const { text, ...span } of editsFor(lines.text, name, own, line))
      edit.replace(document.uri, rangeOf(lines, span), text);
  }
  if (!(await vscode.workspace.applyEdit(edit)))
    throw new SignoffError('conflict', 'VS Code refused the edit. The file may be read-only.');
  for (const { document, own, line } of sheets) {
    followUndo(review, { file, key }, document, own, line);
    const shownIn = vscode.window.visibleTextEditors.find(
      (editor) => editor.document === document,
    )?.viewColumn;
    await vscode.window.showTextDocument(document, {
      viewColumn: shownIn ?? vscode.ViewColumn.Beside,
      preserveFocus: true,
    });
  }
  const saved = await Promise.all(
    clean.map(async (document) => !document.isDirty || document.save()),
  );
  // The agent reads the disk, so only what is there counts as written.
  if (clean.length < sheets.length || saved.includes(false))
    throw new SignoffError(
      'conflict',
      `The values are in the editor, and not saved. Save ${names.join(', ')} yourself.`,
    );
  noteWritten(review, { file, key }, declarations);
}
