import * as vscode from 'vscode';
import type { Store } from '../../store/store';

const SCHEME = 'signoff-old';

/** The read-only side of a changed file's diff. */
export interface OldText {
  review: string;
  /** Under its present name. */
  file: string;
  /** Absent for the empty side of an added or deleted file. */
  revision?: string;
}

export function oldTextUri(text: OldText, name = text.file): vscode.Uri {
  const query = new URLSearchParams({ ...text, revision: text.revision ?? '' }).toString();
  return vscode.Uri.file(name).with({ scheme: SCHEME, query });
}

export function oldTextAt({ scheme, query }: vscode.Uri): OldText | undefined {
  if (scheme !== SCHEME) return undefined;
  const { review, file, revision = '' } = Object.fromEntries(new URLSearchParams(query));
  return review && file
    ? { review, file, revision: /^[\da-f]{64}$/.exec(revision)?.[0] }
    : undefined;
}

export function provideOldTexts({ blobs }: Store): vscode.Disposable {
  return vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
    provideTextDocumentContent(uri): string | undefined {
      const revision = oldTextAt(uri)?.revision;
      return revision === undefined ? '' : blobs.text(revision);
    },
  });
}
