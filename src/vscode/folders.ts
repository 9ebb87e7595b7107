import path from 'node:path';
import * as vscode from 'vscode';
import { SignoffError } from '../core/errors';
import { canonicalPath, innermostFolder } from '../workspace/paths';

export function workspaceFolders(): string[] {
  return (vscode.workspace.workspaceFolders ?? [])
    .filter(({ uri }) => uri.scheme === 'file')
    .map(({ uri }) => canonicalPath(uri.fsPath));
}

/** The open folder that holds a file, else the first. */
export function openFolderFor(file?: string): string | undefined {
  const folders = workspaceFolders();
  return (file ? innermostFolder(folders, canonicalPath(file)) : undefined) ?? folders[0];
}

export function requireOpenFolder(file?: string): string {
  const folder = openFolderFor(file);
  if (folder !== undefined) return folder;
  throw new SignoffError('not-found', 'No folder is open. Open the one that the agent works in.');
}

/** The folder to work in for a file, by default the active one. With none open, that is its own. */
export function folderHere(file = vscode.window.activeTextEditor?.document.uri.fsPath): string {
  return file ? (openFolderFor(file) ?? path.dirname(file)) : requireOpenFolder();
}
