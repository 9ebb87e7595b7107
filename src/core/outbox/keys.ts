import * as z from 'zod/mini';
import { hasContent, type Draft } from '../drafts';

/** An item of the outbox that counts, as a page is told of it. */
export const outboxEntrySchema = z.object({
  key: z.string(),
  /** An approval leaves it out. */
  isToCheck: z.optional(z.boolean()),
});

export type OutboxEntry = z.infer<typeof outboxEntrySchema>;

export function itemKey(
  kind: 'thread' | 'answer' | 'edit' | 'revert' | 'draft',
  id: string,
): string {
  return `${kind} ${id}`;
}

/** The keys of what a verdict would send. A draft of a reply or an edit is its thread's item. */
export function unsentKeys(entries: readonly OutboxEntry[], drafts: readonly Draft[]): Set<string> {
  return new Set([
    ...entries.map(({ key }) => key),
    ...drafts
      .filter(hasContent)
      .map(({ id, target }) =>
        target.type === 'thread' ? itemKey('draft', id) : itemKey('thread', target.thread),
      ),
  ]);
}
