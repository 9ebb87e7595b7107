import fs from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { openReview, requestReview } from '../../app/open';
import type { PlanListing } from '../../app/plans';
import { SignoffError } from '../../core/errors';
import { documentTitle, isMarkdownPath } from '../../core/markdown/title';
import { undeliveredDecisions } from '../../core/model';
import { isPagePath, isRigPath } from '../../core/pages/paths';
import { timeAgo } from '../../core/text/words';
import type { Store } from '../../store/store';
import { canonicalPath, displayPath, innermostFolder } from '../../workspace/paths';
import { readTextFile } from '../../workspace/text-file';
import { workspaceFolders, folderHere } from '../folders';
import type { Panels } from '../panel/panels';
import { asPlainLabel, registerCommand } from '../report';
import type { Services } from '../services';

const MOST_WORKSPACE_FILES = 5000;
const NOT_PLANS = '**/{node_modules,.git,vendor,dist,out,build,target,.venv}/**';

/** With `isBrowsing` the keyboard stays where it is, and a verdict stands until something is said. */
export async function reviewFile(
  store: Store,
  panels: Panels,
  name: string,
  { isBrowsing = false } = {},
): Promise<void> {
  const file = canonicalPath(name);
  const cwd = folderHere(file);
  const open = (): string => {
    const live = openReview(store, [file], cwd);
    // A verdict that has not arrived yet is what the person needs to see first.
    const isSettled = !live.review.roundOpen && undeliveredDecisions(live.review).length === 0;
    if (isSettled && !isBrowsing) requestReview(live);
    return live.review.id;
  };
  const options = { preserveFocus: isBrowsing };
  if (panels.isOpen(store.reviewOfSubject(file) ?? '')) return panels.show(open(), options);
  // This also refuses a file that cannot be reviewed, before a panel appears for it.
  const { text } = readTextFile(file, displayPath(cwd, file));
  await panels.showNew(documentTitle(file, text), open, options);
}

export function registerPlanCommands(
  { store, extensionUri }: Services,
  panels: Panels,
): vscode.Disposable[] {
  const review = (name: string): Promise<void> => reviewFile(store, panels, name);
  return [
    registerCommand('signoff.reviewPlan', async (target?: unknown) => {
      const uri = target instanceof vscode.Uri ? target : (activeMarkdown() ?? activePageOrRig());
      if (uri && uri.scheme !== 'file') {
        throw new SignoffError('unreadable', 'This document is not a file on disk. Save it first.');
      }
      const file = uri?.fsPath ?? (await pickPlan());
      if (file !== undefined) await review(file);
    }),
    registerCommand('signoff.reviewSample', () => {
      // A copy, as the person will want to edit it.
      const sample = path.join(store.home, 'sample');
      fs.cpSync(vscode.Uri.joinPath(extensionUri, 'media', 'sample').fsPath, sample, {
        recursive: true,
        force: false,
      });
      const file = canonicalPath(path.join(sample, 'plan.md'));
      // No agent will ever collect its verdict, which must not keep it from being tried again.
      requestReview(openReview(store, [file], folderHere(file)));
      return review(file);
    }),
  ];
}

export function activeMarkdown(): vscode.Uri | undefined {
  const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
  if (!(input instanceof vscode.TabInputText || input instanceof vscode.TabInputCustom))
    return undefined;
  const language = vscode.workspace.textDocuments.find(
    ({ uri }) => uri.toString() === input.uri.toString(),
  )?.languageId;
  return language === 'markdown' || isMarkdownPath(input.uri.path) ? input.uri : undefined;
}

function activePageOrRig(): vscode.Uri | undefined {
  const uri = vscode.window.activeTextEditor?.document.uri;
  return uri && (isPagePath(uri.path) || isRigPath(uri.path)) ? uri : undefined;
}

export async function pickPlan(title = 'Review agent plan'): Promise<string | undefined> {
  const choice = await vscode.window.showQuickPick(planItems(), {
    title,
    placeHolder: "The newest plans in the agents' folders and the workspace",
    matchOnDescription: true,
    matchOnDetail: true,
  });
  if (!choice || choice.file !== undefined) return choice?.file;
  const [uri] = (await vscode.window.showOpenDialog({ openLabel: 'Review' })) ?? [];
  return uri?.fsPath;
}

/** The newest first. */
export async function plansHere(): Promise<PlanListing[]> {
  const found = await vscode.workspace.findFiles(
    '**/*.{md,markdown}',
    NOT_PLANS,
    MOST_WORKSPACE_FILES,
  );
  const { newestPlans } = await import('../../app/plans');
  return newestPlans(
    workspaceFolders(),
    found.map(({ fsPath }) => fsPath),
  );
}

async function planItems(): Promise<(vscode.QuickPickItem & { file?: string })[]> {
  const [folders, plans] = [workspaceFolders(), await plansHere()];
  const itemOf = ({
    file,
    title,
    agent,
    modifiedAt,
  }: PlanListing): vscode.QuickPickItem & { file: string } => ({
    label: asPlainLabel(title),
    description: [agent, timeAgo(modifiedAt, Date.now())].filter(Boolean).join(' · '),
    detail: asPlainLabel(displayPath(innermostFolder(folders, file) ?? '', file)),
    file,
  });
  const browse = {
    label: '$(folder-opened) Choose another file…',
    description: plans.length === 0 ? 'No plans were found' : undefined,
    alwaysShow: true,
  };
  return [...plans.map(itemOf), browse];
}
