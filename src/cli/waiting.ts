import { callingAgent } from '../agents/agents';
import { callingSession } from '../app/changes/caller';
import { resultsJson } from '../app/checklist/results';
import { recordDelivery } from '../app/deliver';
import type { LiveReview } from '../app/live-review';
import { requestReview, windowFor } from '../app/open';
import { answersJson } from '../app/pages/agent';
import { storedPackets } from '../app/stored-packets';
import { waitForVerdict, type NoVerdict } from '../app/wait';
import { currentRound, nextRound, type Decision, type Focus, type Requester } from '../core/model';
import type { Store } from '../store/store';
import { ancestorPids } from '../workspace/processes';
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

export interface Opened {
  live: LiveReview;
  /** The verdicts that already answer the request. */
  standing: Decision[];
}

export interface WaitOptions {
  json: boolean;
  timeoutMs?: number;
}

export function waitOptions(command: string, invocation: Invocation): WaitOptions {
  const timeout = invocation.value('timeout');
  if (timeout !== undefined && !/^(\d+\.?\d*|\.\d+)$/.test(timeout)) {
    throw usageError(command, `--timeout takes a number of seconds, not "${timeout}".`);
  }
  return {
    json: invocation.flag('json'),
    timeoutMs: timeout === undefined ? undefined : Number(timeout) * 1000,
  };
}

function callerName(): string {
  return callingAgent()?.name ?? 'the agent';
}

export function thisRequester(store: Store): Requester {
  const pids = ancestorPids();
  return { name: callerName(), agent: callingAgent()?.id, ...callingSession(store, pids), pids };
}

/** Prints verdicts, and only then records them as delivered. */
export function handOver(live: LiveReview, decisions: Decision[], { json }: WaitOptions): ExitCode {
  const packet = storedPackets(live.store, decisions);
  const last = decisions.at(-1);
  const isTold = json && last?.verdict !== 'dismissed';
  const checklist = isTold && last?.checklist ? resultsJson(live, last.checklist) : undefined;
  if (json)
    printJson({
      id: live.review.id,
      round: last?.round,
      verdict: last?.verdict,
      packet,
      checklist,
      answers: answersJson(live, decisions),
    });
  else printText(packet);
  recordDelivery(live, decisions, { route: 'caller', outcome: 'delivered', detail: callerName() });
  return EXIT.done;
}

export function noVerdict(live: LiveReview, reason: NoVerdict, { json }: WaitOptions): ExitCode {
  const { id } = live.review;
  if (json) printJson({ id, round: nextRound(live.review), verdict: null });
  warn(
    reason === 'timed-out'
      ? `No verdict came in time. The review is kept: run \`signoff wait ${id}\` to go on waiting.`
      : `No VS Code window with Signoff is open to review in. The review is kept: open one, then run \`signoff wait ${id}\`.`,
  );
  return EXIT.noVerdict;
}

/** Asks for a verdict on one of a review's subjects, unless one stands, and hands it over. */
export async function askAndWait(
  { live, standing }: Opened,
  subject: Focus,
  { store, flag }: Invocation,
  options: WaitOptions,
): Promise<ExitCode> {
  warnOfNotices(live);
  const window = windowFor(store, process.cwd());
  const request = (): void =>
    requestReview(live, { requester: thisRequester(store), window, subject });

  if (flag('no-wait')) {
    if (standing.length === 0) request();
    const { id } = live.review;
    const { round, verdict } = currentRound(live.review);
    if (options.json) printJson({ id, round, verdict });
    else printText(`Review ${id}, round ${round}. Run \`signoff wait ${id}\` for the verdict.`);
    return EXIT.done;
  }
  if (standing.length > 0) return handOver(live, standing, options);
  if (window !== undefined) return waitAndHandOver(live, options, request);
  request();
  return noVerdict(live, 'no-window', options);
}

export async function waitAndHandOver(
  live: LiveReview,
  options: WaitOptions,
  onWaiting: () => void,
): Promise<ExitCode> {
  const { id } = live.review;
  const result = await waitForVerdict(live, {
    name: callerName(),
    modes: [],
    round: nextRound(live.review),
    timeoutMs: options.timeoutMs,
    onWaiting(): void {
      onWaiting();
      warn(
        `Waiting for review ${id} in VS Code. If this is cut short, run \`signoff wait ${id}\`.`,
      );
    },
    onVerdict: (decision) => void handOver(live, [decision], options),
  });
  return result ? noVerdict(live, result, options) : EXIT.done;
}
