import path from 'node:path';
import * as vscode from 'vscode';
import { textsOf } from '../../app/changes/changed-file';
import { readChange } from '../../app/changes/files';
import type { ListedFile } from '../../app/changes/listing';
import type { LiveReview } from '../../app/live-review';
import { SignoffError } from '../../core/errors';
import { titleOf, visibleThreads } from '../../core/model';
import { statFile } from '../../workspace/file-state';
import { displayPath } from '../../workspace/paths';
import { revealFile, textDocumentsOf, workspaceUri } from '../editors';
import { asPlainLabel, tell } from '../report';
import { oldTextUri } from './old-text';

/** The multi-diff editor loads every file before it shows the first. */
const MOST_IN_ONE_EDITOR = 500;
/** VS Code's names for the encodings whose names are not ours without the punctuation. */
const ENCODING_NAMES: Record<string, string> = { big5: 'cp950', ibm866: 'cp866' };

function sidesOf(
  live: LiveReview,
  { file, oldFile, after }: ListedFile,
): { old?: vscode.Uri; now?: vscode.Uri } {
  const revision = readChange(live, file).before?.revision;
  return {
    old:
      revision === undefined
        ? undefined
        : oldTextUri({ review: live.review.id, file, revision }, oldFile),
    now: after ? workspaceUri(file) : undefined,
  };
}

/** VS Code would read a legacy file as UTF-8, and show each of its accented lines as changed. */
async function openInItsEncoding(change: ListedFile): Promise<void> {
  const [, now] = textsOf(change).encodings;
  if (!now?.guessed || textDocumentsOf(change.file).some(({ isDirty }) => isDirty)) return;
  const encoding = ENCODING_NAMES[now.encoding] ?? now.encoding.replace(/[-_]/g, '');
  await vscode.workspace.openTextDocument(workspaceUri(change.file), { encoding });
}

/** Opens a changed file's diff or, for a file that has none, the file. `line` is in the file as it is now. */
export async function openChange(
  live: LiveReview,
  file: string,
  { line, preserveFocus }: { line?: number; preserveFocus?: boolean } = {},
): Promise<void> {
  const change = live.listing?.files.get(file);
  const name = displayPath(live.review.root, file);
  if (!change) {
    const isKnown =
      visibleThreads(live.review).some((thread) => thread.file === file) ||
      live.listing?.plan?.untouched.some((entry) => entry.file === file);
    if (isKnown && statFile(file)) return revealFile({ file, line }, vscode.ViewColumn.Active);
    throw new SignoffError('not-found', `${name} does not exist, and is not among the changes.`);
  }
  if (!change.lines) {
    // VS Code has viewers for images and sound, but would follow a link or load a huge file.
    const { mode, unread } = change.after ?? {};
    const canOpen =
      (mode === 'file' || mode === 'executable') && unread !== 'large' && unread !== 'denied';
    if (canOpen)
      await vscode.commands.executeCommand('vscode.open', workspaceUri(file), { preserveFocus });
    else tell(`${name} has no diff: ${change.note ?? change.status}.`);
    return;
  }
  await openInItsEncoding(change);
  const empty = oldTextUri({ review: live.review.id, file });
  const { old = empty, now = empty } = sidesOf(live, change);
  const selection = line === undefined ? undefined : new vscode.Range(line - 1, 0, line - 1, 0);
  const title = asPlainLabel(`${path.basename(file)} (${live.listing?.label})`);
  await vscode.commands.executeCommand('vscode.diff', old, now, title, {
    selection,
    preserveFocus,
  });
}

export async function openAllChanges(live: LiveReview): Promise<void> {
  const changes = [...(live.listing?.files.values() ?? [])].filter(({ lines }) => lines);
  if (changes.length === 0)
    throw new SignoffError('not-found', 'No changed file has text to compare.');
  const isViewed = ({ file }: ListedFile): boolean => live.review.viewed.has(file);
  const shown = (
    changes.length > MOST_IN_ONE_EDITOR
      ? changes.toSorted((a, b) => Number(isViewed(a)) - Number(isViewed(b)))
      : changes
  ).slice(0, MOST_IN_ONE_EDITOR);
  await Promise.all(shown.map(openInItsEncoding));
  const resources = shown.map((change) => {
    const { old, now } = sidesOf(live, change);
    return [workspaceUri(change.file), old, now];
  });
  await vscode.commands.executeCommand(
    'vscode.changes',
    asPlainLabel(`${titleOf(live.review)}: ${live.listing?.label}`),
    resources,
  );
  if (shown.length < changes.length) {
    tell(
      `This shows ${shown.length} of ${changes.length} files, unviewed ones first. The tree has them all.`,
    );
  }
}
