import type * as z from 'zod/mini';
import type { answerChangeSchema, answerEntrySchema } from './events';
import { lastReceipt, type Sendable } from './outbox/receipts';
import { isPagePath } from './pages/paths';
import type { ReviewView } from './view';

export type AnswerEntry = z.infer<typeof answerEntrySchema>;
export type AnswerChange = z.infer<typeof answerChangeSchema>;

/** By item id. It holds only what the person changed or decided, so an untouched widget's is empty. */
export type Answer = ReadonlyMap<string, AnswerEntry>;

/** Its version is its entries. */
export interface AnswerState extends Sendable<Answer> {
  file?: string;
  entries: Map<string, AnswerEntry>;
  /** The revision of the document in which each entry was given. */
  revisions: Map<string, string | undefined>;
  /** Where its widget stood when it was last answered. With no `start`, the key names it there. */
  origin?: { revision: string; start?: number };
}

export function changeAnswer(
  answers: Map<string, AnswerState>,
  { key, file, revision, start, entries }: AnswerChange,
): void {
  const state: AnswerState = answers.get(key) ?? {
    file,
    entries: new Map(),
    revisions: new Map(),
    receipts: [],
  };
  answers.set(key, state);
  if (revision !== undefined && (start !== undefined || !state.origin))
    state.origin = { revision, start };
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

/** The entries as the agent was last sent them. */
export function sentEntries(answer: AnswerState): Answer {
  return lastReceipt(answer)?.version ?? new Map();
}

export function unsentEntries(answer: AnswerState): [string, AnswerEntry][] {
  const sent = sentEntries(answer);
  return [...answer.entries].filter(([id, entry]) => !isSameEntry(entry, sent.get(id)));
}

export function isAnswerUnsent(answer: AnswerState): boolean {
  // A page's answer is a series of acts, and there is no taking back one that was sent.
  const hasShrunk =
    answer.entries.size !== sentEntries(answer).size && !isPagePath(answer.file ?? '');
  return hasShrunk || unsentEntries(answer).length > 0;
}

/** As a page is shown it. */
export function answerViews(answers: ReadonlyMap<string, AnswerState>): ReviewView['answers'] {
  return [...answers].map(([key, answer]) => ({
    key,
    entries: isPagePath(answer.file ?? '') ? unsentEntries(answer) : [...answer.entries],
    isUnsent: isAnswerUnsent(answer),
    sentIn: lastReceipt(answer)?.round,
  }));
}
