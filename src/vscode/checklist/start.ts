import * as vscode from 'vscode';
import { startPlanChecklist } from '../../app/checklist/open-checklist';
import { checklistFromPlan } from '../../app/checklist/source';
import { openReview } from '../../app/open';
import { canonicalPath } from '../../workspace/paths';
import { readTextFile } from '../../workspace/text-file';
import { activeMarkdown, pickPlan } from '../commands/review-plan';
import { folderHere } from '../folders';
import type { Panels } from '../panel/panels';
import type { Services } from '../services';

/** From `target`, else the plan in the active panel or editor, else one that the person picks. */
export async function startChecklist(
  { store }: Services,
  panels: Panels,
  target: unknown,
): Promise<void> {
  const name =
    (target instanceof vscode.Uri ? target.fsPath : undefined) ??
    store.summary(panels.activeId ?? '')?.files[0] ??
    activeMarkdown()?.fsPath ??
    (await pickPlan('Start a checklist from a plan'));
  if (name === undefined) return;
  const file = canonicalPath(name);
  const cwd = folderHere(file);
  // First, so that a plan with no checks leaves no review behind.
  checklistFromPlan(file, readTextFile(file, name).text, cwd);
  const live = startPlanChecklist(openReview(store, [file], cwd), file);
  await panels.showCheck(live.review.id, {});
}
