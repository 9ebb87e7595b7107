import fs from 'node:fs';
import { unifiedDiff } from '../../core/diff';
import { PLANNER } from '../../core/drafting/model';
import { SignoffError } from '../../core/errors';
import type { Requester } from '../../core/model';
import { fenced } from '../../core/packet';
import { replaceFile } from '../../store/files';
import type { Turn as StoredTurn } from '../../store/tasks';
import { canonicalPath } from '../../workspace/paths';
import { readTextFile } from '../../workspace/text-file';
import { taskFiles, tickedFiles, type TaskFile } from '../discover/chosen';
import { discover } from '../discover/discover';
import { Cancelled } from '../model/model';
import { openReview, requestReview } from '../open';
import { approvalOf, type OpenTask } from './status';
import type { RunOptions } from './steps';
import { Turn } from './turn';

export interface DraftOptions extends RunOptions {
  /** Where the plan is to open. It is asked when there is one, which may be many minutes later. */
  window: () => string | undefined;
  requester?: Requester;
  exclude?: string[];
}

export class AlreadyDrafting extends SignoffError {
  constructor() {
    super(
      'conflict',
      'This plan is being drafted already, in another window or terminal. Wait for that.',
    );
  }
}

/** Runs a task's unfinished turns, oldest first, and has each one's plan reviewed. An approval ends that. */
export async function runTurns(task: OpenTask, options: DraftOptions): Promise<void> {
  const { store, folder, root } = task;
  if (!fs.existsSync(root))
    throw new SignoffError(
      'not-found',
      `The task's folder ${root} is gone. Move it back, or start the task again where it is now.`,
    );
  const running = store.presence.announce({ type: 'drafting', task: folder.id });
  const [journal, approved] = [store.journal(folder.id), new AbortController()];
  const watcher = journal.watch(
    () => journal.refresh() && approvalOf(journal.review) && approved.abort(),
  );
  const signal = AbortSignal.any([approved.signal, options.signal ?? approved.signal]);
  try {
    if (store.presence.tasks().filter((id) => id === folder.id).length > 1)
      throw new AlreadyDrafting();
    await takeTurns(task, { ...options, signal });
  } catch (error) {
    if (!approved.signal.aborted) throw error;
  } finally {
    watcher.dispose();
    running.dispose();
  }
}

async function takeTurns(
  task: OpenTask,
  options: DraftOptions & { signal: AbortSignal },
): Promise<void> {
  const { folder } = task;
  folder.noteRunning();
  try {
    while (!isLocked(task)) {
      const number = folder.turns().findIndex(({ notes }) => notes === undefined) + 1;
      if (number === 0) return;
      await runTurn(task, number, options);
    }
  } finally {
    folder.noteEnded();
  }
}

async function runTurn(
  task: OpenTask,
  number: number,
  options: DraftOptions & { signal: AbortSignal },
): Promise<void> {
  const { folder } = task;
  const [known = {}, now] = [folder.turns()[number - 1], planNow(task)];
  const isBegun = folder.steps(number).some(({ error }) => error === undefined);
  const turn = isBegun ? known : { ...withEdit(known, known.base, now), base: now };
  folder.putTurn(number, turn);
  const { feedback, base = '' } = turn;
  const brief = {
    root: task.root,
    task: task.task,
    files: await filesFor(task, options),
    revising: feedback === undefined ? undefined : { feedback, plan: base },
  };
  const result = await new Turn(task, number, brief, options).run();
  replaceFile(folder.resultFile(number), result.plan);
  if (!isLocked(task)) {
    keepEdit(task, number, turn.base, result.plan);
    publish(task, result.plan, options);
  }
  folder.putTurn(number, { ...turn, notes: result.notes });
}

function withEdit(
  turn: StoredTurn,
  before: string | undefined,
  after: string | undefined,
): StoredTurn {
  const diff = before === undefined || after === undefined ? '' : unifiedDiff(before, after);
  if (!diff || turn.feedback === undefined || turn.feedback.includes(diff)) return turn;
  return {
    ...turn,
    feedback: `${turn.feedback}\n## Edits I made meanwhile\n\n${fenced(diff, 'diff')}\n`,
  };
}

/** Puts back a plan's file that was deleted. */
export function restorePlan(task: OpenTask): void {
  const text = fs.existsSync(task.folder.planFile) ? undefined : planNow(task);
  if (text !== undefined) replaceFile(task.folder.planFile, text, { durable: true });
}

const isLocked = ({ store, folder }: OpenTask): boolean =>
  approvalOf(store.journal(folder.id).review) !== undefined;

/** The file's text or, if it is gone or unreadable, the last that was stored. */
function planNow({ store, folder }: OpenTask): string | undefined {
  try {
    return readTextFile(folder.planFile, 'The plan').text;
  } catch {
    const [document] = store.journal(folder.id).review.documents;
    return document && store.blobs.text(document.revision);
  }
}

/** Those that the person chose or, if they made no search, those that one with no model finds. */
async function filesFor(
  open: OpenTask,
  options: DraftOptions & { signal: AbortSignal },
): Promise<TaskFile[]> {
  const { store, root, task, sources } = open;
  const { signal, mayRunGit = true, exclude = [], onProgress } = options;
  if (sources) return [];
  if (!taskFiles(store, open)) {
    onProgress?.('Finding the files that matter');
    await discover(store, { root, task, signal, mayRunGit, exclude });
  }
  return tickedFiles(store, open, { signal, mayRunGit, exclude }).catch((error: unknown) => {
    throw signal.aborted ? new Cancelled() : error;
  });
}

/** What the person did to the file during a turn goes to the turn that waits, or else into their next feedback. */
function keepEdit(task: OpenTask, number: number, base: string | undefined, plan: string): void {
  const { store, folder } = task;
  const [now, next] = [planNow(task), folder.turns()[number]];
  if (base === undefined || now === undefined || now === base || now === plan) return;
  if (next) return folder.putTurn(number + 1, withEdit(next, base, now));
  const edit = { before: store.blobs.putText(base), after: store.blobs.putText(now) };
  store
    .journal(folder.id)
    .append(() => [{ type: 'document-edited', file: canonicalPath(folder.planFile), ...edit }]);
}

function publish({ store, folder, root }: OpenTask, plan: string, options: DraftOptions): void {
  const file = canonicalPath(folder.planFile);
  replaceFile(file, plan, { durable: true });
  store.assignSubject(file, folder.id);
  const requester = { pids: [], ...options.requester, name: PLANNER };
  requestReview(openReview(store, [file], root), { requester, window: options.window() });
}
