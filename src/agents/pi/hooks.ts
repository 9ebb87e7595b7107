import type { AgentHooks, HookEvent } from '../agent';
import { asString } from '../../core/json';
import { asRecord, recordsOf, type JsonRecord } from '../jsonl';
import { editOf, permissionDecision, type Happening } from '../tool-calls';
import { toolPath } from './folder';

export const EDIT_TOOLS = ['edit', 'write'];

/** The extension sends pi's own event with the session's `session`, `cwd` and `transcript`. */
export const piHooks: AgentHooks = {
  id: 'pi',
  name: 'pi',
  parse(given): HookEvent | undefined {
    const payload = asRecord(given);
    const [session, cwd] = [asString(payload.session), asString(payload.cwd) ?? process.cwd()];
    const event = session && eventIn(payload, cwd);
    return event ? { session, cwd, transcript: asString(payload.transcript), ...event } : undefined;
  },
};

function eventIn(payload: JsonRecord, cwd: string): Happening | undefined {
  const [tool, input] = [asString(payload.toolName) ?? '', asRecord(payload.input)];
  const named = EDIT_TOOLS.includes(tool) ? asString(input.path) : undefined;
  const file = named && toolPath(cwd, named);
  const edit = (type: 'will-edit' | 'edited'): Happening | undefined =>
    editOf(type, asString(payload.toolCallId) ?? '', file ? [file] : [], cwd);
  switch (payload.type) {
    case 'session_start':
      return { type: 'session-started' };
    case 'prompt':
      return { type: 'prompt', text: asString(payload.text) ?? '' };
    case 'permission':
      return permission(tool, input, file);
    case 'tool_call':
      return edit('will-edit');
    case 'tool_result':
      return payload.isError ? undefined : edit('edited');
    case 'agent_end':
      return { type: 'turn-ended' };
    case 'session_shutdown':
      return { type: 'session-ended' };
    default:
      return undefined;
  }
}

function permission(tool: string, input: JsonRecord, file: string | undefined): Happening {
  const { command, ...rest } = input;
  const shown =
    tool === 'bash' && typeof command === 'string' ? { command, input: rest } : { file, input };
  return {
    type: 'asked',
    request: { kind: 'permission', tool, ...shown },
    rewrite: (text) =>
      tool === 'write' ? asString(input.content) : withReplacements(text, replacementsIn(input)),
    reply: permissionDecision,
  };
}

export function replacementsIn(input: JsonRecord): [from: string, to: string][] {
  return [...recordsOf(input.edits), input].flatMap(({ oldText, newText }) =>
    typeof oldText === 'string' && typeof newText === 'string' ? [[oldText, newText]] : [],
  );
}

/** Each is made in the text as it was. `undefined` unless each has exactly one place there. */
export function withReplacements(
  text: string,
  replacements: [string, string][],
): string | undefined {
  const placed = replacements.map(([from, to]) => ({ from, to, at: text.indexOf(from) }));
  if (placed.length === 0 || placed.some(({ from, at }) => at < 0 || text.includes(from, at + 1)))
    return undefined;
  return placed
    .sort((a, b) => b.at - a.at)
    .reduce(
      (result, { from, to, at }) => result.slice(0, at) + to + result.slice(at + from.length),
      text,
    );
}
