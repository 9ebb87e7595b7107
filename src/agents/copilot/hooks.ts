import type { AgentRequest } from '../../core/requests/model';
import type { AgentHooks, HookEvent } from '../agent';
import { asString, isRecord } from '../../core/json';
import { absolutePath } from '../../workspace/paths';
import { asRecord, watchFor, type JsonRecord } from '../jsonl';
import { planIn } from '../plan-file';
import {
  answerInWords,
  approvalNotes,
  callIdOf,
  editOf,
  patchedFiles,
  permissionDecision,
  questionsOf,
  type Happening,
} from '../tool-calls';
import { isOwnFile, sessionFile } from './folder';

export const PLAN_TOOL = 'exit_plan_mode';
export const EDIT_TOOLS = ['edit', 'create', 'apply_patch'];
export const QUESTION_TOOL = 'ask_user';

interface Call {
  session: string;
  cwd: string;
  tool: string;
  args: unknown;
}

export const copilotHooks: AgentHooks = {
  id: 'copilot',
  name: 'Copilot CLI',
  parse(given): HookEvent | undefined {
    const payload = asRecord(given);
    const session = asString(payload.sessionId);
    // VS Code runs the same files of hooks, and names the event.
    if (!session || 'hook_event_name' in payload || 'hookEventName' in payload) return undefined;
    const cwd = asString(payload.cwd) ?? process.cwd();
    const tool = asString(payload.toolName) ?? '';
    const event = eventIn(payload, { session, cwd, tool, args: payload.toolArgs });
    return event && { session, cwd, transcript: sessionFile(session, 'events.jsonl'), ...event };
  },
};

/** Most payloads do not say which event they are of, so their fields have to. */
function eventIn(payload: JsonRecord, call: Call): Happening | undefined {
  if (payload.hookName === 'permissionRequest')
    return permission(call, asRecord(payload.toolInput));
  if (isRecord(payload.toolResult)) return afterTool(call, payload.toolResult);
  if (call.tool) return beforeTool(call);
  if (typeof payload.prompt === 'string') return { type: 'prompt', text: payload.prompt };
  if ('stopReason' in payload) return { type: 'turn-ended' };
  return 'reason' in payload ? { type: 'session-ended' } : undefined;
}

const deny = (reason: string): unknown => ({
  permissionDecision: 'deny',
  permissionDecisionReason: reason,
});

function watchForAbort({ session }: Call): () => boolean {
  return watchFor(sessionFile(session, 'events.jsonl'), ({ type }) => type === 'abort');
}

function beforeTool(call: Call): Happening | undefined {
  if (call.tool === QUESTION_TOOL) return question(call);
  if (call.tool !== PLAN_TOOL) return edit('will-edit', call);
  const file = sessionFile(call.session, 'plan.md');
  const text = planIn(file) ?? asString(asRecord(call.args).summary);
  if (!text?.trim()) return { type: 'working' };
  return {
    type: 'plan-proposed',
    text,
    file,
    cwd: call.cwd,
    modes: [],
    confirmsInTerminal: true,
    isAnswered: watchForAbort(call),
    reply: ({ verdict, packet }) => (verdict === 'approved' ? undefined : deny(packet)),
  };
}

function afterTool(call: Call, result: JsonRecord): Happening | undefined {
  if (result.resultType !== 'success') return undefined;
  if (call.tool !== PLAN_TOOL) return edit('edited', call);
  return asString(result.textResultForLlm)?.startsWith('Plan approved')
    ? { type: 'plan-accepted', reply: (packet) => ({ additionalContext: approvalNotes(packet) }) }
    : { type: 'working' };
}

function edit(type: 'will-edit' | 'edited', { tool, args, cwd }: Call): Happening | undefined {
  if (!EDIT_TOOLS.includes(tool)) return undefined;
  const { path: named, input, patch } = asRecord(args);
  const files =
    typeof named === 'string' ? [named] : patchedFiles(asString(input ?? patch ?? args) ?? '');
  const theirs = files.filter((file) => !isOwnFile(absolutePath(cwd, file)));
  return editOf(type, callIdOf(args), theirs, cwd);
}

function question(call: Call): Happening | undefined {
  const { question: text, choices, message, requestedSchema: schema } = asRecord(call.args);
  const options = Array.isArray(choices) ? choices.map((label: unknown) => ({ label })) : [];
  const questions = questionsOf([{ question: text, options }]);
  const request: AgentRequest | undefined =
    typeof message === 'string'
      ? { kind: 'form', message, schema }
      : questions[0] && { kind: 'questions', questions };
  return (
    request && {
      type: 'asked',
      request,
      isAnswered: watchForAbort(call),
      reply: (answer) => deny(answerInWords(answer, questions)),
    }
  );
}

function permission(call: Call, input: JsonRecord): Happening {
  const { tool, cwd } = call;
  const [file, diff] = [asString(input.file_path), asString(input.diff)];
  const command = tool === 'bash' || tool === 'powershell' ? asString(input.command) : undefined;
  if (tool === PLAN_TOOL || tool === QUESTION_TOOL) return { type: 'working' };
  if (file !== undefined && isOwnFile(absolutePath(cwd, file))) return { type: 'working' };
  const shown = tool === 'edit' && diff ? { file, diff } : command ? { command } : { input };
  return {
    type: 'asked',
    request: { kind: 'permission', tool, description: asString(input.description), ...shown },
    isAnswered: watchForAbort(call),
    reply: permissionDecision,
  };
}
