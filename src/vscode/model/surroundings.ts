import * as vscode from 'vscode';
import { listChanges } from '../../app/changes/listing';
import { currentChanges, fileSubject, type Subject } from '../../app/critique/subjects';
import { isDue } from '../../app/following/inbox';
import { LiveReview } from '../../app/live-review';
import { exhibitsOf, type Exhibit } from '../../app/model/context';
import { SignoffError } from '../../core/errors';
import type { Store } from '../../store/store';
import { canonicalPath } from '../../workspace/paths';
import { textDocumentsOf, textOf } from '../editors';
import { folderHere } from '../folders';
import type { ModelContext } from './entry';

/* What the person most likely means by "this": in the editor, in the panel, or changed. */

export interface Passage {
  uri: vscode.Uri;
  /** Absent for the whole file. */
  range?: vscode.Range;
}

export function activePassage(): Passage | undefined {
  const editor = vscode.window.activeTextEditor;
  return editor?.document.uri.scheme === 'file'
    ? { uri: editor.document.uri, range: editor.selection.isEmpty ? undefined : editor.selection }
    : undefined;
}

/** With what its editor holds, saved or not. */
export function subjectOf(store: Store, { uri, range }: Passage): Subject {
  const [document] = textDocumentsOf(canonicalPath(uri.fsPath));
  return fileSubject(store, uri.fsPath, folderHere(uri.fsPath), {
    text: document?.isDirty ? textOf(document) : undefined,
    select:
      range &&
      ((lines) => ({
        start: lines.startOf(range.start.line + 1) + range.start.character,
        end: lines.startOf(range.end.line + 1) + range.end.character,
      })),
  });
}

export function exhibitOf(store: Store, passage: Passage): Exhibit {
  const { name, materials } = subjectOf(store, passage);
  return {
    title: name,
    text: materials
      .flatMap(({ text, passages }) => passages.map(({ start, end }) => text.slice(start, end)))
      .join('\n'),
  };
}

/** The panel in front, else the newest that is open, else the newest that needs the person. */
export function openReviewId({ panels, inbox }: ModelContext): string | undefined {
  const items = inbox.items().filter(({ requests }) => !requests);
  const item =
    items.find(({ id }) => id === panels.frontId) ??
    items.find(({ id }) => panels.isOpen(id)) ??
    inbox.ownItems().find((own) => !own.requests && isDue(own));
  return item?.id;
}

export async function openReviewOf(context: ModelContext): Promise<LiveReview> {
  const id = openReviewId(context);
  if (id === undefined)
    throw new SignoffError(
      'not-found',
      'No review is open. Open one with "Signoff: Review agent plan" or "Signoff: Review agent changes".',
    );
  const live = LiveReview.load(context.store, id);
  if (vscode.workspace.isTrusted) await listChanges(live);
  return live;
}

/** The changes with their plan or, where there are none, the open review's documents. */
export async function workExhibits(context: ModelContext): Promise<Exhibit[]> {
  const changes = vscode.workspace.isTrusted
    ? await currentChanges(context.store, folderHere()).catch((error: unknown) => {
        // Outside git, with nothing tracked.
        if (error instanceof SignoffError) return undefined;
        throw error;
      })
    : undefined;
  if (changes?.listing?.files.size) return exhibitsOf(changes);
  return openReviewId(context) === undefined ? [] : exhibitsOf(await openReviewOf(context));
}
