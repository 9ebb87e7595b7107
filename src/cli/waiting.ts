import type { Caller } from '../app/calls/caller';
import type { Opened } from '../app/calls/subjects';
import { askAndWait, askForReview, type Wait } from '../app/calls/verdicts';
import { resultsJson } from '../app/checklist/results';
import type { LiveReview } from '../app/live-review';
import { answersJson } from '../app/pages/agent';
import { storedPackets } from '../app/stored-packets';
import type { NoVerdict } from '../app/wait';
import { currentRound, nextRound, type Decision } from '../core/model';
import {
  EXIT,
  JSON_OPTION,
  printJson,
  printText,
  usageError,
  type ExitCode,
  type Invocation,
  type Option,
} from './command';
import { warnOfNotices } from './notices';
import { warn } from './streams';

export const WAIT_OPTIONS: Record<string, Option> = {
  timeout: { value: 'S', help: 'Stop waiting after S seconds. The review is kept.' },
  json: JSON_OPTION,
};

export const ASK_OPTIONS: Record<string, Option> = {
  'no-wait': { help: "Print the review's id and return. Needs no open window." },
  ...WAIT_OPTIONS,
};

export interface WaitOptions {
  json: boolean;
  noWait: boolean;
  timeoutMs?: number;
}

/** An option that is given in seconds, in milliseconds. */
export function durationOf(
  command: string,
  { value }: Invocation,
  name: string,
): number | undefined {
  const given = value(name);
  if (given === undefined) return undefined;
  if (/^(\d+\.?\d*|\.\d+)$/.test(given)) return Number(given) * 1000;
  throw usageError(command, `--${name} takes a number of seconds, not "${given}".`);
}

export function waitOptions(command: string, invocation: Invocation): WaitOptions {
  return {
    json: invocation.flag('json'),
    noWait: invocation.flag('no-wait'),
    timeoutMs: durationOf(command, invocation, 'timeout'),
  };
}

function printVerdicts(live: LiveReview, decisions: Decision[], json: boolean): void {
  const packet = storedPackets(live.store, decisions);
  if (!json) return printText(packet);
  const last = decisions.at(-1);
  const checklist = last?.verdict === 'dismissed' ? undefined : last?.checklist;
  printJson({
    id: live.review.id,
    round: last?.round,
    verdict: last?.verdict,
    packet,
    checklist: checklist && resultsJson(live, checklist),
    answers: answersJson(live, decisions),
  });
}

/** Runs a wait that prints its verdict, or else why there is none. */
export async function printingWait(
  live: LiveReview,
  { json, timeoutMs }: WaitOptions,
  run: (wait: Wait) => Promise<NoVerdict | undefined>,
): Promise<ExitCode> {
  const { id } = live.review;
  const reason = await run({
    timeoutMs,
    onWaiting: () =>
      warn(
        `Waiting for review ${id} in VS Code. If this is cut short, run \`signoff wait ${id}\`.`,
      ),
    take: (decisions) => printVerdicts(live, decisions, json),
  });
  if (!reason) return EXIT.done;
  if (json) printJson({ id, round: nextRound(live.review), verdict: null });
  warn(
    reason === 'timed-out'
      ? `No verdict came in time. The review is kept: run \`signoff wait ${id}\` to go on waiting.`
      : `No VS Code window with Signoff is open to review in. The review is kept: open one, then run \`signoff wait ${id}\`.`,
  );
  return EXIT.noVerdict;
}

export async function askAndPrint(
  caller: Caller,
  opened: Opened,
  options: WaitOptions,
): Promise<ExitCode> {
  const { live } = opened;
  warnOfNotices(live);
  if (!options.noWait)
    return printingWait(live, options, (wait) => askAndWait(caller, opened, wait));
  askForReview(caller, opened);
  const { id } = live.review;
  const { round, verdict } = currentRound(live.review);
  if (options.json) printJson({ id, round, verdict });
  else printText(`Review ${id}, round ${round}. Run \`signoff wait ${id}\` for the verdict.`);
  return EXIT.done;
}
