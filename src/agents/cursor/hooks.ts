import fs from 'node:fs';
import type { AgentHooks, FileEdit, HookEvent } from '../agent';
import { asString } from '../../core/json';
import { absolutePath } from '../../workspace/paths';
import { asRecord, recordsOf, type JsonRecord } from '../jsonl';
import { callIdOf, type Happening } from '../tool-calls';

/** Written from Cursor's documentation, and never run against Cursor. */
export const cursorHooks: AgentHooks = {
  id: 'cursor',
  name: 'Cursor',
  parse(given): HookEvent | undefined {
    const payload = asRecord(given);
    const { conversation_id: session, workspace_roots: roots } = payload;
    if (typeof session !== 'string' || !session) return undefined;
    const root = Array.isArray(roots) ? asString(roots[0]) : undefined;
    const cwd = root && absolutePath('.', root);
    const event = eventIn(payload, cwd ?? '.');
    return event && { session, cwd, ...event };
  },
};

function eventIn(payload: JsonRecord, cwd: string): Happening | undefined {
  switch (payload.hook_event_name) {
    case 'beforeSubmitPrompt':
      return { type: 'prompt', text: asString(payload.prompt) ?? '' };
    case 'afterFileEdit': {
      if (typeof payload.file_path !== 'string') return undefined;
      const file = absolutePath(cwd, payload.file_path);
      const before = undone(file, recordsOf(payload.edits));
      return { type: 'edited', file, call: callIdOf(payload.edits), before };
    }
    case 'afterAgentResponse':
      return { type: 'turn-ended', text: asString(payload.text), mayShowDialog: true };
    case 'sessionEnd':
      return { type: 'session-ended' };
    default:
      return undefined;
  }
}

/** `undefined` unless each new text is in the file just once. */
function undone(file: string, edits: JsonRecord[]): FileEdit['before'] {
  if (edits.length === 0 || !fs.statSync(file, { throwIfNoEntry: false })?.isFile())
    return undefined;
  let text = fs.readFileSync(file, 'utf8');
  for (const { old_string: from, new_string: to } of edits.toReversed()) {
    const parts = typeof to === 'string' && to ? text.split(to) : [];
    if (typeof from !== 'string' || parts.length !== 2) return undefined;
    text = parts.join(from);
  }
  return text === '' ? null : text;
}
