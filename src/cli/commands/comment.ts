import { parseTree, type ParseError } from 'jsonc-parser';
import fs from 'node:fs';
import { callingAgent } from '../../agents/agents';
import { commandCaller, sessionOf } from '../../app/calls/caller';
import { changesReviewFor } from '../../app/changes/commented-review';
import { LiveReview } from '../../app/live-review';
import { addToolComments } from '../../app/tool-comments';
import { SignoffError } from '../../core/errors';
import { THREAD_KINDS } from '../../core/events';
import { isJsonTooDeep } from '../../core/json';
import { tooDeep } from '../../core/limits';
import { Lines } from '../../core/text/lines';
import { tidiedJson } from '../../core/widgets/body/json';
import { unfenced } from '../../core/widgets/body/unfenced';
import type { Store } from '../../store/store';
import { canonicalPath } from '../../workspace/paths';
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
import { warnOfNotices } from '../notices';
import { warn } from '../streams';

export const comment: Command = {
  name: 'comment',
  usage: '<file>[:N[-M]] <text>',
  arity: [0, 2],
  summary: 'Add a thread to a file, on its lines N to M or on a quote.',
  details: `A batch is a JSON array of {file, text, kind?, source?}, each placed by {line, endLine?},
{quote} or {start, end}. It prints {"ids": [...]}. One bad item rejects the batch.`,
  options: {
    quote: { value: 'TEXT', help: 'Place the thread on this text.' },
    kind: { value: 'KIND', help: `One of ${THREAD_KINDS.join(', ')}.` },
    source: { value: 'NAME', help: 'The tool or agent that the thread is from.' },
    review: {
      value: 'ID',
      help: "The review to add to. By default the file's own, else the open one that lists it as changed, else a new one.",
    },
    batch: {
      value: 'FILE',
      help: 'Read threads from a file, or from stdin with -. Needs --review.',
    },
    json: JSON_OPTION,
  },

  async run(invocation): Promise<ExitCode> {
    const { store, value, flag } = invocation;
    const batch = value('batch');
    const single = batch === undefined ? singleItem(invocation) : undefined;
    const { review, ids } = addToolComments(store, {
      items: batch === undefined ? [single] : batchItems(invocation, batch),
      cwd: process.cwd(),
      review: value('review') ?? (single && (await reviewListing(store, single.file))),
      defaultSource: value('source') ?? callingAgent()?.name ?? 'the command line',
      isBatch: batch !== undefined,
    });
    warnOfNotices(LiveReview.load(store, review ?? ''));
    if (batch !== undefined) printJson({ ids });
    else if (flag('json')) printJson({ ids, review });
    else printText(`Added ${ids.join()} to review ${review}.`);
    return EXIT.done;
  },
};

function reviewListing(store: Store, name: string): Promise<string | undefined> {
  const [cwd, caller] = [canonicalPath('.'), sessionOf(commandCaller(store, warn))];
  return changesReviewFor(store, { file: canonicalPath(name), cwd, caller });
}

function singleItem({
  args: [location, text],
  value,
}: Invocation): Record<string, unknown> & { file: string } {
  if (location === undefined || text === undefined) {
    throw usageError('comment', `\`signoff comment\` needs ${comment.usage}.`);
  }
  const kind = value('kind')?.toLowerCase();
  if (kind !== undefined && !THREAD_KINDS.some((known) => known === kind)) {
    throw usageError(
      'comment',
      `There is no kind "${kind}". Use one of ${THREAD_KINDS.join(', ')}.`,
    );
  }
  // A file's own name may end in what looks like a line.
  const [, file = location, line, endLine] = fs.existsSync(location)
    ? []
    : (/^(.+):(\d+)(?:-(\d+))?$/s.exec(location) ?? []);
  return {
    file,
    text,
    kind,
    quote: value('quote'),
    line: line && Number(line),
    endLine: endLine && Number(endLine),
  };
}

function batchItems({ args, value }: Invocation, source: string): unknown[] {
  if (value('review') === undefined) throw usageError('comment', '--batch needs --review ID.');
  if (args.length > 0 || value('quote') !== undefined || value('kind') !== undefined) {
    throw usageError('comment', 'With --batch, the file, text, quote and kind go in each item.');
  }
  const json = tidiedJson(unfenced(readDocument(source)));
  if (isJsonTooDeep(json)) throw tooDeep('The batch');
  let items: unknown;
  try {
    items = JSON.parse(json);
  } catch {
    const errors: ParseError[] = [];
    parseTree(json, errors);
    const line = new Lines(json).lineAt(errors[0]?.offset ?? 0);
    throw new SignoffError(
      'bad-input',
      `The batch is not JSON: it goes wrong on line ${line}. Send a JSON array.`,
    );
  }
  if (Array.isArray(items)) return items;
  throw new SignoffError('bad-input', 'The batch is not a JSON array. Put the items in [ ].');
}
