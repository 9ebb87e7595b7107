import type { Question, RequestAnswer } from '../core/requests/model';
import type { HookEvent } from './agent';
import { asString } from '../core/json';
import { absolutePath } from '../workspace/paths';
import { recordsOf } from './jsonl';

/** What a hook payload says, apart from which session it is of. */
export type Happening = HookEvent extends infer Event
  ? Event extends HookEvent
    ? Omit<Event, 'session'>
    : never
  : never;

/** For agents whose hooks name no call: the same in the hook before, the hook after and the transcript. */
export function callIdOf(input: unknown): string {
  const values =
    typeof input === 'object' && input
      ? Object.entries(input).sort(([a], [b]) => (a < b ? -1 : 1))
      : input;
  const text = JSON.stringify(values ?? null);
  // FNV-1a, as loading node:crypto would be a good part of a hook's time.
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++)
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return `${text.length}-${(hash >>> 0).toString(36)}`;
}

/** The files that a `*** Begin Patch` text names. */
export function patchedFiles(patch: string): string[] {
  const headers = patch.matchAll(/^\*\*\* (?:(?:Add|Update|Delete) File|Move to): (.+)$/gm);
  return [...headers].map(([, file = '']) => file.trim());
}

export function editOf(
  type: 'will-edit' | 'edited',
  call: string,
  files: string[],
  cwd: string,
): Happening | undefined {
  const paths = new Set(files.map((file) => absolutePath(cwd, file)));
  const [first, ...others] = [...paths].map((file) => ({ call, file }));
  return first && { type, ...first, others };
}

/** Reads `{ question, header, options: [{ label, description }], multiSelect }`. */
export function questionsOf(list: unknown): Question[] {
  return recordsOf(list).flatMap((given, index) => {
    const { id, question, header, options, multiSelect, multiple, type } = given;
    if (typeof question !== 'string') return [];
    const offered = type === 'yesno' ? [{ label: 'Yes' }, { label: 'No' }] : options;
    return {
      id: asString(id) ?? String(index),
      prompt: question,
      header: asString(header),
      options: recordsOf(offered).flatMap(({ label, description }) =>
        typeof label === 'string' ? { label, description: asString(description) } : [],
      ),
      multiple: (multiSelect ?? multiple) === true,
      allowsText: true,
    };
  });
}

export function refusalOf(answer: RequestAnswer): string {
  return `The user chose not to answer. ${(answer.kind === 'declined' && answer.reason) || ''}`.trim();
}

/** For a hook that can answer only by refusing the tool, with the answer as its reason. */
export function answerInWords(answer: RequestAnswer, questions: Question[] = []): string {
  const lead = 'The user answered this in Signoff instead. Do not ask again.';
  if (answer.kind === 'form') return `${lead}\n\n${JSON.stringify(answer.content, null, 2)}\n`;
  if (answer.kind !== 'questions') return refusalOf(answer);
  const answers = answer.answers.map(({ id, choices, text, note }) => {
    const prompt = questions.find((question) => question.id === id)?.prompt ?? id;
    const given = [...choices, ...(text ? [text] : [])].join(', ') || '(none)';
    return `Question: ${prompt}\nAnswer: ${given}${note ? `\nNote: ${note}` : ''}`;
  });
  return `${[lead, ...answers].join('\n\n')}\n`;
}

/** `undefined` for an answer that neither allows nor denies. */
export function permissionDecision(
  answer: RequestAnswer,
): { behavior: 'allow' } | { behavior: 'deny'; message: string } | undefined {
  if (answer.kind === 'allowed') return { behavior: 'allow' };
  if (answer.kind !== 'declined') return undefined;
  return { behavior: 'deny', message: `The user denied this. ${answer.reason ?? ''}`.trim() };
}

/** As MCP has it. */
export function elicitationResult(answer: RequestAnswer): {
  action: 'accept' | 'decline';
  content?: Extract<RequestAnswer, { kind: 'form' }>['content'];
} {
  return answer.kind === 'form'
    ? { action: 'accept', content: answer.content }
    : { action: 'decline' };
}

export function approvalNotes(packet: string): string {
  return `The user approved your plan with these notes.\n\n${packet}`;
}

/** A name of its own, so that allowing a tool for a session does not allow this. */
export const outsideSandbox = (tool: string): string => `${tool} outside the sandbox`;
