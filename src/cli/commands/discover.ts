import { callingAgent } from '../../agents/agents';
import { taskFiles, tickFiles, tokensOf, USUAL_COUNT } from '../../app/discover/chosen';
import { checkTask, discover as search, SEARCH_TIMEOUT_MS } from '../../app/discover/discover';
import { agentModels } from '../../app/model/agent-model';
import { chooseModel } from '../../app/model/choose';
import type { Model } from '../../app/model/model';
import { reviewingWindow, workspaceRoot } from '../../app/open';
import { tokenWords } from '../../core/text/tokens';
import { countOf, oneLine, withoutControls } from '../../core/text/words';
import { Searches } from '../../store/searches';
import {
  EXIT,
  JSON_OPTION,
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
import { durationOf } from '../waiting';

/** Its words need no quotes. */
export function taskIn(args: string[]): string {
  const task = args.join(' ') === '-' ? readDocument('-') : args.join(' ');
  checkTask(task);
  return task.trim();
}

function modelIn({ flag, value }: Invocation): Model | undefined {
  const named = value('agent');
  if (flag('no-model') && named !== undefined)
    throw usageError('discover', 'Give only one of --agent and --no-model.');
  const models = flag('no-model') ? [] : agentModels();
  if (named !== undefined) return chooseModel(models, named, { inVsCode: false });
  return models.find(({ id }) => id === callingAgent()?.id) ?? models[0];
}

export const discover: Command = {
  name: 'discover',
  usage: '<task or ->',
  arity: [1, Infinity],
  summary: 'List the files that matter to a task, best first.',
  details: `An agent on the PATH refines the search, read-only. A search that was cut short goes on from its
last finished stage. With --add or --drop, the last list is changed and no search is made.
What you add, drop or exclude is kept with the task, and \`signoff plan\` uses it.`,
  options: {
    'no-model': { help: 'Rank by paths, identifiers, contents and imports alone.' },
    agent: {
      value: 'AGENT',
      help: 'The agent to ask. The default is the calling one, else the first on the PATH.',
    },
    limit: { value: 'N', help: `List at most N files, up to 100. The default is ${USUAL_COUNT}.` },
    exclude: { value: 'GLOBS', isList: true, help: 'Leave these out, with commas between them.' },
    add: { value: 'FILES', isList: true, help: 'Tick these in, with commas between them.' },
    drop: { value: 'FILES', isList: true, help: 'Tick these out.' },
    timeout: {
      value: 'S',
      help: `For the whole search. The default is ${SEARCH_TIMEOUT_MS / 1000}.`,
    },
    json: JSON_OPTION,
  },

  async run(invocation): Promise<ExitCode> {
    const { store, args, flag, value } = invocation;
    const [cwd, limit] = [process.cwd(), value('limit') ?? String(USUAL_COUNT)];
    if (!/^[1-9]\d*$/.test(limit))
      throw usageError('discover', `--limit takes a whole number from 1, not "${limit}".`);
    const [model, timeoutMs] = [modelIn(invocation), durationOf('discover', invocation, 'timeout')];
    const place = { root: workspaceRoot(store, cwd), task: taskIn(args) };
    tickFiles(store, place, listIn(value('add')), true, cwd);
    tickFiles(store, place, listIn(value('drop')), false, cwd);

    const warnings: string[] = [];
    if (flag('exclude'))
      new Searches(store.home).exclude(place.root, place.task, listIn(value('exclude')));
    if (!(flag('add') || flag('drop')) || flag('exclude') || !taskFiles(store, place)) {
      const exclude = reviewingWindow(store, cwd)?.unsearched;
      const onWarning = (message: string): void => void warnings.push(message);
      await interruptible((signal) =>
        search(store, {
          ...place,
          model,
          exclude,
          timeoutMs,
          signal,
          onProgress: showProgress,
          onWarning,
        }),
      );
    }
    for (const message of warnings) warn(withoutControls(message));

    const files = (taskFiles(store, place, Number(limit)) ?? [])
      .filter(({ isTicked }) => isTicked)
      .map(({ path, reason, tokens }) => ({ path, reason, tokens }));
    const tokens = tokensOf(files);
    if (flag('json')) printJson({ files, tokens, root: place.root, warnings });
    else if (files.length === 0)
      printText('No file matches. Use words that the code has, such as the name of a function.');
    else {
      const rows = files.map(
        (file) => `${oneLine(file.path)} (${tokenWords(file.tokens)})\n  ${file.reason}`,
      );
      printText(
        [...rows, '', `${countOf(files.length, 'file')}, about ${tokenWords(tokens)}.`].join('\n'),
      );
    }
    return EXIT.done;
  },
};
