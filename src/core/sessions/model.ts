import * as z from 'zod/mini';

export const entrySchema = z.object({
  /** A later entry with the same id takes this one's place. */
  id: z.string(),
  /** `stopped` is the agent's own word that its turn was interrupted. */
  kind: z.enum(['prompt', 'reply', 'tool', 'result', 'notice', 'stopped']),
  text: z.string(),
  /** In milliseconds since the epoch. */
  at: z.optional(z.number()),
  tool: z.optional(z.string()),
  /** What a tool was used on, in one line. */
  subject: z.optional(z.string()),
  /** Shared by a tool and its result. */
  call: z.optional(z.string()),
  isError: z.optional(z.boolean()),
  /** How many characters of the text were left out. */
  omitted: z.optional(z.int()),
});

/** One thing that was said or done in a conversation. */
export type Entry = z.infer<typeof entrySchema>;

export const pieceSchema = z.object({
  entries: z.array(entrySchema),
  /** Byte positions in the transcript, which the next read goes on from. */
  start: z.int(),
  end: z.int(),
  isLast: z.boolean(),
  /** The agent has rewritten its transcript, so this is its end and earlier pieces are void. */
  isFresh: z.optional(z.boolean()),
});

export type Piece = z.infer<typeof pieceSchema>;

export const listedSchema = z.object({
  key: z.string(),
  /** As shown to the person: "Claude Code". */
  agent: z.string(),
  folder: z.string(),
  /** Its first prompt. Empty until there is one. */
  title: z.string(),
  state: z.enum(['waiting', 'working', 'idle', 'ended']),
  changedAt: z.number(),
  /** What it waits for, if that is in Signoff and not in its own terminal. */
  review: z.optional(z.object({ id: z.string(), isRequest: z.boolean() })),
  /** It last asked for something, and does not tell whether it has had the answer. */
  mayWait: z.optional(z.boolean()),
});

export type ListedSession = z.infer<typeof listedSchema>;
export type SessionState = ListedSession['state'];

export const hitSchema = z.object({
  session: listedSchema,
  /** Where to read from, and the entry to show there. */
  position: z.int(),
  entry: z.string(),
  excerpt: z.tuple([z.string(), z.string(), z.string()]),
});

export type Hit = z.infer<typeof hitSchema>;

export const MOST_PROMPT = 100_000;
export const SHORTEST_QUERY = 2;
export const LONGEST_QUERY = 200;
