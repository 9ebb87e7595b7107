import * as vscode from 'vscode';
import { CONTROLLER_IDS } from './gutter';

/* What an extension can see of VS Code's comment boxes. Each is a text document with an editor of its own. */

/** `filled` edits a comment, and does not say whose it is. */
export function kindOfBox({
  scheme,
  authority,
  path,
}: vscode.Uri): 'new' | 'reply' | 'filled' | undefined {
  if (scheme !== 'comment') return undefined;
  if (authority === '') return 'filled';
  if (!Object.values(CONTROLLER_IDS).includes(authority)) return undefined;
  // The name of a reply's box ends in its thread's id, which begins with its controller's.
  return path.includes(`-${authority}.`) ? 'reply' : 'new';
}

/** The document of a box that exists. That of one which is gone stays open, so only its editor tells. */
export function openBox(uri: string): vscode.TextDocument | undefined {
  return vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri)
    ?.document;
}

export function emptyBox(box: vscode.TextDocument): Thenable<boolean> {
  const edit = new vscode.WorkspaceEdit();
  edit.delete(box.uri, new vscode.Range(0, 0, box.lineCount, 0));
  return vscode.workspace.applyEdit(edit);
}

export function isExpanded({ collapsibleState }: vscode.CommentThread): boolean {
  return collapsibleState === vscode.CommentThreadCollapsibleState.Expanded;
}
