import fs from 'node:fs';
import {
  costWords,
  problemsOf,
  type DraftingView,
  type TaskStatus,
} from '../../core/drafting/model';
import { SignoffError } from '../../core/errors';
import type { Decision, Review } from '../../core/model';
import { tokensIn } from '../../core/text/tokens';
import { listNames } from '../../store/files';
import type { Store } from '../../store/store';
import { begunTasks, TaskFolder, tasksFolder, type Task } from '../../store/tasks';
import { isInside } from '../../workspace/paths';
import type { LiveReview } from '../live-review';
import { storedPackets } from '../stored-packets';

export interface OpenTask extends Task {
  store: Store;
  folder: TaskFolder;
}

export function findTask(store: Store, id: string): OpenTask | undefined {
  const folder = new TaskFolder(store.home, id);
  const task = /^[\da-z]+$/.test(id) ? folder.read() : undefined;
  return task && { ...task, store, folder };
}

export function requireTask(store: Store, id: string): OpenTask {
  const task = findTask(store, id);
  if (task) return task;
  throw new SignoffError(
    'not-found',
    `There is no task "${id}". Run \`signoff plan list\` for the ids.`,
  );
}

/** The newest first. */
export function listTasks(store: Store): OpenTask[] {
  return listNames(tasksFolder(store.home))
    .flatMap((id) => findTask(store, id) ?? [])
    .sort((a, b) => b.createdAt - a.createdAt);
}

/** The verdict that locked the plan. What the review goes on to, such as the changes, is no longer the task's. */
export function approvalOf({ decisions }: Review): Decision | undefined {
  return decisions.find(({ verdict, focus }) => verdict === 'approved' && focus === 'documents');
}

export function statusOf(
  open: OpenTask,
  review = open.store.journal(open.folder.id).review,
): TaskStatus {
  const { store, folder, task, root, drafters, createdAt } = open;
  const ifThere = (file: string): string | undefined => (fs.existsSync(file) ? file : undefined);
  const turns = folder.turns().map(({ notes }, index) => ({
    turn: index + 1,
    isFinished: notes !== undefined,
    notes: notes ?? [],
    steps: folder.steps(index + 1).map(({ stage, label, agent, ms, usage, error }) => ({
      ...{ stage, label, agent, ms, usage, error },
      file: ifThere(folder.stepFile(index + 1, { stage, label }, 'md')),
      log: ifThere(folder.stepFile(index + 1, { stage, label }, 'log')),
    })),
  }));
  const pending = store.presence.tasks().includes(folder.id) ? 'drafting' : 'unfinished';
  const going = turns.every(({ isFinished }) => isFinished) ? 'in-review' : pending;
  return {
    ...{ id: folder.id, task, root, createdAt, turns },
    state: approvalOf(review) ? 'approved' : going,
    agents: drafters.map(({ name }) => name),
    plan: ifThere(folder.planFile),
  };
}

/**
 * The tasks of these folders whose process ended in the middle of a turn, as at a reload, and so
 * told nobody. Each is returned once.
 */
export function takeInterrupted(store: Store, folders: string[]): OpenTask[] {
  return begunTasks(store.home)
    .flatMap((id) => findTask(store, id) ?? [])
    .filter(({ root }) =>
      folders.some((folder) => isInside(folder, root) || isInside(root, folder)),
    )
    .filter((task) => statusOf(task).state === 'unfinished' && task.folder.noteEnded());
}

/** The plan as it was approved, then `earlier`, and then the notes and answers that came with the approval. */
export function approvedText(live: LiveReview, earlier?: string): string | undefined {
  const approval = approvalOf(live.review);
  const plan =
    approval && live.textOf(approval.revisions[live.review.documents[0]?.file ?? ''] ?? '');
  const notes = [earlier, approval?.hasFeedback && storedPackets(live.store, [approval])].filter(
    Boolean,
  );
  if (plan === undefined || notes.length === 0) return plan;
  return `${plan.trimEnd()}\n\n---\n\n${notes.join('\n')}`;
}

export function draftingView(live: LiveReview): DraftingView | undefined {
  const task = findTask(live.store, live.review.id);
  if (!task) return undefined;
  const { state, turns } = statusOf(task, live.review);
  const [finished, approved] = [turns.findLast(({ isFinished }) => isFinished), approvedText(live)];
  const pending = turns.find(({ isFinished }) => !isFinished);
  const shown = state === 'unfinished' ? pending : finished;
  const writers = finished?.steps.flatMap(({ agent, stage, error }) =>
    stage === 'review' || error ? [] : agent,
  );
  const names = new Intl.ListFormat('en').format(new Set(writers));
  return {
    state,
    turn: pending?.turn ?? turns.length,
    credit: finished ? `${names} · ${costWords([finished])}` : '',
    problems: shown && state !== 'drafting' && state !== 'approved' ? problemsOf(shown) : [],
    approvedIn: approvalOf(live.review)?.round,
    tokens: approved === undefined ? undefined : tokensIn(Buffer.byteLength(approved)),
  };
}
