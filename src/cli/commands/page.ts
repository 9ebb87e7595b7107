import { callingAgent } from '../../agents/agents';
import { annotate, evaluate, findPage, type ReviewedPage } from '../../app/pages/agent';
import { keepPage } from '../../app/pages/keep';
import { SignoffError } from '../../core/errors';
import { canonicalPath, displayPath } from '../../workspace/paths';
import {
  EXIT,
  JSON_OPTION,
  printJson,
  printText,
  usageError,
  type Command,
  type ExitCode,
  type Invocation,
} from '../command';
import { readDocument } from '../input';
import { warn } from '../streams';
import { waitOptions } from '../waiting';

const EVAL_TIMEOUT_MS = 15_000;
/** A question is pinned unchecked if no panel answers by then. */
const CHECK_TIMEOUT_MS = 2000;

function pageOf({ store, value }: Invocation): ReviewedPage {
  return findPage(store, process.cwd(), { review: value('review'), file: value('file') });
}

async function runAnnotate(
  invocation: Invocation,
  [selector = '', text = '']: string[],
): Promise<ExitCode> {
  if (!selector.trim() || !text.trim())
    throw usageError('page', '`signoff page annotate` needs <selector> <text>.');
  const page = pageOf(invocation);
  const isShown = invocation.store.presence.windows().length > 0;
  const found = isShown
    ? await evaluate(
        page,
        `document.querySelector(${JSON.stringify(selector)}) !== null`,
        CHECK_TIMEOUT_MS,
      )
    : undefined;
  if (typeof found === 'object' && found.error !== undefined)
    throw new SignoffError(
      'bad-input',
      `"${selector}" is not a valid CSS selector. Nothing was pinned.`,
    );
  if (typeof found === 'object' && found.json === 'false')
    warn(
      'Nothing in the page matches that selector now. The question shows beside the page, with no pin.',
    );
  const id = annotate(page, { selector: selector.trim(), text, agent: callingAgent()?.name });
  if (invocation.flag('json')) printJson({ id, review: page.live.review.id });
  else printText(`Pinned ${id}. Its answer comes with the verdict.`);
  return EXIT.done;
}

async function runEval(invocation: Invocation, [given = '']: string[]): Promise<ExitCode> {
  if (!given.trim())
    throw usageError('page', '`signoff page eval` needs <script>, or - for stdin.');
  const { json, timeoutMs = EVAL_TIMEOUT_MS } = waitOptions('page', invocation);
  const page = pageOf(invocation);
  const outcome = await evaluate(page, given === '-' ? readDocument('-') : given, timeoutMs);
  if (typeof outcome === 'string') {
    warn(
      outcome === 'not-shown'
        ? 'No window shows the page, so the script did not run. Open it with `signoff review <page.html> --no-wait`.'
        : 'The script started and did not end in time. Give it longer with --timeout.',
    );
    return EXIT.noVerdict;
  }
  if (outcome.error !== undefined)
    throw new SignoffError('bad-input', `The script failed: ${outcome.error}`);
  const result: unknown = outcome.json === undefined ? undefined : JSON.parse(outcome.json);
  if (json) printJson({ result: result ?? null });
  else if (result !== undefined)
    printText(typeof result === 'string' ? result : JSON.stringify(result, null, 2));
  return EXIT.done;
}

function runKeep(invocation: Invocation, [name = invocation.value('file')]: string[]): ExitCode {
  const file = name === undefined ? pageOf(invocation).file : canonicalPath(name);
  const kept = keepPage(invocation.store, file, { tellsAgent: false });
  const [from, to, archived] = [kept.from, kept.to, kept.archived].map(
    (each) => each && displayPath(canonicalPath('.'), each),
  );
  if (invocation.flag('json')) printJson({ from, to, archived: archived ?? null });
  else
    printText(
      `${from} is now ${to}.${archived ? ` The earlier one is archived as ${archived}.` : ''}`,
    );
  return EXIT.done;
}

const ACTIONS = new Map([
  ['annotate', { most: 2, run: runAnnotate }],
  ['eval', { most: 1, run: runEval }],
  ['keep', { most: 1, run: runKeep }],
]);

export const page: Command = {
  name: 'page',
  usage: 'annotate <selector> <text> | eval <script or -> | keep [file]',
  arity: [1, 3],
  summary: 'Work with an HTML page that is under review.',
  details: `annotate  Pins a question to an element, for the person to answer.
eval      Runs a script in the page's frame, and prints its value. It exits with 3 if no window shows the page.
keep      Promotes name-temp.html to name.html, and archives the earlier one under its date.

The page is the one last asked for in this workspace, unless an option names another.`,
  options: {
    review: { value: 'ID', help: 'The review that has the page.' },
    file: { value: 'FILE', help: 'The page.' },
    timeout: {
      value: 'S',
      help: `With eval: how long to wait. The default is ${EVAL_TIMEOUT_MS / 1000}.`,
    },
    json: JSON_OPTION,
  },

  run(invocation): ExitCode | Promise<ExitCode> {
    const [name = '', ...args] = invocation.args;
    const action = ACTIONS.get(name);
    if (!action)
      throw usageError('page', `There is no \`signoff page ${name}\`. Use annotate, eval or keep.`);
    if (args.length > action.most)
      throw usageError(
        'page',
        `"${args[action.most]}" is one argument too many. Put text with spaces in quotes.`,
      );
    return action.run(invocation, args);
  },
};
