import path from 'node:path';
import * as vscode from 'vscode';
import { taskFiles, tokensOf, type TaskFile, type TaskPlace } from '../../app/discover/chosen';
import { checkTask, discover } from '../../app/discover/discover';
import { restorePlan } from '../../app/drafting/run';
import { findTask, listTasks, requireTask, statusOf } from '../../app/drafting/status';
import { openTask, withDrafters } from '../../app/drafting/tasks';
import { LiveReview } from '../../app/live-review';
import type { Model } from '../../app/model/model';
import { SignoffError } from '../../core/errors';
import type { Plan } from '../../core/library/query';
import type { CallInput } from '../../core/protocol';
import { tokenWords } from '../../core/text/tokens';
import { countOf } from '../../core/text/words';
import { readTextFile } from '../../workspace/text-file';
import { folderHere } from '../folders';
import { requireSaved } from '../editors';
import type { ModelContext } from '../model/entry';
import { allModels, currentModel } from '../model/models';
import { withProgress } from '../model/progress';
import { asPlainLabel, attempt, tell, warn } from '../report';
import type { Services } from '../services';
import { showDrafts } from './drafts';
import { pickFiles } from './pick-files';
import { pickTask } from './pick-task';
import { configuredDrafters, drafters, draftWithProgress, pickDrafters } from './run';
import { planSettings, unsearchedPatterns } from './settings';
import { copyPlan, handOffPlan } from './verdicts';

async function searchModel(): Promise<Model | undefined> {
  const isWanted = planSettings().get('searchWithModel') !== false;
  return isWanted && (await allModels()).length > 0 ? currentModel() : undefined;
}

/** The task's last list if it has one, which the person can have made anew. */
async function chooseFiles({ store }: Services, place: TaskPlace): Promise<TaskFile[] | undefined> {
  for (let isStale = !taskFiles(store, place); ; isStale = true) {
    const model = isStale ? await searchModel() : undefined;
    const search = (): Promise<boolean> =>
      withProgress('Finding files', (running) =>
        discover(store, {
          ...{ ...place, ...running, model },
          exclude: unsearchedPatterns(),
          mayRunGit: vscode.workspace.isTrusted,
          onWarning: (message) => void warn(message),
        }),
      );
    if (isStale && !(await search())) return undefined;
    const picked = await pickFiles(store, place);
    if (picked !== 'search-again') return picked;
  }
}

async function placeFor(
  { store }: Services,
  given: unknown,
  title: string,
): Promise<TaskPlace | undefined> {
  const root = folderHere();
  const task = typeof given === 'string' ? given : await pickTask(store, root, title);
  if (task !== undefined) checkTask(task);
  return task === undefined ? undefined : { root, task: task.trim() };
}

async function draftFor(
  { store, window, panels }: ModelContext,
  place: TaskPlace,
  models: Model[],
): Promise<void> {
  const task = openTask(store, place, models);
  restorePlan(task);
  const { state } = statusOf(task);
  if (state === 'in-review') await panels.show(task.folder.id);
  else
    await draftWithProgress(state === 'unfinished' ? withDrafters(task, models) : task, window.id);
}

export const COMMANDS = {
  async findFiles(context: ModelContext, given: unknown): Promise<void> {
    const place = await placeFor(context, given, 'Find files for a task');
    const files = place && (await chooseFiles(context, place));
    if (!place || !files) return;
    const total = `${countOf(files.length, 'file')}, about ${tokenWords(tokensOf(files))}, kept with the task.`;
    const next = await tell(total, 'Draft a plan', 'Copy the list');
    if (next === 'Copy the list')
      await vscode.env.clipboard.writeText(files.map((file) => file.path).join('\n'));
    const models = next === 'Draft a plan' ? await drafters() : undefined;
    if (models) await draftFor(context, place, models);
  },

  async draftPlan(context: ModelContext, given: unknown): Promise<void> {
    // First, so that nobody describes a task only to learn that there is no model.
    const models = await drafters();
    const place = models && (await placeFor(context, given, 'Draft a plan'));
    if (!models || !place) return;
    const isBegun = listTasks(context.store).some(
      (known) =>
        known.root === place.root &&
        known.task === place.task &&
        statusOf(known).state !== 'approved',
    );
    if (isBegun || (await chooseFiles(context, place))) await draftFor(context, place, models);
  },

  async showDrafts({ store, panels }: ModelContext, given: unknown): Promise<void> {
    const meant = findTask(store, typeof given === 'string' ? given : (panels.activeId ?? ''));
    const items = listTasks(store).map((task) => ({
      label: asPlainLabel(task.task),
      description: path.basename(task.root),
      task,
    }));
    if (items.length === 0)
      throw new SignoffError('not-found', 'No plan has been drafted. Run "Signoff: Draft a plan".');
    const task =
      meant ?? (await vscode.window.showQuickPick(items, { title: 'Show the drafts of' }))?.task;
    if (task) showDrafts(task);
  },

  chooseDrafters: pickDrafters,
};

export async function mergePlans({ store, window }: Services, plans: Plan[]): Promise<void> {
  for (const { file } of plans) requireSaved(file);
  const sources = plans.map(({ file }) => ({
    name: path.basename(file),
    text: readTextFile(file, file).text,
  }));
  const models = await drafters();
  const instruction =
    models &&
    (await vscode.window.showInputBox({
      title: `Merge ${countOf(plans.length, 'plan')}`,
      prompt:
        'How should they be merged? They stay as they are, and the result opens as a new plan.',
      placeHolder: 'Take the data model from the first, and the rollout from the second',
      ignoreFocusOut: true,
    }));
  if (!models || instruction === undefined) return;
  const task = instruction.trim() || 'Merge these plans, and keep the best of each.';
  await draftWithProgress(
    openTask(store, { root: folderHere(plans[0]?.file), task, sources }, models),
    window.id,
  );
}

/** What the banners of a drafted plan's panel ask for. */
export async function actOnTask(
  { store, window }: Services,
  id: string,
  { action }: CallInput<'actOnTask'>,
): Promise<void> {
  const task = requireTask(store, id);
  switch (action) {
    case 'show-drafts':
      return showDrafts(task);
    case 'continue': {
      const models = await configuredDrafters();
      // A turn takes longer than a panel waits for an answer.
      return void attempt(() =>
        draftWithProgress(models.length > 0 ? withDrafters(task, models) : task, window.id),
      );
    }
    case 'hand-off':
      return handOffPlan(LiveReview.load(store, id));
    case 'copy':
      return copyPlan(LiveReview.load(store, id));
  }
}
