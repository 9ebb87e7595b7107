import type { AgentHooks, HookEvent } from '../agent';
import { asString } from '../../core/json';
import { asRecord, recordsFromEnd, watchFor, type JsonRecord } from '../jsonl';
import {
  answerInWords,
  approvalNotes,
  editOf,
  patchedFiles,
  permissionDecision,
  questionsOf,
  type Happening,
} from '../tool-calls';

export const EDIT_TOOL = 'apply_patch';
export const QUESTION_TOOL = 'request_user_input';

/** What Codex sends as the person's message when they say yes in its plan dialog. */
const GO_AHEAD = 'Implement the plan.';

export const codexHooks: AgentHooks = {
  id: 'codex',
  name: 'Codex',
  runsInDaemon: true,
  parse(given): HookEvent | undefined {
    const payload = asRecord(given);
    const session = asString(payload.session_id);
    const cwd = asString(payload.cwd) ?? process.cwd();
    const transcript = asString(payload.transcript_path);
    const event = session && eventIn(payload, cwd, transcript ?? '');
    return event ? { session, cwd, transcript, ...event } : undefined;
  },
};

function eventIn(payload: JsonRecord, cwd: string, transcript: string): Happening | undefined {
  const { hook_event_name: name, tool_name: tool, turn_id: turn } = payload;
  const input = asRecord(payload.tool_input);
  const isOver = (): (() => boolean) =>
    watchFor(transcript, ({ payload: event }) => {
      const { type, turn_id: ended } = asRecord(event);
      return ended === turn && (type === 'turn_aborted' || type === 'task_complete');
    });
  const edit = (type: 'will-edit' | 'edited'): Happening | undefined => {
    const files = tool === EDIT_TOOL ? patchedFiles(asString(input.command) ?? '') : [];
    return editOf(type, asString(payload.tool_use_id) ?? EDIT_TOOL, files, cwd);
  };

  switch (name) {
    // It comes with the first prompt, and not before it.
    case 'SessionStart':
      return { type: 'working' };
    case 'UserPromptSubmit':
      return prompt(asString(payload.prompt) ?? '');
    case 'PreToolUse':
      return tool === QUESTION_TOOL ? question(input, isOver()) : edit('will-edit');
    case 'PostToolUse':
      return edit('edited');
    case 'PermissionRequest':
      return typeof tool === 'string' ? permission(tool, input, isOver()) : { type: 'working' };
    case 'Stop': {
      const plan = planOfTurn(transcript, turn);
      if (!plan?.isNew) {
        const text = asString(payload.last_assistant_message);
        return { type: 'turn-ended', text, mayShowDialog: plan !== undefined || !transcript };
      }
      return {
        type: 'plan-proposed',
        text: plan.text,
        cwd,
        modes: [],
        confirmsInTerminal: true,
        isAnswered: isOver(),
        reply: ({ verdict, packet }) =>
          verdict === 'approved' ? undefined : { decision: 'block', reason: packet },
      };
    }
    case 'SessionEnd':
      return { type: 'session-ended' };
    default:
      return undefined;
  }
}

function prompt(text: string): Happening {
  if (text !== GO_AHEAD) return { type: 'prompt', text };
  return {
    type: 'plan-accepted',
    reply: (packet) => ({
      hookSpecificOutput: {
        hookEventName: 'UserPromptSubmit',
        additionalContext: approvalNotes(packet),
      },
    }),
  };
}

/** The payload leaves the plan out. One from before a hook's feedback has had its review. */
function planOfTurn(
  transcript: string,
  turn: unknown,
): { text: string; isNew: boolean } | undefined {
  let isNew = true;
  for (const record of recordsFromEnd(transcript, ['"Plan"', '"HookPrompt"', '"task_started"'])) {
    const event = asRecord(record.payload);
    const { type, text } = asRecord(event.item);
    if (event.type === 'task_started') break;
    if (event.type !== 'item_completed' || event.turn_id !== turn) continue;
    if (type === 'HookPrompt') isNew = false;
    if (type === 'Plan' && typeof text === 'string' && text.trim()) return { text, isNew };
  }
  return undefined;
}

function question(input: JsonRecord, isAnswered: () => boolean): Happening {
  const questions = questionsOf(input.questions);
  if (questions.length === 0) return { type: 'working' };
  return {
    type: 'asked',
    request: { kind: 'questions', questions },
    isAnswered,
    reply: (answer) => ({
      hookSpecificOutput: {
        hookEventName: 'PreToolUse',
        permissionDecision: 'deny',
        permissionDecisionReason: answerInWords(answer, questions),
      },
    }),
  };
}

function permission(tool: string, input: JsonRecord, isAnswered: () => boolean): Happening {
  const command = asString(input.command);
  // Another tool's `command` may be one argument of several, and the person must see them all.
  const shown =
    command === undefined || (tool !== EDIT_TOOL && tool !== 'Bash')
      ? { input }
      : tool === EDIT_TOOL
        ? { diff: command, file: patchedFiles(command).join(', ') }
        : { command };
  return {
    type: 'asked',
    request: { kind: 'permission', tool, description: asString(input.description), ...shown },
    isAnswered,
    reply(answer): unknown {
      const decision = permissionDecision(answer);
      return decision && { hookSpecificOutput: { hookEventName: 'PermissionRequest', decision } };
    },
  };
}
