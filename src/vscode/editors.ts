import path from 'node:path';
import * as vscode from 'vscode';
import type { LinkedFile } from '../app/links';
import { SignoffError } from '../core/errors';
import { toLf } from '../core/text/line-ends';
import type { Lines } from '../core/text/lines';
import type { Span } from '../core/text/span';
import { canonicalPath, isInside } from '../workspace/paths';

const canonicalFiles = new WeakMap<vscode.TextDocument, string>();

/** The subject that a text document would be, if it is a file at all. */
export function fileOf(document: vscode.TextDocument): string | undefined {
  if (document.uri.scheme !== 'file') return undefined;
  const file = canonicalFiles.get(document) ?? canonicalPath(document.uri.fsPath);
  canonicalFiles.set(document, file);
  return file;
}

export function textDocumentsOf(file: string): vscode.TextDocument[] {
  return vscode.workspace.textDocuments.filter((document) => fileOf(document) === file);
}

/** A file under the name that this window knows it by, which differs if a folder was opened through a link. */
export function workspaceUri(file: string): vscode.Uri {
  const open = textDocumentsOf(file)[0]?.uri;
  for (const { uri } of open ? [] : (vscode.workspace.workspaceFolders ?? [])) {
    const folder = canonicalPath(uri.fsPath);
    if (isInside(folder, file))
      return vscode.Uri.file(path.join(uri.fsPath, path.relative(folder, file)));
  }
  return open ?? vscode.Uri.file(file);
}

export function textOf(document: vscode.TextDocument): string {
  return toLf(document.getText());
}

/** Lines and columns are the same whatever the line ends, which offsets are not. */
export function rangeOf(lines: Lines, { start, end }: Span): vscode.Range {
  const positionOf = (offset: number): vscode.Position => {
    const line = lines.lineAt(offset);
    return new vscode.Position(line - 1, offset - lines.startOf(line));
  };
  return new vscode.Range(positionOf(start), positionOf(end));
}

export async function revealFile(
  { file, line, endLine = line }: LinkedFile,
  column: vscode.ViewColumn,
): Promise<void> {
  const uri = workspaceUri(file);
  if ((await vscode.workspace.fs.stat(uri)).type & vscode.FileType.Directory) {
    await vscode.commands.executeCommand('revealInExplorer', uri);
    return;
  }
  const [first, last] = [Math.max(0, (line ?? 1) - 1), Math.max(0, (endLine ?? 1) - 1)];
  const selection = new vscode.Range(first, 0, last, last > first ? Number.MAX_SAFE_INTEGER : 0);
  const options: vscode.TextDocumentShowOptions = {
    viewColumn: column,
    ...(line !== undefined && { selection }),
  };
  await vscode.commands.executeCommand('vscode.open', uri, options);
}

/** Writing under an editor with unsaved changes would make its next save a conflict. */
export function requireSaved(file: string): void {
  if (!textDocumentsOf(canonicalPath(file)).some(({ isDirty }) => isDirty)) return;
  throw new SignoffError(
    'conflict',
    `${path.basename(file)} has unsaved changes. Save it and try again.`,
  );
}
