import {
  findTask,
  listTasks,
  requireTask,
  statusOf,
  type OpenTask,
} from '../../app/drafting/status';
import { cleanTask } from '../../app/drafting/tasks';
import { workspaceRoot } from '../../app/open';
import { unifiedDiff } from '../../core/diff';
import { costOf, costWords, STAGE_WORDS, STAGES, type TaskStatus } from '../../core/drafting/model';
import { SignoffError } from '../../core/errors';
import { countOf, oneLine, truncated } from '../../core/text/words';
import { usageWords } from '../../core/usage';
import { readIfPresent } from '../../store/files';
import type { Store } from '../../store/store';
import { isInside } from '../../workspace/paths';
import { printJson, printText, usageError, type Invocation } from '../command';

/** The one with this id, else the newest of this folder. */
export function meantTask(store: Store, id: string | undefined): OpenTask {
  if (id !== undefined) return requireTask(store, id);
  const root = workspaceRoot(store, process.cwd());
  const task = listTasks(store).find((known) => isInside(known.root, root));
  if (task) return task;
  throw new SignoffError(
    'not-found',
    `${root} has no task. Start one with \`signoff plan "<task>"\`.`,
  );
}

function atMost(count: number, { args }: Invocation): void {
  if (args.length > count)
    throw usageError(
      'plan',
      `"${args[count]}" is one argument too many. Put a task's words in quotes.`,
    );
}

const headingOf = ({ id, state, turns, task }: TaskStatus): string =>
  `${id}  ${state}, turn ${turns.length}  ${truncated(oneLine(task), 80)}`;

function status(invocation: Invocation): void {
  atMost(1, invocation);
  const known = statusOf(meantTask(invocation.store, invocation.args[0]));
  if (invocation.flag('json')) return printJson({ ...known, ...costOf(known.turns) });
  const turns = known.turns.flatMap((turn) => [
    `\nTurn ${turn.turn}: ${turn.isFinished ? costWords([turn]) : 'not finished'}`,
    ...turn.steps.flatMap(({ stage, label, agent, ms, usage, error, file, log }) => [
      `  ${STAGE_WORDS[stage]} ${label}, ${agent}: ${error ?? usageWords(ms, usage)}`,
      ...[file, log].flatMap((path) => (path ? `    ${path}` : [])),
    ]),
    ...turn.notes.map((note) => `  ${note}`),
  ]);
  printText([headingOf(known), known.plan ?? [], turns].flat().join('\n'));
}

function list(invocation: Invocation): void {
  atMost(0, invocation);
  const all = listTasks(invocation.store).map((task) => statusOf(task));
  if (invocation.flag('json'))
    printJson(all.map(({ turns, ...rest }) => ({ ...rest, turn: turns.length })));
  else
    printText(
      all.map(headingOf).join('\n') ||
        'There are no tasks. Start one with `signoff plan "<task>"`.',
    );
}

/** "2" is the plan that turn ended on, and "2/draft-A" one of its steps. */
function sideText({ folder }: OpenTask, side: string): string {
  const [, turn, name, label = ''] = /^(\d+)(?:\/([a-z]+)-([a-z]+))?$/i.exec(side) ?? [];
  const stage = STAGES.find((known) => known === name?.toLowerCase());
  const text =
    name === undefined
      ? readIfPresent(folder.resultFile(Number(turn)))
      : stage && folder.textOf(Number(turn), { stage, label: label.toUpperCase() });
  if (text !== undefined) return text;
  throw new SignoffError(
    'not-found',
    `Task ${folder.id} has no "${side}". Run \`signoff plan status ${folder.id}\` for what it has.`,
  );
}

function diff(invocation: Invocation): void {
  atMost(3, invocation);
  const { store, args, flag } = invocation;
  const hasId =
    args.length === 3 ||
    findTask(store, args[0] ?? '') !== undefined ||
    !/^\d{1,4}(\/|$)/.test(args[0] ?? '0');
  const [task, sides] = [meantTask(store, hasId ? args[0] : undefined), args.slice(Number(hasId))];
  const last = task.folder.turns().findLastIndex(({ notes }) => notes !== undefined) + 1;
  if (sides.length === 0 && last < 2)
    throw usageError(
      'plan',
      'This task has no two turns to compare. Name two drafts, such as 1/draft-A 1/draft-B.',
    );
  const [from = String(last - 1), to = String(last)] = sides;
  const hunks = unifiedDiff(sideText(task, from), sideText(task, to));
  if (flag('json')) printJson({ id: task.folder.id, from, to, diff: hunks });
  else printText(hunks ? `--- ${from}\n+++ ${to}\n${hunks}` : 'They are the same.');
}

function clean(invocation: Invocation): void {
  atMost(1, invocation);
  const {
    store,
    args: [id],
    flag,
  } = invocation;
  const tasks =
    id === undefined
      ? listTasks(store).filter((task) => statusOf(task).state === 'approved')
      : [requireTask(store, id)];
  const removed = tasks.reduce((sum, task) => sum + cleanTask(task), 0);
  if (flag('json')) printJson({ ids: tasks.map(({ folder }) => folder.id), removed });
  else
    printText(
      `Removed ${countOf(removed, 'file')} of ${countOf(tasks.length, 'task')}. A task that has a plan keeps it and its review.`,
    );
}

export const TASK_COMMANDS = new Map(Object.entries({ status, list, diff, clean }));
