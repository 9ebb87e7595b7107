import { randomInt } from 'node:crypto';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { commandCaller } from '../../app/calls/caller';
import { collectVerdict } from '../../app/calls/verdicts';
import { recordDelivery } from '../../app/deliver';
import { AlreadyDrafting, restorePlan, runTurns } from '../../app/drafting/run';
import { approvalOf, findTask, statusOf, type OpenTask } from '../../app/drafting/status';
import { DRAFT_TIMEOUT_MS } from '../../app/drafting/steps';
import { lockPlan, openTask, withDrafters } from '../../app/drafting/tasks';
import { LiveReview } from '../../app/live-review';
import { agentModels } from '../../app/model/agent-model';
import { chooseModel } from '../../app/model/choose';
import type { Model } from '../../app/model/model';
import { reviewingWindow, windowFor, workspaceRoot } from '../../app/open';
import { storedPackets } from '../../app/stored-packets';
import { costWords, PLANNER, problemsOf } from '../../core/drafting/model';
import { currentRound, undeliveredDecisions, type Decision } from '../../core/model';
import { tokensIn, tokenWords } from '../../core/text/tokens';
import { withoutControls } from '../../core/text/words';
import {
  EXIT,
  listIn,
  printJson,
  printText,
  showProgress,
  usageError,
  type Command,
  type ExitCode,
  type Invocation,
} from '../command';
import { readDocument } from '../input';
import { interruptible } from '../interrupt';
import { warn } from '../streams';
import { ASK_OPTIONS, durationOf, inPlace, waitOptions } from '../waiting';
import { taskIn } from './discover';
import { meantTask, TASK_COMMANDS } from './plan-tasks';

/** With none named, two: more would multiply the cost unasked. */
const USUAL_DRAFTERS = 2;

function draftersIn({ store, value }: Invocation): Model[] {
  const models = agentModels();
  const choose = (id?: string): Model => chooseModel(models, id, { inVsCode: false });
  const named = listIn(value('agents')).map((id) => choose(id.toLowerCase()));
  if (named.length > 0) return named;
  // The setting may also name VS Code's own models, which only a window can ask.
  const configured = reviewingWindow(store, process.cwd())?.drafters ?? [];
  const usable = configured.flatMap((id) => models.find((model) => model.id === id) ?? []);
  return usable.length > 0 ? usable : [choose(), ...models.slice(1, USUAL_DRAFTERS)];
}

/** A slip in a command's name must not be taken for a task, and paid for. */
function refuseSlips({ store, args }: Invocation): void {
  const names = ['continue', ...TASK_COMMANDS.keys()];
  const [first = ''] = args;
  const lettersOf = (word: string): string => [...new Set(word.toLowerCase())].sort().join('');
  const isNear = (name: string): boolean =>
    lettersOf(name) === lettersOf(first) || (first.length > 2 && name.startsWith(first));
  if ((args.length === 1 && names.some(isNear)) || args.some((word) => findTask(store, word)))
    throw usageError(
      'plan',
      `"${args.join(' ')}" is no task. The commands are ${names.join(', ')}.`,
    );
}

function taskFor(invocation: Invocation): OpenTask {
  const { store, args, value, flag } = invocation;
  const started = (): OpenTask => {
    refuseSlips(invocation);
    const sources = listIn(value('merge')).map((name) => ({
      name: path.basename(name),
      text: readDocument(name),
    }));
    const wish = {
      root: workspaceRoot(store, process.cwd()),
      task: taskIn(args),
      sources: flag('merge') ? sources : undefined,
    };
    return openTask(store, wish, draftersIn(invocation));
  };
  const task = args[0] === 'continue' && args.length <= 2 ? meantTask(store, args[1]) : started();
  restorePlan(task);
  const isOthers = flag('agents') && statusOf(task).state !== 'drafting';
  return isOthers ? withDrafters(task, draftersIn(invocation)) : task;
}

/** `text` is what to print in place of where the plan is. */
function printState(task: OpenTask, json: boolean, text?: string): void {
  const live = LiveReview.load(task.store, task.folder.id);
  const { id, turns, plan: file } = statusOf(task, live.review);
  const approval = approvalOf(live.review);
  const locked = approval && lockPlan(live);
  const tokens = locked && tokensIn(Buffer.byteLength(locked.text));
  const { round, verdict } = approval ?? currentRound(live.review);
  const where = `Plan ${id}, round ${round}, is at ${file}. Run \`signoff plan continue ${id}\` for the verdict.`;
  if (json)
    printJson({
      id,
      round,
      verdict,
      turn: turns.length,
      path: locked?.file ?? file,
      plan: locked?.text,
      tokens,
    });
  else printText(locked?.text ?? text ?? where);
  if (locked)
    warn(
      `The plan is approved and locked, at ${locked.file}. It is about ${tokenWords(tokens ?? 0)}.`,
    );
}

async function draft(task: OpenTask, invocation: Invocation): Promise<void> {
  const { store, root, folder } = task;
  const isDue = (): boolean => ['unfinished', 'drafting'].includes(statusOf(task).state);
  if (!isDue()) return;
  warn(
    `Drafting plan ${folder.id}. If this is cut short, run \`signoff plan continue ${folder.id}\`.`,
  );
  const run = (signal: AbortSignal): Promise<void> =>
    runTurns(task, {
      signal,
      models: agentModels(),
      timeoutMs: durationOf('plan', invocation, 'agent-timeout'),
      exclude: reviewingWindow(store, root)?.unsearched,
      requester: commandCaller(store, warn).requester,
      window: () => windowFor(store, root),
      onProgress: showProgress,
    });
  while (isDue()) {
    try {
      await interruptible(run);
    } catch (error) {
      if (!(error instanceof AlreadyDrafting) || invocation.flag('no-wait')) throw error;
      showProgress('Another window or terminal is drafting it. Waiting');
      // At random, as two that began together have both stood back.
      do await sleep(randomInt(200, 1000));
      while (statusOf(task).state === 'drafting');
    }
  }
  const turn = statusOf(task).turns.at(-1);
  if (turn)
    warn(
      withoutControls([...problemsOf(turn), `Turn ${turn.turn}: ${costWords([turn])}`].join('\n')),
    );
}

/** Drafts, waits for the verdict, and drafts again, until the plan is approved. */
async function draftUntilApproved(invocation: Invocation): Promise<ExitCode> {
  const options = waitOptions('plan', invocation);
  const { json, noWait, timeoutMs } = options;
  durationOf('plan', invocation, 'agent-timeout');
  const task = taskFor(invocation);
  const { store, folder } = task;
  const own = commandCaller(store, warn);
  const caller = { ...own, requester: { ...own.requester, name: PLANNER }, isPlanner: true };
  for (;;) {
    await draft(task, invocation);
    const live = LiveReview.load(store, folder.id);
    const [approval, undelivered] = [approvalOf(live.review), undeliveredDecisions(live.review)];
    if (approval ?? (noWait && undelivered.length === 0)) {
      printState(task, json);
      const given = undelivered.filter((decision) => decision === approval);
      recordDelivery(live, given, { route: 'caller', outcome: 'delivered', detail: PLANNER });
      return EXIT.done;
    }

    let verdict: Decision['verdict'] | undefined;
    const reason = await inPlace(caller, live, options, (placed, open) =>
      collectVerdict(placed, live, {
        timeoutMs,
        onWaiting() {
          open?.();
          warn(`Waiting for review ${folder.id}.`);
        },
        take(decisions) {
          const [last, packet] = [decisions.at(-1), storedPackets(store, decisions)];
          verdict = last?.verdict;
          if (verdict === 'changes-requested')
            folder.addTurn({ round: last?.round, feedback: packet });
          else printState(task, json, packet);
        },
      }),
    );
    if (reason) {
      printState(task, json);
      warn(
        reason === 'no-window'
          ? 'No VS Code window with Signoff is open to review in. The plan is kept.'
          : 'No verdict came in time. The plan is kept.',
      );
      return EXIT.noVerdict;
    }
    if (verdict !== 'changes-requested') return EXIT.done;
  }
}

export const plan: Command = {
  name: 'plan',
  usage: '<task or -> | continue | status | list | diff | clean',
  arity: [1, Infinity],
  summary:
    'Have agents draft a plan together, open it for review, and revise it until it is approved.',
  details: `The agents run read-only. It prints the approved plan with your notes. The same words go on with
the same task. With no id, these mean the newest task of this folder:
  continue [id]         Finishes a turn that was cut short, or takes the next feedback.
  status [id]           Shows each draft and log, with its time, tokens and cost.
  list                  Lists the tasks.
  diff [id] [FROM TO]   Compares the last two turns. A side is a turn, or a draft: 1, 2/draft-A.
  clean [id]            Removes drafts and logs: with no id, those of every approved plan.`,
  options: {
    agents: {
      value: 'AGENTS',
      isList: true,
      help: 'With commas between them. The first one merges. The default is the setting, else two on the PATH.',
    },
    merge: {
      value: 'FILES',
      isList: true,
      help: 'Merge these plans, with the task as the instruction.',
    },
    'agent-timeout': {
      value: 'S',
      help: `For each reply. The default is ${DRAFT_TIMEOUT_MS / 1000}.`,
    },
    ...ASK_OPTIONS,
    'no-wait': { help: 'Return once there is a plan. Needs no open window.' },
  },

  run(invocation): ExitCode | Promise<ExitCode> {
    const [first = '', ...rest] = invocation.args;
    const command = TASK_COMMANDS.get(first);
    if (!command) return draftUntilApproved(invocation);
    command({ ...invocation, args: rest });
    return EXIT.done;
  },
};
