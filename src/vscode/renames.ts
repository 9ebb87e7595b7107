import * as vscode from 'vscode';
import { canonicalPath } from '../workspace/paths';
import { guarded } from './report';
import type { Services } from './services';

/** Has a document's review go along when the person renames or moves it in VS Code. */
export function followRenames({ store, inbox }: Services): vscode.Disposable {
  return vscode.workspace.onDidRenameFiles(
    guarded(async ({ files }) => {
      const { followRename } = await import('../app/renames');
      const reviewed = inbox.items().flatMap((item) => item.files);
      for (const { oldUri, newUri } of files.filter(({ newUri }) => newUri.scheme === 'file'))
        followRename(store, reviewed, canonicalPath(oldUri.fsPath), canonicalPath(newUri.fsPath));
    }),
  );
}
