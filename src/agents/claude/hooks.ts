import type { Mode } from '../../core/view';
import type { AgentHooks, HookEvent, PlanProposed } from '../agent';
import { asString, isRecord } from '../../core/json';
import { absolutePath } from '../../workspace/paths';
import { approvalNotes } from '../tool-calls';
import { editInResult, isOwnFile } from './edits';
import { formRequest, toolRequest } from './requests';
import { watchForResult } from './transcript';

export const PLAN_TOOL = 'ExitPlanMode';
export const EDIT_TOOLS = ['Edit', 'MultiEdit', 'Write', 'NotebookEdit'];

const MODES: Mode[] = [
  { id: 'default', label: 'Ask before each edit' },
  { id: 'acceptEdits', label: 'Accept edits without asking' },
  { id: 'auto', label: 'Go on in auto mode' },
];

export const claudeHooks: AgentHooks = { id: 'claude', name: 'Claude Code', parse };

function parse(payload: unknown): HookEvent | undefined {
  if (!isRecord(payload) || isFromAnother(payload)) return undefined;
  const session = asString(payload.session_id);
  const event = session ? eventIn(payload, session) : undefined;
  return (
    event && { cwd: asString(payload.cwd), transcript: asString(payload.transcript_path), ...event }
  );
}

/** Cursor, Copilot CLI and VS Code also run the hooks in Claude Code's settings. */
function isFromAnother(payload: Record<string, unknown>): boolean {
  const isOurTranscript = /[\\/]projects[\\/][^\\/]+[\\/][^\\/]+$/.test(
    asString(payload.transcript_path) ?? '',
  );
  return 'conversation_id' in payload || ('timestamp' in payload && !isOurTranscript);
}

function eventIn(payload: Record<string, unknown>, session: string): HookEvent | undefined {
  const isPlan = payload.tool_name === PLAN_TOOL;

  switch (payload.hook_event_name) {
    case 'SessionStart':
      // Compaction starts a session anew in the middle of a turn.
      return { session, type: payload.source === 'compact' ? 'working' : 'session-started' };
    case 'UserPromptSubmit':
      return { session, type: 'prompt', text: asString(payload.prompt) ?? '' };
    case 'PermissionRequest':
      return {
        session,
        ...((isPlan ? proposal(payload) : toolRequest(payload)) ?? { type: 'working' }),
      };
    case 'Elicitation':
      return { session, ...formRequest(payload) };
    case 'PreToolUse':
      return edit(payload, session, 'will-edit');
    case 'PostToolUse':
      return isPlan
        ? { session, type: 'plan-accepted', reply: withNotes }
        : edit(payload, session, 'edited');
    case 'Stop':
      return { session, type: 'turn-ended', text: asString(payload.last_assistant_message) };
    case 'SessionEnd':
      return { session, type: 'session-ended' };
    default:
      return undefined;
  }
}

function edit(
  payload: Record<string, unknown>,
  session: string,
  type: 'will-edit' | 'edited',
): HookEvent | undefined {
  const {
    tool_name: tool,
    tool_input: input,
    tool_use_id: call,
    tool_response: result,
    cwd,
  } = payload;
  if (!EDIT_TOOLS.some((name) => name === tool) || !isRecord(input)) return undefined;
  const named = asString(input.file_path) ?? asString(input.notebook_path);
  const file = named && absolutePath(asString(cwd) ?? '.', named);
  if (!file || isOwnFile(file)) return undefined;
  return {
    session,
    type,
    file,
    call: asString(call) ?? file,
    before: editInResult(result)?.before,
  };
}

function proposal(payload: Record<string, unknown>): PlanProposed | undefined {
  const { tool_input: input, transcript_path: transcript, cwd } = payload;
  if (!isRecord(input) || typeof input.plan !== 'string' || !input.plan.trim()) return undefined;
  return {
    type: 'plan-proposed',
    text: input.plan,
    file: asString(input.planFilePath),
    cwd: asString(cwd) ?? process.cwd(),
    modes: MODES,
    isAnswered: watchForResult(
      asString(transcript) ?? '',
      PLAN_TOOL,
      Buffer.byteLength(input.plan),
    ),
    reply({ verdict, packet, plan, mode }): unknown {
      const decision =
        verdict === 'approved'
          ? // Claude Code ignores an allow that has no `updatedInput`.
            { behavior: 'allow', updatedInput: { ...input, plan }, ...modeChange(mode) }
          : { behavior: 'deny', message: packet };
      return { hookSpecificOutput: { hookEventName: 'PermissionRequest', decision } };
    },
  };
}

function modeChange(mode: string | undefined): object {
  if (!MODES.some(({ id }) => id === mode)) return {};
  return { updatedPermissions: [{ type: 'setMode', mode, destination: 'session' }] };
}

/** A message on the allow itself would be dropped. */
function withNotes(packet: string): unknown {
  const additionalContext = approvalNotes(packet);
  return { hookSpecificOutput: { hookEventName: 'PostToolUse', additionalContext } };
}
