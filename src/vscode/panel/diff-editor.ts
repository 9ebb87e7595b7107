import path from 'node:path';
import * as vscode from 'vscode';
import { hashSchema } from '../../core/events';
import type { Store } from '../../store/store';
import { textDocumentsOf } from '../editors';

const SCHEME = 'signoff-revision';

/** One side of a diff. With no revision it is the file itself, which can be edited there. */
export interface DiffSide {
  label: string;
  revision?: string;
}

export function provideRevisions({ blobs }: Store): vscode.Disposable {
  return vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
    provideTextDocumentContent: ({ query }) =>
      hashSchema.safeParse(query).success ? blobs.text(query) : undefined,
  });
}

export async function openDiffEditor(
  file: string,
  before: DiffSide,
  after: DiffSide,
): Promise<void> {
  const name = path.basename(file);
  const uriOf = ({ revision }: DiffSide): vscode.Uri =>
    revision === undefined
      ? (textDocumentsOf(file)[0]?.uri ?? vscode.Uri.file(file))
      : vscode.Uri.from({ scheme: SCHEME, path: `/${name}`, query: revision });
  const title = `${name} (${before.label} ↔ ${after.label})`;
  await vscode.commands.executeCommand('vscode.diff', uriOf(before), uriOf(after), title);
}
