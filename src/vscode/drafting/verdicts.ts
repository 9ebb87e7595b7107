import * as vscode from 'vscode';
import * as handOver from '../../app/drafting/hand-over';
import { statusOf, type OpenTask } from '../../app/drafting/status';
import { lockPlan } from '../../app/drafting/tasks';
import type { LiveReview } from '../../app/live-review';
import { PLANNER } from '../../core/drafting/model';
import { titleOf, type Delivery } from '../../core/model';
import { tokensIn, tokenWords } from '../../core/text/tokens';
import type { Turn } from '../../store/tasks';
import { startAgentOn } from '../library/hand-off';
import { attempt } from '../report';
import { draftWithProgress } from './run';

type Ending = Omit<Delivery, 'route'>;

export function nextTurn(task: OpenTask, turn: Turn, window: string): Ending {
  const isRunning = statusOf(task).state === 'drafting';
  task.folder.addTurn(turn);
  // A run takes every turn that is there when it has finished one.
  if (!isRunning) void attempt(() => draftWithProgress(task, window));
  return { outcome: 'delivered', detail: PLANNER };
}

export function lock(live: LiveReview): Ending {
  lockPlan(live);
  return { outcome: 'held', detail: PLANNER };
}

export async function handOffPlan(live: LiveReview): Promise<void> {
  const { file } = lockPlan(live);
  const agent = await startAgentOn(
    { file, name: `“${titleOf(live.review)}”` },
    () => live.review.root,
  );
  if (agent !== undefined)
    handOver.recordHandOver(live, { route: 'terminal', outcome: 'delivered', detail: agent });
}

export async function copyPlan(live: LiveReview): Promise<void> {
  const text = await handOver.copyPlan(live, (plan) => vscode.env.clipboard.writeText(plan));
  void vscode.window.setStatusBarMessage(
    `Copied the plan: about ${tokenWords(tokensIn(Buffer.byteLength(text)))}`,
    5000,
  );
}
