import os from 'node:os';
import path from 'node:path';
import * as vscode from 'vscode';
import { importComments, importedSentence, readImportFile } from '../../app/import/import';
import { linkIn } from '../../core/share/link';
import { workspaceFolders } from '../folders';
import type { Panels } from '../panel/panels';
import { confirm, tell } from '../report';
import type { Services } from '../services';
import { configuredHosts } from './settings';

const TITLE = 'Import comments';

interface Source {
  text: string;
  name: string;
  folder?: string;
}

async function askForLink(): Promise<Source | undefined> {
  const text = await vscode.window.showInputBox({
    title: TITLE,
    prompt: 'Paste the link that you were sent',
    ignoreFocusOut: true,
    validateInput: (value) => (!value || linkIn(value) ? undefined : 'That is not a link.'),
  });
  return text ? { text, name: 'The link' } : undefined;
}

async function askForFile(): Promise<Source | undefined> {
  const [uri] = (await vscode.window.showOpenDialog({ title: TITLE, openLabel: 'Import' })) ?? [];
  const file = uri?.fsPath;
  return file === undefined
    ? undefined
    : { text: readImportFile(file), name: path.basename(file), folder: path.dirname(file) };
}

function mayFetchFrom(service: string): Promise<boolean> {
  const detail = `The link's review is stored on ${service}, which is not your paste service.`;
  return confirm('Fetch it?', detail, 'Fetch');
}

export async function importFromAnywhere({ store }: Services, panels: Panels): Promise<void> {
  const ways = [
    { label: 'From a link', description: "A colleague's, or Plannotator's", ask: askForLink },
    {
      label: 'From a file',
      description: "A saved page or link, or crit's review",
      ask: askForFile,
    },
  ];
  const source = await (await vscode.window.showQuickPick(ways, { title: TITLE }))?.ask();
  if (!source) return;
  const imported = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Window, title: 'Importing comments' },
    () =>
      importComments(store, {
        ...source,
        cwd: workspaceFolders()[0] ?? source.folder ?? os.homedir(),
        pasteService: configuredHosts().pasteService,
        mayFetchFrom,
        mayRunGit: vscode.workspace.isTrusted,
      }),
  );
  await panels.show(imported.live.review.id);
  tell(importedSentence(imported));
}
