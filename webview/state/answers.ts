import { computed, signal } from '@preact/signals';
import { patched, type Answer, type AnswerChange, type AnswerEntry } from '../../src/core/answers';
import { call } from './host';
import { keep, keepNow } from './kept';
import { attempt } from './notices';
import { review } from './review';

/** Whose answer it is. */
export type AnswerTarget = Omit<AnswerChange, 'entries'>;

/** Typing and dragging are stored at a pause or after the longer time, and anything else at once. */
const PAUSE_MS = 150;
const BATCH_MS = 1000;

/** By key: what the host has not yet confirmed. It is shown in place of the host's. */
const pending = signal<ReadonlyMap<string, AnswerChange>>(new Map());
let timer: number | undefined;
let batchEnd: number | undefined;

export const unsentAnswers = computed(
  () =>
    new Set([
      ...review.value.answers.flatMap(({ key, isUnsent }) => (isUnsent ? [key] : [])),
      ...pending.value.keys(),
    ]),
);

export function answerOf(key: string): Answer {
  const answer = new Map(review.value.answers.find((known) => known.key === key)?.entries);
  for (const [id, entry] of pending.value.get(key)?.entries ?? []) {
    if (entry) answer.set(id, entry);
    else answer.delete(id);
  }
  return answer;
}

function setPending(key: string, change: AnswerChange | undefined): void {
  const next = new Map(pending.value);
  if (change) next.set(key, change);
  else next.delete(key);
  pending.value = next;
  keep({ answers: [...next.values()] });
}

export function setEntries(
  target: AnswerTarget,
  entries: AnswerChange['entries'],
  { isBatched = false } = {},
): void {
  const all = new Map([...(pending.value.get(target.key)?.entries ?? []), ...entries]);
  setPending(target.key, { ...target, entries: [...all] });
  if (!isBatched) return attempt(saveAnswers());
  batchEnd ??= Date.now() + BATCH_MS;
  clearTimeout(timer);
  timer = setTimeout(() => attempt(saveAnswers()), Math.min(PAUSE_MS, batchEnd - Date.now()));
}

/** Changes some fields of one item's entry. `undefined` takes a field away. */
export function patchEntry(target: AnswerTarget, id: string, patch: AnswerEntry): void {
  const isBatched = 'text' in patch || 'note' in patch || 'number' in patch;
  setEntries(target, [[id, patched(answerOf(target.key).get(id), patch)]], { isBatched });
}

/** Resolves once the host has every answer. What fails stays pending, and goes with the next. */
export async function saveAnswers(): Promise<void> {
  clearTimeout(timer);
  batchEnd = undefined;
  // A copy older than the host's answer would overwrite it after a reload.
  keepNow();
  const saves = [...pending.peek().values()].map(async (change) => {
    await call('changeAnswer', change);
    if (pending.peek().get(change.key) === change) setPending(change.key, undefined);
  });
  await Promise.all(saves);
}

export function restoreAnswers(copies: AnswerChange[] = []): void {
  for (const { entries, ...target } of copies) setEntries(target, entries);
}
