import type * as z from 'zod/mini';
import type { answerChangeSchema, answerEntrySchema } from './events';

export type AnswerEntry = z.infer<typeof answerEntrySchema>;
export type AnswerChange = z.infer<typeof answerChangeSchema>;

/** By item id. It holds only what the person changed or decided, so an untouched widget's is empty. */
export type Answer = ReadonlyMap<string, AnswerEntry>;

export interface AnswerState {
  file?: string;
  entries: Map<string, AnswerEntry>;
  /** The revision of the document in which each entry was given. */
  revisions: Map<string, string | undefined>;
  /** The entries as a packet last held them, and that packet's round. */
  sent: Answer;
  sentIn?: number;
}

export function changeAnswer(
  answers: Map<string, AnswerState>,
  { key, file, revision, entries }: AnswerChange,
): void {
  const state = answers.get(key) ?? {
    file,
    entries: new Map(),
    revisions: new Map(),
    sent: new Map(),
  };
  answers.set(key, state);
  for (const [id, entry] of entries) {
    if (entry) state.entries.set(id, entry);
    else state.entries.delete(id);
    state.revisions.set(id, revision);
  }
}

/** `entry` with the fields of `patch`, where `undefined` takes one away. `null` if none is left. */
export function patched(entry: AnswerEntry | undefined, patch: AnswerEntry): AnswerEntry | null {
  const fields = Object.entries<unknown>({ ...entry, ...patch }).filter(
    ([name, value]) => value !== undefined && !(name === 'note' && value === ''),
  );
  return fields.length > 0 ? Object.fromEntries(fields) : null;
}

export function isSameEntry(
  a: AnswerEntry | null | undefined,
  b: AnswerEntry | null | undefined,
): boolean {
  const textOf = (entry: typeof a): string =>
    JSON.stringify(entry ?? {}, Object.keys(entry ?? {}).sort());
  return textOf(a) === textOf(b);
}

export function isAnswerUnsent({ entries, sent }: AnswerState): boolean {
  return (
    entries.size !== sent.size ||
    [...entries].some(([id, entry]) => !isSameEntry(entry, sent.get(id)))
  );
}
