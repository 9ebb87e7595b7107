import { computed, signal } from '@preact/signals';
import { entryHash, type AnswerUpdate } from '../../src/core/answer-updates';
import { patched, type Answer, type AnswerChange, type AnswerEntry } from '../../src/core/answers';
import { call } from './host';
import { keep, keepNow } from './kept';
import { attempt } from './notices';
import { review } from './review';

/** Whose answer it is. */
export type AnswerTarget = Omit<AnswerChange, 'entries'>;

type Replaced = NonNullable<AnswerUpdate['replaces']>[number];

/** Typing and dragging are stored at a pause or after the longer time, and anything else at once. */
const PAUSE_MS = 150;
const BATCH_MS = 1000;

/** By key: what the host has not yet confirmed. It is shown in place of the host's. */
const pending = signal<ReadonlyMap<string, AnswerUpdate>>(new Map());
/** What the host did not take, as the same items had been answered elsewhere meanwhile. */
export const refusedAnswers = signal<AnswerChange[]>([]);
let timer: number | undefined;
let batchEnd: number | undefined;

export const pendingAnswers = computed(() => [...pending.value.keys()]);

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

function setPending(key: string, change: AnswerUpdate | undefined): void {
  const next = new Map(pending.value);
  if (change) next.set(key, change);
  else next.delete(key);
  pending.value = next;
  keep({ answers: [...next.values()] });
}

/** Lays an update over the one that is pending for its key, and returns the result. */
function addPending({ entries, replaces = [], ...target }: AnswerUpdate): AnswerUpdate {
  const before = pending.peek().get(target.key);
  const known = new Map(before?.replaces);
  for (const [id, hashes] of replaces)
    known.set(id, [...new Set([...(known.get(id) ?? []), ...hashes])]);
  const all = new Map([...(before?.entries ?? []), ...entries]);
  const update = { ...target, entries: [...all], replaces: [...known] };
  setPending(target.key, update);
  return update;
}

export function setEntries(
  target: AnswerTarget,
  entries: AnswerChange['entries'],
  { isBatched = false } = {},
): void {
  const stored = new Map(review.value.answers.find(({ key }) => key === target.key)?.entries);
  // While an item is pending, the page shows that in place of whatever the host has for it.
  const hidden = new Map(pending.value.get(target.key)?.entries);
  const replaces = entries.flatMap(([id]): Replaced[] =>
    hidden.has(id) ? [] : [[id, [entryHash(stored.get(id))]]],
  );
  addPending({ ...target, entries, replaces });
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
  const updates = [...pending.peek().values()].map((update) => {
    // The host may store these and its reply be lost. What is typed next must still replace them.
    const hashes = update.entries.map(([id, entry]): Replaced => [id, [entryHash(entry)]]);
    return addPending({ ...update, replaces: hashes });
  });
  // A copy older than the host's answer would be taken for a conflict after a reload.
  keepNow();
  const saves = updates.map(async (update) => {
    const conflicts = await call('changeAnswer', update);
    if (conflicts.length > 0) setAside(update.key, conflicts);
    else if (pending.peek().get(update.key) === update) setPending(update.key, undefined);
  });
  await Promise.all(saves);
}

/** Lets the host's entries show again, and keeps the page's for the person to choose. */
function setAside(key: string, conflicts: string[]): void {
  const update = pending.peek().get(key);
  const isRefused = ([id]: [string, unknown]): boolean => conflicts.includes(id);
  if (!update?.entries.some(isRefused)) return;
  const { replaces, entries, ...target } = update;
  setRefused([...refusedAnswers.peek(), { ...target, entries: entries.filter(isRefused) }]);
  const rest = entries.filter((entry) => !isRefused(entry));
  const known = replaces?.filter((hashes) => !isRefused(hashes));
  setPending(key, rest.length > 0 ? { ...target, entries: rest, replaces: known } : undefined);
  attempt(saveAnswers());
}

export function setRefused(changes: AnswerChange[]): void {
  refusedAnswers.value = changes;
  keep({ refusedAnswers: changes });
}

export function restoreAnswers(copies: AnswerUpdate[] = [], refused: AnswerChange[] = []): void {
  refusedAnswers.value = refused;
  for (const { replaces, ...change } of copies) {
    // An earlier version's copy does not say what it had seen, so it only fills in what is empty.
    const empty = change.entries.map(([id]): Replaced => [id, [entryHash(null)]]);
    addPending({ ...change, replaces: replaces ?? empty });
  }
  if (copies.length > 0) attempt(saveAnswers());
}
