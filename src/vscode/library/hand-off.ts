import os from 'node:os';
import * as vscode from 'vscode';
import { argumentsFor, findStarters, type Starter } from '../../app/library/hand-off';
import { SignoffError } from '../../core/errors';
import type { Plan } from '../../core/library/query';
import { innermostFolder } from '../../workspace/paths';
import { requireSaved } from '../editors';
import { workspaceFolders } from '../folders';
import { nameOfPlans } from './pickers';
import { listSetting, promptSetting } from './settings';

interface Handed {
  file: string;
  name: string;
  /** The agent that wrote it, which is offered first. */
  agent?: string;
}

export async function handOff(plan: Plan): Promise<void> {
  await startAgentOn({ ...plan, name: nameOfPlans([plan]) }, () => chooseFolder(plan));
}

/** Returns the agent's name, if one was started. It is the terminal's own process: no shell reads its arguments. */
export async function startAgentOn(
  plan: Handed,
  folder: () => string | Promise<string | undefined>,
): Promise<string | undefined> {
  if (!vscode.workspace.isTrusted) {
    throw new SignoffError(
      'conflict',
      'Signoff starts no agent in an untrusted workspace. Trust the workspace and try again.',
    );
  }
  requireSaved(plan.file);
  const starter = await chooseStarter(plan);
  const cwd = starter && (await folder());
  if (!starter || cwd === undefined) return undefined;
  vscode.window
    .createTerminal({
      name: starter.name,
      shellPath: starter.program,
      shellArgs: argumentsFor(starter, promptSetting(), plan.file),
      cwd: vscode.Uri.file(cwd),
    })
    .show();
  return starter.name;
}

async function chooseStarter(plan: Handed): Promise<Starter | undefined> {
  const starters = findStarters(listSetting('agentCommand'));
  if (starters.length === 1) return starters[0];
  const items = starters
    .toSorted((a, b) => Number(b.name === plan.agent) - Number(a.name === plan.agent))
    .map((starter) => ({ label: starter.name, description: starter.program, starter }));
  const title = `Hand ${plan.name} to an agent`;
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
