import * as vscode from 'vscode';
import { runTurns } from '../../app/drafting/run';
import type { OpenTask } from '../../app/drafting/status';
import { DRAFT_TIMEOUT_MS } from '../../app/drafting/steps';
import { chooseModel } from '../../app/model/choose';
import type { Model } from '../../app/model/model';
import { SignoffError } from '../../core/errors';
import { allModels } from '../model/models';
import { withProgress, type Running } from '../model/progress';
import { asPlainLabel, warn } from '../report';
import { drafterIds, planSettings, unsearchedPatterns } from './settings';

export async function draft(task: OpenTask, window: string, running: Running): Promise<void> {
  const seconds = planSettings().get('timeoutSeconds');
  await runTurns(task, {
    ...running,
    models: await allModels(),
    timeoutMs: typeof seconds === 'number' && seconds > 0 ? seconds * 1000 : DRAFT_TIMEOUT_MS,
    mayRunGit: vscode.workspace.isTrusted,
    exclude: unsearchedPatterns(),
    window: () => window,
  });
}

export async function draftWithProgress(task: OpenTask, window: string): Promise<void> {
  await withProgress('Drafting', (running) => draft(task, window, running));
}

/** Those of the setting that are available. With none set, that is an empty list. */
export async function configuredDrafters(): Promise<Model[]> {
  const [ids, models] = [drafterIds(), await allModels()];
  const usable = ids.flatMap((id) => models.find((model) => model.id === id) ?? []);
  const missing = ids.filter((id) => !usable.some((model) => model.id === id));
  const advice = `${missing.join(', ')} cannot draft here. Install it, or run "Signoff: Choose agents for drafting".`;
  if (missing.length > 0 && usable.length === 0) throw new SignoffError('not-found', advice);
  if (missing.length > 0) warn(advice);
  return usable;
}

/** Asks, and keeps the answer as the setting. */
export async function pickDrafters(): Promise<Model[] | undefined> {
  const [ids, models] = [drafterIds(), await allModels()];
  const first = chooseModel(models, undefined, { inVsCode: true });
  const items = models.map((model) => ({
    label: asPlainLabel(model.name),
    description: model.hasTools ? 'an agent on the PATH' : asPlainLabel(model.id),
    picked: ids.length > 0 ? ids.includes(model.id) : model === first,
    model,
  }));
  const chosen = await vscode.window.showQuickPick(items, {
    title: 'Which agents draft plans?',
    placeHolder: 'One is enough. Each runs read-only, at your cost.',
    canPickMany: true,
    ignoreFocusOut: true,
  });
  if (!chosen?.length) return undefined;
  const drafters = chosen.map(({ model }) => model);
  await planSettings().update(
    'agents',
    drafters.map(({ id }) => id),
    vscode.ConfigurationTarget.Global,
  );
  return drafters;
}

export async function drafters(): Promise<Model[] | undefined> {
  const configured = await configuredDrafters();
  if (configured.length > 0) return configured;
  const models = await allModels();
  return models.length === 1 ? models : pickDrafters();
}
