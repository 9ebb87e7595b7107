import type { Caller } from '../app/calls/caller';
import type { Opened } from '../app/calls/subjects';
import { askAndWait, askForReview, type Wait } from '../app/calls/verdicts';
import { resultsJson } from '../app/checklist/results';
import type { LiveReview } from '../app/live-review';
import { answersJson } from '../app/pages/agent';
import { storedPackets } from '../app/stored-packets';
import { isRefusal, REFUSALS, type NoVerdict } from '../app/wait';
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
  browser: { help: 'Show it in a browser. Needs no VS Code.' },
  json: JSON_OPTION,
};

export const ASK_OPTIONS: Record<string, Option> = {
  'no-wait': { help: "Print the review's id and return. Needs no open window." },
  ...WAIT_OPTIONS,
};

export interface WaitOptions {
  json: boolean;
  noWait: boolean;
  browser: boolean;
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
    browser: invocation.flag('browser'),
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

/** Runs `ask` with the place to review in that the options choose. `open` brings that place up. */
export async function inPlace<Result>(
  caller: Caller,
  live: LiveReview,
  { browser, noWait }: WaitOptions,
  ask: (caller: Caller, open?: () => void) => Promise<Result>,
): Promise<Result> {
  if (!browser) return ask(caller);
  const { inBrowser } = await import('./in-browser');
  return inBrowser(caller, { review: live.review.id, willWait: !noWait }, ask);
}

/** Runs a wait that prints its verdict, or else why there is none. */
export function printingWait(
  caller: Caller,
  live: LiveReview,
  options: WaitOptions,
  run: (caller: Caller, wait: Wait) => Promise<NoVerdict | undefined>,
): Promise<ExitCode> {
  const { id } = live.review;
  const { json, timeoutMs, browser } = options;
  const again = `\`signoff wait ${id}${browser ? ' --browser' : ''}\``;
  return inPlace(caller, live, options, async (placed, open) => {
    const reason = await run(placed, {
      timeoutMs,
      onWaiting(): void {
        open?.();
        warn(`Waiting for review ${id}. If this is cut short, run ${again}.`);
      },
      take: (decisions, from) => printVerdicts(from, decisions, json),
    });
    if (!reason) return EXIT.done;
    if (json) printJson({ id, round: nextRound(live.review), verdict: null });
    if (isRefusal(reason)) warn(REFUSALS[reason]);
    else if (reason === 'timed-out')
      warn(`No verdict came in time. The review is kept: run ${again} to go on waiting.`);
    else
      warn(
        `No VS Code window with Signoff is open to review in. The review is kept: open one, then run ${again}. With --browser it needs none.`,
      );
    return EXIT.noVerdict;
  });
}

export function askAndPrint(
  caller: Caller,
  opened: Opened,
  options: WaitOptions,
): Promise<ExitCode> {
  const { live } = opened;
  warnOfNotices(live);
  if (!options.noWait)
    return printingWait(caller, live, options, (placed, wait) => askAndWait(placed, opened, wait));
  return inPlace(caller, live, options, (placed, open) => {
    const { id } = live.review;
    if (askForReview(placed, opened) === 'replaced') {
      if (options.json) printJson({ id, round: nextRound(live.review), verdict: null });
      warn(REFUSALS.replaced);
      return Promise.resolve(EXIT.noVerdict);
    }
    open?.();
    const { round, verdict } = currentRound(live.review);
    if (options.json) printJson({ id, round, verdict });
    else printText(`Review ${id}, round ${round}. Run \`signoff wait ${id}\` for the verdict.`);
    return Promise.resolve(EXIT.done);
  });
}
