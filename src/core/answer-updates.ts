import * as z from 'zod/mini';
import { answerViews, isSameEntry, type AnswerEntry, type AnswerState } from './answers';
import { answerChangeSchema } from './events';
import { quickHash } from './text/hash';

/** A change as a page sends it, which may be long after it was made. */
export const answerUpdateSchema = z.extend(answerChangeSchema, {
  /** By item id: hashes of the entries that the page has shown or sent for it. It may replace only those. */
  replaces: z.optional(z.array(z.tuple([z.string(), z.array(z.int())]))),
});

export type AnswerUpdate = z.infer<typeof answerUpdateSchema>;

export function entryHash(entry: AnswerEntry | null | undefined): number {
  return quickHash(JSON.stringify(entry ?? {}, Object.keys(entry ?? {}).sort()));
}

/** The items that were answered elsewhere since the page last saw them. No two devices' clocks could tell. */
export function conflictsOf(
  answer: AnswerState | undefined,
  { key, entries, replaces }: AnswerUpdate,
): string[] {
  const known = new Map(replaces);
  const shown = new Map(answer && answerViews(new Map([[key, answer]]))[0]?.entries);
  return entries.flatMap(([id, entry]) => {
    const [hashes, stored] = [known.get(id), answer?.entries.get(id)];
    if (!hashes || isSameEntry(entry, stored)) return [];
    return [stored, shown.get(id)].some((present) => hashes.includes(entryHash(present))) ? [] : id;
  });
}
