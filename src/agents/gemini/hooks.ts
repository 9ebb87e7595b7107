import path from 'node:path';
import type { AgentHooks, FileEdit, HookEvent } from '../agent';
import { asString } from '../../core/json';
import { absolutePath } from '../../workspace/paths';
import { asRecord, recordsFromEnd, recordsOf, sizeOf, watchFor, type JsonRecord } from '../jsonl';
import { planIn } from '../plan-file';
import {
  answerInWords,
  approvalNotes,
  callIdOf,
  permissionDecision,
  questionsOf,
  type Happening,
} from '../tool-calls';
import { isOwnFile } from './folder';

export const PLAN_TOOL = 'exit_plan_mode';
export const EDIT_TOOLS = ['replace', 'write_file'];
export const QUESTION_TOOL = 'ask_user';
export const SHELL_TOOL = 'run_shell_command';

interface Call {
  session: string;
  cwd: string;
  transcript: string;
  tool: string;
  input: JsonRecord;
}

export const geminiHooks: AgentHooks = {
  id: 'gemini',
  name: 'Gemini CLI',
  parse(given): HookEvent | undefined {
    const payload = asRecord(given);
    const session = asString(payload.session_id);
    if (!session) return undefined;
    const cwd = asString(payload.cwd) ?? process.cwd();
    const transcript = asString(payload.transcript_path) ?? '';
    const [tool, input] = [asString(payload.tool_name) ?? '', asRecord(payload.tool_input)];
    const event = eventIn(payload, { session, cwd, transcript, tool, input });
    return event && { session, cwd, transcript: transcript || undefined, ...event };
  },
};

function eventIn(payload: JsonRecord, call: Call): Happening | undefined {
  switch (payload.hook_event_name) {
    case 'SessionStart':
      return { type: 'session-started' };
    case 'BeforeAgent':
      return { type: 'prompt', text: asString(payload.prompt) ?? '' };
    case 'BeforeTool':
      return beforeTool(call);
    case 'AfterTool':
      return afterTool(call, asRecord(payload.tool_response));
    case 'Notification':
      return { type: 'working' };
    case 'AfterAgent':
      // Its `prompt_response` runs all of the turn's messages together, so the transcript serves.
      return { type: 'turn-ended' };
    case 'SessionEnd':
      return { type: 'session-ended' };
    default:
      return undefined;
  }
}

const deny = (reason: string): unknown => ({ decision: 'deny', reason });

function beforeTool(call: Call): Happening | undefined {
  const { tool, input } = call;
  if (tool === PLAN_TOOL) return proposal(call);
  if (tool === QUESTION_TOOL) {
    const questions = questionsOf(input.questions);
    if (questions.length === 0) return undefined;
    return {
      type: 'asked',
      request: { kind: 'questions', questions },
      isAnswered: watchForCancel(call),
      reply: (answer) => deny(answerInWords(answer, questions)),
    };
  }
  if (tool === SHELL_TOOL && typeof input.command === 'string') {
    const description = asString(input.description);
    return {
      type: 'asked',
      request: { kind: 'permission', tool, command: input.command, description },
      confirmsInTerminal: true,
      isAnswered: watchForCancel(call),
      reply(answer): unknown {
        const decision = permissionDecision(answer);
        return decision?.behavior === 'deny' ? deny(decision.message) : undefined;
      },
    };
  }
  const edit = editIn(call);
  return edit && { type: 'will-edit', ...edit };
}

function afterTool(call: Call, response: JsonRecord): Happening | undefined {
  if (call.tool === PLAN_TOOL) {
    if (!asString(response.llmContent)?.startsWith('Plan approved')) return { type: 'working' };
    return {
      type: 'plan-accepted',
      reply: (packet) => ({
        hookSpecificOutput: {
          hookEventName: 'AfterTool',
          additionalContext: approvalNotes(packet),
        },
      }),
    };
  }
  const { error, returnDisplay: display } = response;
  // In plan mode, a relative path is one in the folder of plans.
  const edit = error ? undefined : editIn(call, asRecord(display).filePath);
  return edit && { type: 'edited', ...edit, before: textBefore(display) };
}

function editIn({ tool, input, cwd }: Call, written?: unknown): FileEdit | undefined {
  const named = asString(written ?? input.file_path);
  if (!EDIT_TOOLS.includes(tool) || !named) return undefined;
  const file = absolutePath(cwd, named);
  return isOwnFile(file) ? undefined : { file, call: callIdOf(input) };
}

/** Reads a hook's `returnDisplay`, or a transcript's `resultDisplay`. */
export function textBefore(display: unknown): FileEdit['before'] {
  const { isNewFile, originalContent } = asRecord(display);
  return isNewFile === true || originalContent === null ? null : asString(originalContent);
}

/** The call has only the file's name, and a setting can move the folder of plans. */
function planFile({ session, transcript, input }: Call): string {
  const name = path.basename(asString(input.plan_filename) ?? '');
  const usual = path.resolve(transcript, '..', '..', session, 'plans', name);
  if (sizeOf(usual) > 0) return usual;
  for (const { toolCalls } of recordsFromEnd(transcript, ['"filePath"'])) {
    const written = recordsOf(toolCalls)
      .flatMap(({ resultDisplay }) => asString(asRecord(resultDisplay).filePath) ?? [])
      .findLast((file) => path.basename(file) === name);
    if (written) return written;
  }
  return usual;
}

function proposal(call: Call): Happening {
  const { cwd } = call;
  const file = planFile(call);
  const text = planIn(file);
  if (text === undefined) return { type: 'working' };
  return {
    type: 'plan-proposed',
    text,
    file,
    cwd,
    modes: [],
    confirmsInTerminal: true,
    isAnswered: watchForCancel(call),
    reply: ({ verdict, packet }) => (verdict === 'approved' ? undefined : deny(packet)),
  };
}

function watchForCancel({ transcript, tool }: Call): () => boolean {
  return watchFor(
    transcript,
    ({ type, content, toolCalls }) =>
      (type === 'info' && content === 'Request cancelled.') ||
      recordsOf(toolCalls).some(({ name, status }) => name === tool && status === 'cancelled'),
  );
}
