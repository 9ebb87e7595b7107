import * as z from 'zod/mini';
import { draftSchema } from '../drafts';
import { fileTextsSchema } from '../files/view';
import { withEscapedControls } from '../json';
import { reviewViewSchema } from '../view';
import { widgetBlockSchema } from '../widgets/block';

export const COPY_ELEMENT_ID = 'signoff-copy';

/** With no prototype, so that a name such as "constructor" finds nothing. */
function lookup<Value>(value: z.ZodMiniType<Value>): z.ZodMiniType<Record<string, Value>> {
  const bare = (given: Record<string, Value>): Record<string, Value> =>
    Object.assign(Object.create(null) as Record<string, Value>, given);
  return z.pipe(z.record(z.string(), value), z.transform(bare));
}

/** What has been done in an exported page. It grows, and travels in each saved copy. */
export const workSchema = z.object({
  /** Journal events. Each has an id, so that importing a later copy adds only what is new. */
  log: z.array(
    z.object({
      id: z.string(),
      at: z.number(),
      event: z.unknown(),
      /** The colleague who made it and sent it on. Without a name it is the page's own user's. */
      by: z.optional(z.string()),
      /** A colleague's edit rewrites the entry, as a message's number shifts when logs are merged. */
      editedAt: z.optional(z.number()),
    }),
  ),
  drafts: z.array(draftSchema),
  /** Data URLs, by the names that events give them. */
  images: lookup(z.string()),
});

/** All that an exported page holds. In it, a file is named by a relative path and never by its own. */
export const copySchema = z.object({
  v: z.literal(1),
  /** Of this export. */
  id: z.string(),
  /** The review that it was made from, if there was one. */
  review: z.optional(z.string()),
  /** Set when it is for colleagues, whose work in it is theirs and not the sender's. */
  sharedBy: z.optional(z.string()),
  view: reviewViewSchema,
  /** By revision. */
  texts: lookup(z.string()),
  /** These three are by file. */
  widgets: lookup(z.array(widgetBlockSchema)),
  changes: lookup(fileTextsSchema),
  linkedImages: lookup(lookup(z.string())),
  work: workSchema,
});

export type Copy = z.infer<typeof copySchema>;
export type Work = z.infer<typeof workSchema>;
export type LogEntry = Work['log'][number];

/** JSON that can stand in a script element: nothing in it can end the element or open a comment. */
export function scriptJson(value: unknown): string {
  return withEscapedControls(JSON.stringify(value)).replaceAll('<', '\\u003c');
}
