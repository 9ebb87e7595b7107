import fs from 'node:fs';
import type { AgentHooks, HookEvent } from '../agent';
import { sessionFile } from '../copilot/folder';
import { asString } from '../../core/json';
import { asRecord, recordsOf, type JsonRecord } from '../jsonl';
import { callIdOf, editOf, patchedFiles, type Happening } from '../tool-calls';

/** VS Code ignores matchers, so every tool comes here. */
const EDIT_TOOL =
  /^(editFiles|create_file|apply_patch|insert_edit_into_file|edit_notebook_file|(multi_)?replace_string_in_file)$/;

/** Written from the documentation of VS Code's agent hooks, and never run against them. */
export const vscodeHooks: AgentHooks = {
  id: 'vscode',
  name: 'VS Code agent',
  parse(given): HookEvent | undefined {
    const payload = asRecord(given);
    const session = asString(payload.session_id ?? payload.sessionId);
    // Copilot CLI runs the same files of hooks.
    if (!session || fs.existsSync(sessionFile(session, '.'))) return undefined;
    const cwd = asString(payload.cwd) ?? process.cwd();
    const event = eventIn(payload, cwd);
    return event && { session, cwd, ...event };
  },
};

function eventIn(payload: JsonRecord, cwd: string): Happening | undefined {
  const name = payload.hook_event_name ?? payload.hookEventName;
  if (name === 'UserPromptSubmit') return { type: 'prompt', text: asString(payload.prompt) ?? '' };
  if (name === 'Stop') return { type: 'turn-ended', mayShowDialog: true };
  if (name !== 'PreToolUse' && name !== 'PostToolUse') return undefined;
  if (!EDIT_TOOL.test(asString(payload.tool_name) ?? '')) return undefined;
  const input = asRecord(payload.tool_input);
  const files = [
    input.filePath,
    input.files,
    recordsOf(input.replacements).map(({ filePath }) => filePath),
    patchedFiles(asString(input.input) ?? ''),
  ]
    .flat()
    .filter((file) => typeof file === 'string');
  const call = asString(payload.tool_use_id) ?? callIdOf(input);
  return editOf(name === 'PreToolUse' ? 'will-edit' : 'edited', call, files, cwd);
}
