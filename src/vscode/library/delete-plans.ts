import fs from 'node:fs';
import * as vscode from 'vscode';
import { deletionOf } from '../../app/library/change-plan';
import type { Plan } from '../../core/library/query';
import { writeFiles, type FileWrite } from '../../workspace/write-files';
import { confirm, log } from '../report';
import type { History } from './history';
import { nameOfPlans } from './pickers';

const FOR_GOOD = 'Delete permanently';

/** Moves plans to the trash. What it will not take is deleted only if the person says so. */
export async function deletePlans(history: History, plans: Plan[]): Promise<void> {
  const step: FileWrite[] = [];
  const removed: Plan[] = [];
  const remove = async (plan: Plan, useTrash: boolean): Promise<void> => {
    const { file } = plan;
    const kept = deletionOf(file);
    // The trash holds a write that lands meanwhile. Without it, such a write must stop the deletion.
    if (kept && !useTrash) writeFiles([kept]);
    else await vscode.workspace.fs.delete(vscode.Uri.file(file), { useTrash });
    removed.push(plan);
    if (kept) step.push(kept);
  };
  const refused: Plan[] = [];
  await history.forEach(plans, (plan) =>
    remove(plan, true).catch((error: unknown) => {
      log().info(`${plan.file} was not moved to the trash: ${String(error)}`);
      if (fs.existsSync(plan.file)) refused.push(plan);
    }),
  );
  const isForGood = refused.length > 0 && (await confirmDeleting(refused));
  if (isForGood) await history.forEach(refused, (plan) => remove(plan, false));
  const name = nameOfPlans(removed);
  history.record(step, isForGood ? `Deleted ${name}.` : `Moved ${name} to the trash.`);
}

function confirmDeleting(plans: Plan[]): Promise<boolean> {
  const detail =
    'There may be no trash here, as on a remote machine. Undo works only until this window is closed or reloaded.';
  const question = `${nameOfPlans(plans)} cannot be moved to the trash. Delete permanently?`;
  return confirm(question, detail, FOR_GOOD);
}
