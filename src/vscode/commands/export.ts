import os from 'node:os';
import path from 'node:path';
import * as vscode from 'vscode';
import { exportReview, FORMATS, isFormat, writeExport, type Format } from '../../app/export/export';
import { importCopy, readCopy, readPage } from '../../app/export/import';
import { titleOf } from '../../core/model';
import { capitalised, countOf } from '../../core/text/words';
import { assetFolder } from '../panel/page';
import type { Panels } from '../panel/panels';
import { asPlainLabel } from '../report';
import type { Services } from '../services';
import { workspaceFolders } from '../this-window';
import { idOf, pickReview, type Target } from './inbox';
import { activeMarkdown } from './review-plan';

async function pickFormat(): Promise<Format | undefined> {
  const items = Object.entries(FORMATS).map(([format, { says }]) => ({
    label: format === 'html' || format === 'json' ? format.toUpperCase() : capitalised(format),
    description: says,
    format,
  }));
  const choice = await vscode.window.showQuickPick(items, { title: 'Export as' });
  return choice && isFormat(choice.format) ? choice.format : undefined;
}

/** Of the review in sight, else of the Markdown file in sight, else of a review that the person picks. */
export async function exportCommand(
  { store, inbox, extensionUri }: Services,
  panels: Panels,
  given: Target,
): Promise<void> {
  const markdown = activeMarkdown();
  const file = markdown?.scheme === 'file' ? markdown.fsPath : undefined;
  const target =
    idOf(given) ??
    panels.activeId ??
    file ??
    (await pickReview(
      inbox.items().filter(({ requests }) => !requests),
      'Export review',
      'There are no reviews yet.',
    ));
  const format = target === undefined ? undefined : await pickFormat();
  if (target === undefined || !format) return;
  const cwd = workspaceFolders()[0] ?? os.homedir();
  const { live, text } = await exportReview(store, {
    target,
    cwd,
    format,
    assets: assetFolder(extensionUri).fsPath,
    mayRunGit: vscode.workspace.isTrusted,
  });

  const name = titleOf(live.review)
    .replace(/[^\p{L}\p{N}]+/gu, '-')
    .replace(/^-|-$/g, '')
    .slice(0, 60)
    .toLowerCase();
  // In the workspace it would be listed among the agent's changes.
  const folder = (live.review.tracking ?? live.review.changes) ? os.homedir() : cwd;
  const defaultUri = vscode.Uri.file(
    path.join(
      folder,
      `${name}-${format === 'email' ? 'email' : 'review'}.${FORMATS[format].extension}`,
    ),
  );
  const uri = await vscode.window.showSaveDialog({
    defaultUri,
    title: 'Export review',
    saveLabel: 'Export',
  });
  if (!uri) return;
  if (uri.scheme === 'file') writeExport(live, uri.fsPath, text);
  else await vscode.workspace.fs.writeFile(uri, Buffer.from(text));
  void vscode.window.showInformationMessage(asPlainLabel(`Exported to ${uri.fsPath}.`));
}

export async function importCommand({ store }: Services, panels: Panels): Promise<void> {
  const [uri] =
    (await vscode.window.showOpenDialog({
      openLabel: 'Import',
      filters: { 'Saved pages': ['html', 'htm'] },
    })) ?? [];
  if (!uri) return;
  const copy = readCopy(readPage(uri.fsPath), path.basename(uri.fsPath));
  const { live, comments, answers } = importCopy(
    store,
    copy,
    workspaceFolders()[0] ?? path.dirname(uri.fsPath),
  );
  await panels.show(live.review.id);
  void vscode.window.showInformationMessage(
    `Imported ${countOf(comments, 'new comment')} and ${countOf(answers, 'new answer')}.`,
  );
}
