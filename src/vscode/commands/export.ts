import os from 'node:os';
import path from 'node:path';
import * as vscode from 'vscode';
import { exportReview, FORMATS, isFormat, writeExport, type Format } from '../../app/export/export';
import { fileNameFor } from '../../app/export/names';
import type { LiveReview } from '../../app/live-review';
import { titleOf } from '../../core/model';
import { capitalised } from '../../core/text/words';
import { workspaceFolders } from '../folders';
import { assetFolder } from '../panel/page';
import type { Panels } from '../panel/panels';
import { tell } from '../report';
import type { Services } from '../services';
import { idOf, pickReview, type Target } from './inbox';
import { activeMarkdown } from './review-plan';

const LABELS: Record<string, string> = { html: 'HTML', json: 'JSON', crit: 'crit' };

async function pickFormat(): Promise<Format | undefined> {
  const items = Object.entries(FORMATS).map(([format, { says }]) => ({
    label: LABELS[format] ?? capitalised(format),
    description: says,
    format,
  }));
  const choice = await vscode.window.showQuickPick(items, { title: 'Export as' });
  return choice && isFormat(choice.format) ? choice.format : undefined;
}

/** The review in sight, else the Markdown file in sight, else a review that the person picks. */
export async function chosenTarget(
  { inbox }: Services,
  panels: Panels,
  given: Target,
  title: string,
): Promise<string | undefined> {
  const markdown = activeMarkdown();
  const file = markdown?.scheme === 'file' ? markdown.fsPath : undefined;
  const reviews = inbox.items().filter(({ requests }) => !requests);
  return (
    idOf(given) ??
    panels.activeId ??
    file ??
    pickReview(reviews, title, 'There are no reviews yet.')
  );
}

export function workingFolder(): string {
  return workspaceFolders()[0] ?? os.homedir();
}

export async function saveExport(
  live: LiveReview,
  name: string,
  title: string,
  text: string,
): Promise<void> {
  // In the workspace it would be listed among the agent's changes.
  const folder = (live.review.tracking ?? live.review.changes) ? os.homedir() : workingFolder();
  const defaultUri = vscode.Uri.file(path.join(folder, name));
  const uri = await vscode.window.showSaveDialog({ defaultUri, title, saveLabel: 'Export' });
  if (!uri) return;
  if (uri.scheme === 'file') writeExport(live, uri.fsPath, text);
  else await vscode.workspace.fs.writeFile(uri, Buffer.from(text));
  tell(`Exported to ${uri.fsPath}.`);
}

export async function exportCommand(
  services: Services,
  panels: Panels,
  given: Target,
): Promise<void> {
  const title = 'Export review';
  const target = await chosenTarget(services, panels, given, title);
  const format = target === undefined ? undefined : await pickFormat();
  if (target === undefined || !format) return;
  const { live, text } = await exportReview(services.store, {
    target,
    cwd: workingFolder(),
    format,
    assets: assetFolder(services.extensionUri).fsPath,
    mayRunGit: vscode.workspace.isTrusted,
  });
  const suffix = format === 'email' || format === 'crit' ? format : 'review';
  const name = `${fileNameFor(titleOf(live.review))}-${suffix}.${FORMATS[format].extension}`;
  await saveExport(live, name, title, text);
}
