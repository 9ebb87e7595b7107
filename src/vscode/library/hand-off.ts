import os from 'node:os';
import * as vscode from 'vscode';
import { argumentsFor, findStarters, type Starter } from '../../app/library/hand-off';
import { SignoffError } from '../../core/errors';
import type { Plan } from '../../core/library/query';
import { innermostFolder } from '../../workspace/paths';
import { workspaceFolders } from '../this-window';
import { requireSaved } from './history';
import { nameOfPlans } from './pickers';
import { listSetting, promptSetting } from './settings';

/** Starts an agent on a plan. The agent is the terminal's own process: no shell reads its arguments. */
export async function handOff(plan: Plan): Promise<void> {
  if (!vscode.workspace.isTrusted) {
    throw new SignoffError(
      'conflict',
      'Signoff starts no agent in an untrusted workspace. Trust the workspace and try again.',
    );
  }
  requireSaved(plan.file);
  const starter = await chooseStarter(plan);
  const cwd = starter && (await chooseFolder(plan));
  if (!starter || cwd === undefined) return;
  vscode.window
    .createTerminal({
      name: starter.name,
      shellPath: starter.program,
      shellArgs: argumentsFor(starter, promptSetting(), plan.file),
      cwd: vscode.Uri.file(cwd),
    })
    .show();
}

async function chooseStarter(plan: Plan): Promise<Starter | undefined> {
  const starters = findStarters(listSetting('agentCommand'));
  if (starters.length === 1) return starters[0];
  const items = starters
    .toSorted((a, b) => Number(b.name === plan.agent) - Number(a.name === plan.agent))
    .map((starter) => ({ label: starter.name, description: starter.program, starter }));
  const title = `Hand ${nameOfPlans([plan])} to an agent`;
  return (await vscode.window.showQuickPick(items, { title }))?.starter;
}

/** A plan in an agent's own folder does not say which project it is for. */
async function chooseFolder({ file }: Plan): Promise<string | undefined> {
  const folders = workspaceFolders();
  const own = innermostFolder(folders, file);
  if (own !== undefined || folders.length < 2) return own ?? folders[0] ?? os.homedir();
  const placeHolder = 'Where should the agent work?';
  return (await vscode.window.showWorkspaceFolderPick({ placeHolder }))?.uri.fsPath;
}
