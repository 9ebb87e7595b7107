import type { PermissionRequest, RequestAnswer } from '../../core/requests/model';
import type { Asked } from '../agent';
import { asString } from '../../core/json';
import { asRecord, recordsOf, type JsonRecord } from '../jsonl';
import {
  elicitationResult,
  outsideSandbox,
  permissionDecision,
  questionsOf,
  refusalOf,
} from '../tool-calls';
import { watchForResult } from './transcript';

const QUESTION_TOOL = 'AskUserQuestion';

const decided = (decision: object | undefined): unknown =>
  decision && { hookSpecificOutput: { hookEventName: 'PermissionRequest', decision } };

/** Reads a `PermissionRequest`. Claude Code shows its own dialog meanwhile, and the first answer wins. */
export function toolRequest(payload: JsonRecord): Asked | undefined {
  const [tool, input] = [asString(payload.tool_name), asRecord(payload.tool_input)];
  if (tool === undefined) return undefined;
  const transcript = asString(payload.transcript_path) ?? '';
  const isAnswered = watchForResult(transcript, tool, JSON.stringify(input).length);
  const asked = tool === QUESTION_TOOL ? question(input) : permission(tool, input);
  return asked && { ...asked, isAnswered };
}

function question(input: JsonRecord): Asked | undefined {
  const questions = questionsOf(input.questions);
  // An answer goes under the words of its question, so two with the same words would lose one.
  const prompts = new Set(questions.map(({ prompt }) => prompt));
  if (questions.length === 0 || prompts.size < questions.length) return undefined;
  const promptOf = (id: string): string => questions.find((it) => it.id === id)?.prompt ?? id;
  const decision = (answer: RequestAnswer): object => {
    if (answer.kind !== 'questions') return { behavior: 'deny', message: refusalOf(answer) };
    const answers = answer.answers.map(({ id, choices, text }) => [
      promptOf(id),
      [...choices, text].filter(Boolean).join(', '),
    ]);
    const notes = answer.answers.flatMap(({ id, note }) =>
      note ? [[promptOf(id), { notes: note }] as const] : [],
    );
    const annotations = notes.length > 0 ? Object.fromEntries(notes) : undefined;
    const updatedInput = { ...input, answers: Object.fromEntries(answers) as object, annotations };
    return { behavior: 'allow', updatedInput };
  };
  return {
    type: 'asked',
    request: { kind: 'questions', questions },
    reply: (answer) => decided(decision(answer)),
  };
}

function permission(tool: string, input: JsonRecord): Asked {
  const { command, description, ...rest } = input;
  const shown: Partial<PermissionRequest> =
    (tool === 'Bash' || tool === 'PowerShell') && typeof command === 'string'
      ? { command, description: asString(description), input: rest }
      : { file: asString(input.file_path), input };
  return {
    type: 'asked',
    request: {
      kind: 'permission',
      tool: input.dangerouslyDisableSandbox ? outsideSandbox(tool) : tool,
      ...shown,
    },
    rewrite: (text) => rewritten(text, tool, input),
    reply: (answer) => decided(permissionDecision(answer)),
  };
}

function rewritten(text: string, tool: string, input: JsonRecord): string | undefined {
  if (tool === 'Write') return asString(input.content);
  if (tool !== 'Edit' && tool !== 'MultiEdit') return undefined;
  let result = text;
  for (const edit of tool === 'Edit' ? [input] : recordsOf(input.edits)) {
    const [old, wanted] = [asString(edit.old_string), asString(edit.new_string)];
    if (old === undefined || wanted === undefined || !result.includes(old)) return undefined;
    result = result[edit.replace_all ? 'replaceAll' : 'replace'](old, () => wanted);
  }
  return result;
}

/** Reads an `Elicitation`, in which an MCP server asks for a form to be filled in. */
export function formRequest(payload: JsonRecord): Asked {
  return {
    type: 'asked',
    request: {
      kind: 'form',
      message: asString(payload.message) ?? '',
      schema: payload.requested_schema,
      url: asString(payload.url),
      from: asString(payload.mcp_server_name),
      dropsReason: true,
    },
    reply: (answer) => ({
      hookSpecificOutput: { hookEventName: 'Elicitation', ...elicitationResult(answer) },
    }),
  };
}
