import * as vscode from 'vscode';
import { canonicalPath } from '../../workspace/paths';
import { fileOf } from '../editors';
import { oldTextAt } from './old-text';

export interface ActiveFile {
  file: string;
  line: number;
  /** Set when the cursor is in the old side of a diff. */
  side?: 'old';
}

/** Where the cursor is: in a plain editor, or in either side of a diff. */
export function activeFile(): ActiveFile | undefined {
  const editor = vscode.window.activeTextEditor;
  if (editor) {
    const old = oldTextAt(editor.document.uri);
    const file = old?.file ?? fileOf(editor.document);
    if (file !== undefined)
      return { file, line: editor.selection.active.line + 1, side: old && 'old' };
  }
  // An image has no text editor, and in a comment's box that box is the editor.
  const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
  const uri =
    input instanceof vscode.TabInputTextDiff
      ? input.modified
      : (input as { uri?: vscode.Uri } | undefined)?.uri;
  const file =
    uri &&
    (oldTextAt(uri)?.file ?? (uri.scheme === 'file' ? canonicalPath(uri.fsPath) : undefined));
  return file === undefined ? undefined : { file, line: 0 };
}
