import { PLANNER } from '../../core/drafting/model';
import { SignoffError } from '../../core/errors';
import type { Requester } from '../../core/model';
import { toLf } from '../../core/text/line-ends';
import { replaceFile } from '../../store/files';
import { canonicalPath } from '../../workspace/paths';
import { readTextFile } from '../../workspace/text-file';
import { taskFiles, type TaskFile } from '../discover/chosen';
import { discover } from '../discover/discover';
import { openReview, requestReview } from '../open';
import { approvalOf, type OpenTask } from './status';
import type { RunOptions } from './steps';
import { Turn, type Result } from './turn';

export interface DraftOptions extends RunOptions {
  /** Where the plan is to open. It is asked when there is one, which may be many minutes later. */
  window: () => string | undefined;
  requester?: Requester;
  exclude?: string[];
}

/** Runs a task's unfinished turns, oldest first, and has each one's plan reviewed. */
export async function runTurns(task: OpenTask, options: DraftOptions): Promise<void> {
  const { store, folder } = task;
  const running = store.presence.announce({ type: 'drafting', task: folder.id });
  try {
    if (store.presence.tasks().filter((id) => id === folder.id).length > 1)
      throw new SignoffError(
        'conflict',
        'This plan is being drafted already, in another window or terminal. Wait for that.',
      );
    for (;;) {
      const turns = folder.turns();
      const number = turns.findIndex(({ notes }) => notes === undefined) + 1;
      const known = turns[number - 1];
      if (!known || isLocked(task)) return;
      const turn = { ...known, base: known.base ?? planNow(task) };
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
      if (!isLocked(task)) publish(task, result, turn.base, options);
      folder.putTurn(number, { ...turn, notes: result.notes });
    }
  } finally {
    running.dispose();
  }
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
  { signal, mayRunGit, exclude, onProgress }: DraftOptions,
): Promise<TaskFile[]> {
  const { store, root, task, sources } = open;
  if (sources) return [];
  if (!taskFiles(store, open)) {
    onProgress?.('Finding the files that matter');
    await discover(store, { root, task, signal, mayRunGit, exclude });
  }
  return (taskFiles(store, open) ?? []).filter(({ isTicked }) => isTicked);
}

/** What the person did to the file while the agents worked goes into their next feedback. */
function publish(
  task: OpenTask,
  { plan }: Result,
  base: string | undefined,
  options: DraftOptions,
): void {
  const { store, folder, root } = task;
  const [file, now] = [canonicalPath(folder.planFile), planNow(task)];
  if (base !== undefined && now !== undefined && now !== base && now !== toLf(plan)) {
    const edit = { before: store.blobs.putText(base), after: store.blobs.putText(now) };
    store.journal(folder.id).append(() => [{ type: 'document-edited', file, ...edit }]);
  }
  replaceFile(file, plan, { durable: true });
  store.assignSubject(file, folder.id);
  const requester = { pids: [], ...options.requester, name: PLANNER };
  requestReview(openReview(store, [file], root), { requester, window: options.window() });
}
