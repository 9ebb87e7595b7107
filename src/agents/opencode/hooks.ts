import path from 'node:path';
import type { AgentHooks, HookEvent } from '../agent';
import { asString } from '../../core/json';
import { absolutePath } from '../../workspace/paths';
import { asRecord, type JsonRecord } from '../jsonl';
import { planIn } from '../plan-file';
import {
  approvalNotes,
  editOf,
  patchedFiles,
  permissionDecision,
  questionsOf,
  refusalOf,
  type Happening,
} from '../tool-calls';
import { isOwnFile, planFolders } from './folder';

export const PLAN_TOOL = 'plan_exit';
export const EDIT_TOOLS = ['edit', 'multiedit', 'write', 'apply_patch'];

/** What the plugin sends: the name of OpenCode's hook or event, and its own fields beside these. */
export interface OpencodePayload extends JsonRecord {
  event: string;
  session: string;
  cwd: string;
  worktree: string;
}

/** What the plugin gets back. */
export interface OpencodeReply {
  allow?: true;
  /** For the model. */
  deny?: string;
  notes?: string;
  answers?: string[][];
}

export const opencodeHooks: AgentHooks = {
  id: 'opencode',
  name: 'OpenCode',
  parse(given): HookEvent | undefined {
    const payload = asRecord(given);
    const [session, cwd] = [asString(payload.session), asString(payload.cwd) ?? process.cwd()];
    const event = session && eventIn(payload, cwd, asString(payload.worktree) ?? cwd);
    return event ? { session, cwd, ...event } : undefined;
  },
};

function eventIn(payload: JsonRecord, cwd: string, worktree: string): Happening | undefined {
  const isPlan = payload.tool === PLAN_TOOL;
  const edit = (type: 'will-edit' | 'edited'): Happening | undefined => {
    const { filePath, patchText } = asRecord(payload.args);
    const files =
      typeof filePath === 'string' ? [filePath] : patchedFiles(asString(patchText) ?? '');
    const theirs = files.filter((file) => !isOwnFile(worktree, absolutePath(cwd, file)));
    const isEdit = EDIT_TOOLS.some((tool) => tool === payload.tool);
    return editOf(type, asString(payload.callID) ?? '', isEdit ? theirs : [], cwd);
  };
  switch (payload.event) {
    case 'session.opened':
      return { type: 'session-started' };
    case 'chat.message':
      return { type: 'prompt', text: asString(payload.text) ?? '' };
    case 'tool.execute.before':
      return isPlan ? proposal(asString(payload.planName) ?? '', cwd, worktree) : edit('will-edit');
    case 'tool.execute.after':
      return isPlan
        ? { type: 'plan-accepted', reply: (packet) => ({ notes: approvalNotes(packet) }) }
        : edit('edited');
    case 'permission.asked':
      return permission(payload);
    case 'question.asked':
      return question(payload);
    case 'session.idle':
      return { type: 'turn-ended', text: asString(payload.text) };
    case 'session.closed':
      return { type: 'session-ended' };
    default:
      return undefined;
  }
}

function proposal(name: string, cwd: string, worktree: string): Happening {
  for (const folder of planFolders(worktree)) {
    const file = path.join(folder, path.basename(name));
    const text = planIn(file);
    if (text === undefined) continue;
    return {
      type: 'plan-proposed',
      text,
      file,
      cwd,
      modes: [],
      // The plugin ends the hook when the turn is interrupted.
      isAnswered: () => false,
      reply: ({ verdict, packet }): OpencodeReply =>
        verdict === 'approved' ? { allow: true } : { deny: packet },
    };
  }
  return { type: 'working' };
}

function question(payload: JsonRecord): Happening {
  const questions = questionsOf(payload.questions);
  if (questions.length === 0) return { type: 'working' };
  return {
    type: 'asked',
    request: { kind: 'questions', questions },
    reply: (answer): OpencodeReply => ({
      // Turning a question down would end the turn, and lose the reason.
      answers:
        answer.kind === 'questions'
          ? answer.answers.map(({ choices, text, note }) =>
              [...choices, text, note && `Note: ${note}`].flatMap((words) => words ?? []),
            )
          : questions.map(() => [refusalOf(answer)]),
    }),
  };
}

function permission({ permission: given, patterns, metadata }: JsonRecord): Happening {
  const tool = asString(given);
  if (tool === undefined || tool === PLAN_TOOL || tool === 'question') return { type: 'working' };
  const { filepath, diff, command } = asRecord(metadata);
  // It is one permission for reading and writing anywhere, and a session must not be allowed all that at once.
  const outside = tool === 'external_directory' && `any tool in ${[patterns].flat().join(', ')}`;
  const shown =
    tool === 'edit' && typeof diff === 'string'
      ? { file: asString(filepath), diff }
      : tool === 'bash' && typeof command === 'string'
        ? { command }
        : { input: { patterns, ...asRecord(metadata) } };
  return {
    type: 'asked',
    request: { kind: 'permission', tool: outside || tool, ...shown },
    reply(answer): OpencodeReply | undefined {
      const decision = permissionDecision(answer);
      return (
        decision && (decision.behavior === 'allow' ? { allow: true } : { deny: decision.message })
      );
    },
  };
}
