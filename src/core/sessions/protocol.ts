import * as z from 'zod/mini';
import { call, nothing } from '../calls';
import { hitSchema, listedSchema, LONGEST_QUERY, pieceSchema, SHORTEST_QUERY } from './model';

const key = z.string();
const position = z.optional(z.int().check(z.nonnegative()));
/** Leaves out the sessions of other folders than the host's. */
const isLocal = z.boolean();
/** The page's name for one press of a button. Asking again under it repeats the answer, and not the deed. */
const attempt = z.string().check(z.maxLength(64));

const outcomeSchema = z.object({
  /** If not, the page keeps the prompt. */
  isDone: z.boolean(),
  message: z.string(),
  /** The turn cannot be interrupted from here, but the agent can be made to quit. */
  canQuit: z.optional(z.boolean()),
});

export type Outcome = z.infer<typeof outcomeSchema>;

/** The host sends nothing unasked, so it does no work while nobody looks, and a new one can take over. */
export const AGENT_CALLS = {
  list: call(
    z.object({ count: z.int().check(z.positive()), isLocal }),
    z.object({
      sessions: z.array(listedSchema),
      hasMore: z.boolean(),
      connected: z.array(z.string()),
      hasFolders: z.boolean(),
    }),
  ),
  /** With no position, the end of the conversation. */
  read: call(
    z.object({ key, before: position, from: position }),
    z.object({
      session: listedSchema,
      piece: pieceSchema,
      resumesIn: z.enum(['terminal', 'background']),
      /** Why the last turn that was run in the background failed. */
      failure: z.optional(z.string()),
    }),
  ),
  /** Each call with the same `attempt` searches a little further. To cancel, stop calling. */
  search: call(
    z.object({
      query: z.string().check(z.minLength(SHORTEST_QUERY), z.maxLength(LONGEST_QUERY)),
      isLocal,
      attempt,
    }),
    z.object({ hits: z.array(hitSchema), progress: z.enum(['going', 'done', 'full']) }),
  ),
  send: call(z.object({ key, prompt: z.string(), attempt }), outcomeSchema),
  /** `mayEdit` is for a turn in the background. In a terminal the agent's own settings hold. */
  resume: call(z.object({ key, prompt: z.string(), mayEdit: z.boolean(), attempt }), outcomeSchema),
  stop: call(z.object({ key }), outcomeSchema),
  quit: call(z.object({ key }), outcomeSchema),
  openReview: call(z.object({ id: z.string() }), nothing),
  openLink: call(z.object({ href: z.string() }), nothing),
};

/** They wait for an agent. */
export const SLOW_AGENT_CALLS: (keyof AgentCalls)[] = ['send', 'resume', 'stop'];

export type AgentCalls = typeof AGENT_CALLS;
export type AgentInput<Name extends keyof AgentCalls> = z.infer<AgentCalls[Name]['input']>;
export type AgentOutput<Name extends keyof AgentCalls> = z.infer<AgentCalls[Name]['output']>;
