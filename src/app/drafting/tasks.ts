import { randomInt } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { holdsSecret, isSecretPath } from '../../core/discover/skipped';
import type { Drafter } from '../../core/drafting/model';
import { SignoffError } from '../../core/errors';
import { hashOf } from '../../store/blobs';
import { replaceFile, unlessMissing } from '../../store/files';
import { taskKey } from '../../store/searches';
import type { Store } from '../../store/store';
import { TaskFolder, type Task } from '../../store/tasks';
import { checkTask } from '../discover/discover';
import type { LiveReview } from '../live-review';
import type { Model } from '../model/model';
import { earlierAnswers } from './earlier-answers';
import { approvalOf, approvedText, findTask, requireTask, statusOf, type OpenTask } from './status';

const MOST_DRAFTERS = 8;
const READ_ONLY = 0o400;

function checkCount(models: Model[]): void {
  if (models.length > MOST_DRAFTERS)
    throw new SignoffError(
      'limit',
      `${models.length} agents are too many. The limit is ${MOST_DRAFTERS}.`,
    );
}

/** In the given order, which is that of who merges. A label says nothing of that order. */
function labelled(models: Model[]): Drafter[] {
  checkCount(models);
  const labels = models.map((_model, index) => String.fromCharCode(65 + index));
  return models.map(({ id, name }) => ({
    id,
    name,
    label: labels.splice(randomInt(labels.length), 1).join(),
  }));
}

/** Starts a task, or goes on with the one that has these words and is not approved yet. */
export function openTask(
  store: Store,
  wish: Pick<Task, 'root' | 'task' | 'sources'>,
  models: Model[],
): OpenTask {
  checkTask(wish.task);
  const secret = wish.sources?.find(({ name, text }) => isSecretPath(name) || holdsSecret(text));
  if (secret)
    throw new SignoffError(
      'bad-input',
      `${secret.name} seems to hold secrets, and is shown to no model. Leave it out.`,
    );
  if (wish.sources && wish.sources.length < 2)
    throw new SignoffError('usage', 'A merge needs two or more plans. Name more.');
  const key = JSON.stringify([taskKey(wish.root, wish.task), wish.sources]);
  for (let attempt = 0; ; attempt++) {
    const id = hashOf(`${key} ${attempt}`).slice(0, 10);
    const known = findTask(store, id);
    if (known && statusOf(known).state !== 'approved') return known;
    if (known ?? store.summary(id)) continue;
    new TaskFolder(store.home, id).write({
      v: 1,
      ...wish,
      drafters: labelled(models),
      createdAt: Date.now(),
    });
    return requireTask(store, id);
  }
}

/** Has other agents go on with a task. Those that stay keep their drafts and conversations. */
export function withDrafters(open: OpenTask, models: Model[]): OpenTask {
  const { folder, drafters, v, root, task, sources, createdAt } = open;
  checkCount(models);
  const left = [...drafters];
  const taken = new Set([...drafters, ...folder.allSteps()].map(({ label }) => label));
  const next = models.map(({ id, name }) => {
    const at = left.findIndex((known) => known.id === id);
    let label = at < 0 ? undefined : left.splice(at, 1)[0]?.label;
    for (let count = 0; label === undefined; count++) {
      const free = String.fromCharCode(65 + (count % 26)).repeat(1 + count / 26);
      if (!taken.has(free)) taken.add((label = free));
    }
    return { id, name, label };
  });
  folder.write({ v, root, task, sources, createdAt, drafters: next });
  return { ...open, drafters: next };
}

/** Makes an approved plan read-only. Returns a file that holds it with its notes, for an agent to read. */
export function lockPlan(live: LiveReview): { file: string; text: string } {
  const { folder } = requireTask(live.store, live.review.id);
  const approval = approvalOf(live.review);
  const text = approval && approvedText(live, earlierAnswers(live, approval));
  const file = path.join(folder.path, 'approved', 'plan.md');
  if (text === undefined)
    throw new SignoffError('conflict', 'The plan has not been approved. Approve it first.');
  unlessMissing(() => fs.chmodSync(folder.planFile, READ_ONLY));
  replaceFile(file, text, { mode: READ_ONLY });
  return { file, text };
}

/** Removes the drafts and logs of finished turns, or all of a task that never had a plan. Returns how many files went. */
export function cleanTask(task: OpenTask): number {
  const { state, turns, plan } = statusOf(task);
  if (state === 'drafting')
    throw new SignoffError(
      'conflict',
      `Task ${task.folder.id} is being drafted. Cancel that first.`,
    );
  const files = turns
    .filter(({ isFinished }) => isFinished || state === 'approved' || plan === undefined)
    .flatMap(({ steps }) => steps.flatMap(({ file, log }) => [file ?? [], log ?? []].flat()));
  for (const file of files) fs.rmSync(file, { force: true });
  if (!task.store.summary(task.folder.id))
    fs.rmSync(task.folder.path, { recursive: true, force: true });
  return files.length;
}
