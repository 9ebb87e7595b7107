import * as vscode from 'vscode';
import type { LinkedFile } from '../app/links';
import type { LiveDocument } from '../app/live-document';
import { toLf } from '../core/text/line-ends';
import type { Span } from '../core/text/span';
import { canonicalPath } from '../workspace/paths';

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

export function textOf(document: vscode.TextDocument): string {
  return toLf(document.getText());
}

/** Lines and columns are the same whatever the line ends, which offsets are not. */
export function rangeOf({ lines }: LiveDocument, { start, end }: Span): vscode.Range {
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
  const uri = textDocumentsOf(file)[0]?.uri ?? vscode.Uri.file(file);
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
