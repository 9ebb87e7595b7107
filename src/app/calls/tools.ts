/* What an agent can call over MCP or in VS Code's chat. None gives a verdict or answers a request. */
import fs from 'node:fs';
import * as z from 'zod/mini';
import { SignoffError } from '../../core/errors';
import { SCOPES, threadKindSchema } from '../../core/events';
import { isValueTooDeep } from '../../core/json';
import { checkSize, tooDeep } from '../../core/limits';
import { canonicalPath } from '../../workspace/paths';
import { changesReviewFor } from '../changes/commented-review';
import { replyToThread } from '../comments';
import type { LiveReview } from '../live-review';
import { reviewJson } from '../review-json';
import { storedPackets } from '../stored-packets';
import { addToolComments } from '../tool-comments';
import { isRefusal, REFUSALS, type NoVerdict } from '../wait';
import { listWidgets, widgetSchema } from '../widget-schemas';
import { sessionOf, type Caller } from './caller';
import { openedChecklist } from './checklist-subject';
import { loadReview, openedChanges, openedDocuments } from './subjects';
import { askAndWait, collectVerdict, type Wait } from './verdicts';

export interface ToolCaller extends Omit<Caller, 'warn'> {
  signal: AbortSignal;
  /** What the caller knows the wait tool as. */
  waitTool: string;
  /** How long one call may wait, unless it says. */
  timeoutMs?: number;
}

type Call = Caller & ToolCaller;

export interface Tool {
  description: string;
  input: z.ZodMiniObject;
  isReadOnly?: boolean;
  run(input: never, call: Call): string | Promise<string>;
}

function described<Schema extends z.ZodMiniType>(schema: Schema, description: string): Schema {
  return schema.check(z.describe(description));
}
const optional = <Schema extends z.ZodMiniType>(
  schema: Schema,
  description: string,
): z.ZodMiniOptional<Schema> => z.optional(described(schema, description));

function tool<Shape extends z.core.$ZodLooseShape>(
  shape: Shape,
  spec: Omit<Tool, 'input' | 'run'> & {
    run(input: z.infer<z.ZodMiniObject<Shape>>, call: Call): string | Promise<string>;
  },
): Tool {
  return { ...spec, input: z.strictObject(shape) };
}

const reviewId = described(z.string(), "The review's id, from an earlier result.");
const cwd = optional(
  z.string(),
  "The project's folder, if it is not the one that the server runs in.",
);
const waitSeconds = optional(
  z.number().check(z.nonnegative()),
  'How long to wait before returning with no verdict. The review is kept either way.',
);
const line = z.int().check(z.positive());

const WAITS =
  'It returns their feedback, which you follow. If it returns with no verdict, call the wait tool: that is no approval.';

async function packetOr(
  call: Call,
  live: LiveReview,
  seconds: number | undefined,
  run: (wait: Wait) => Promise<NoVerdict | undefined>,
): Promise<string> {
  let packet = '';
  const reason = await run({
    timeoutMs: seconds === undefined ? call.timeoutMs : seconds * 1000,
    signal: call.signal,
    take: (decisions) => (packet = storedPackets(live.store, decisions)),
  });
  if (isRefusal(reason)) return REFUSALS[reason];
  const again = `\`${call.waitTool}\` with ${JSON.stringify({ id: live.review.id })}`;
  if (reason === 'no-window')
    return `No verdict: no VS Code window with Signoff is open. Ask the user to open one, then call ${again}.`;
  return reason ? `No verdict yet, so do not go ahead. Call ${again} to go on waiting.` : packet;
}

export const TOOLS = {
  review: tool(
    {
      files: optional(z.array(z.string()), 'A plan or other documents, or an HTML page.'),
      changes: optional(z.boolean(), 'Review the files that you changed, instead of documents.'),
      scope: optional(z.enum(SCOPES), 'What the changes are compared with. Best left out.'),
      base: optional(z.string(), 'A git ref. The changes are then all of this branch since it.'),
      cwd,
      waitSeconds,
    },
    {
      description: `Ask the user to review a plan, a page or your changes in VS Code, and wait. ${WAITS}`,
      async run({ files = [], changes, scope, base, waitSeconds: seconds }, call) {
        const isChanges = changes === true || (scope ?? base) !== undefined;
        if (isChanges === files.length > 0)
          throw new SignoffError('usage', 'Give either `files` or `changes: true`.');
        if (base !== undefined && (scope ?? 'branch') !== 'branch')
          throw new SignoffError('usage', '`base` goes only with the scope "branch".');
        const opened = isChanges
          ? await openedChanges(call, { scope, base })
          : openedDocuments(call, files);
        return packetOr(call, opened.live, seconds, (wait) => askAndWait(call, opened, wait));
      },
    },
  ),

  checklist: tool(
    {
      checklist: optional(
        z.looseObject({}),
        '{title, summary?, items: [{id?, category?, check, description?, steps?: [], reason?, files?: [], critical?}]}',
      ),
      file: optional(z.string(), 'Instead: a file with that JSON, or a plan with a task list.'),
      cwd,
      waitSeconds,
    },
    {
      description: `Have the user go through 5 to 15 checks of your work by hand, and wait. ${WAITS}`,
      async run({ checklist, file, waitSeconds: seconds }, call) {
        if ((checklist === undefined) === (file === undefined))
          throw new SignoffError('usage', 'Give either `checklist` or `file`.');
        if (isValueTooDeep(checklist)) throw tooDeep('The checklist');
        const json = JSON.stringify(checklist ?? {});
        checkSize('document', 'The checklist', Buffer.byteLength(json));
        const opened = await openedChecklist(call, file === undefined ? { json } : { name: file });
        return packetOr(call, opened.live, seconds, (wait) => askAndWait(call, opened, wait));
      },
    },
  ),

  wait: tool(
    { id: reviewId, waitSeconds },
    {
      description:
        "Go on waiting for the user's verdict on a review, or collect one that came meanwhile.",
      async run({ id, waitSeconds: seconds }, call) {
        const live = await loadReview(call.store, id);
        return packetOr(call, live, seconds, (wait) => collectVerdict(call, live, wait));
      },
    },
  ),

  threads: tool(
    { id: reviewId },
    {
      description:
        'Read a review as JSON: its verdict, and each thread with its place and replies.',
      isReadOnly: true,
      run: async ({ id }, { store }) => JSON.stringify(reviewJson(await loadReview(store, id))),
    },
  ),

  comment: tool(
    {
      file: z.string(),
      text: z.string(),
      line: optional(line, 'Counted from 1. With no line and no quote, it is on the whole file.'),
      endLine: z.optional(line),
      quote: optional(z.string(), 'The exact text that it is on.'),
      kind: z.optional(threadKindSchema),
      review: optional(z.string(), "A review's id. By default the file's own."),
      cwd,
    },
    {
      description: 'Add a thread to a file for the user to see, such as a doubt or a question.',
      async run({ review: id, ...item }, call) {
        const file = canonicalPath(item.file, call.cwd);
        const listing = { file, cwd: call.cwd, caller: sessionOf(call) };
        const { review, ids } = addToolComments(call.store, {
          items: [item],
          cwd: call.cwd,
          review: id ?? (await changesReviewFor(call.store, listing)),
          defaultSource: call.requester.name,
          isBatch: false,
        });
        return `Added ${ids.join()} to review ${review}.`;
      },
    },
  ),

  reply: tool(
    {
      thread: described(z.string(), "The thread's id, such as t3."),
      text: z.string(),
      resolve: optional(
        z.boolean(),
        "Say that it is dealt with. This closes no thread of the user's.",
      ),
    },
    {
      description: "Answer a thread of the user's review.",
      run({ thread, text, resolve = false }, { store, requester }) {
        if (!text.trim()) throw new SignoffError('usage', 'The reply is empty.');
        const author = { role: 'agent' as const, name: requester.name };
        return replyToThread(store, { thread, author, text, resolve }).said;
      },
    },
  ),

  schema: tool(
    { widget: optional(z.string(), 'Leave it out for the list.'), cwd },
    {
      description:
        "List the widgets that a plan can hold, such as questions, boards and rigs, or get one's JSON Schema and an example.",
      isReadOnly: true,
      run: ({ widget }, call) =>
        JSON.stringify(
          widget === undefined ? listWidgets() : widgetSchema(call.store, call.cwd, widget),
        ),
    },
  ),
};

export type ToolName = keyof typeof TOOLS;

/** Returns the text for the model, with any warnings after it. */
export async function callTool(
  name: ToolName,
  given: unknown,
  caller: ToolCaller,
): Promise<string> {
  const called = TOOLS[name];
  const { data: input, error } = z.safeParse(called.input, given ?? {});
  if (error) {
    const faults = error.issues.map((issue) =>
      issue.code === 'unrecognized_keys' ? issue.keys.join(', ') : issue.path.join('.'),
    );
    throw new SignoffError('usage', `This does not fit the tool's schema: ${faults.join(', ')}.`);
  }
  if (typeof input.text === 'string')
    checkSize('document', 'The text', Buffer.byteLength(input.text));
  const folder = canonicalPath(typeof input.cwd === 'string' ? input.cwd : '.', caller.cwd);
  if (!fs.existsSync(folder))
    throw new SignoffError('not-found', `The folder ${folder} does not exist. Check \`cwd\`.`);
  const warnings: string[] = [];
  const result = await called.run(input as never, {
    ...caller,
    cwd: folder,
    warn: (message) => warnings.push(message),
  });
  return [result, ...warnings].join('\n\n');
}
