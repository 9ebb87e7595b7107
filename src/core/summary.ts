import * as z from 'zod/mini';
import { checklistTally, isChecklistDue } from './checklist/fold';
import { focusSchema, sessionKeySchema, verdictSchema } from './events';
import {
  currentRound,
  hasOutcome,
  titleOf,
  undeliveredDecisions,
  visibleThreads,
  wasTyped,
  type Review,
} from './model';
import { askedIn, askedReverts, unsentItems } from './outbox/items';

export const summarySchema = z.object({
  id: z.string(),
  title: z.string(),
  root: z.string(),
  files: z.array(z.string()),
  round: z.int(),
  verdict: z.nullable(verdictSchema),
  focus: focusSchema,
  threads: z.int(),
  /** The unsent items of the journal. What the person is shown is `unsentCount`, which reads the files too. */
  unsent: z.int(),
  /** The threads and reverts that may be sent again, depending on what the files show. */
  asked: z.int(),
  /** A verdict has gone nowhere, not even to the person to pass on. */
  undelivered: z.boolean(),
  /** A verdict was copied or pasted, and the agent has not confirmed that it has it. */
  unconfirmed: z.boolean(),
  request: z.optional(z.object({ at: z.number(), window: z.optional(z.string()) })),
  /** Set once the review is about changed files too. */
  work: z.optional(
    z.object({
      isTracked: z.boolean(),
      isStopped: z.boolean(),
      session: z.optional(sessionKeySchema),
    }),
  ),
  checklist: z.optional(
    z.object({
      title: z.string(),
      /** Whether a verdict given now is about it. */
      isDue: z.boolean(),
      tally: z.record(
        z.enum(['total', 'passed', 'failed', 'skipped', 'open', 'critical']),
        z.int(),
      ),
    }),
  ),
  /** Set on the review that holds a session's requests. */
  requests: z.optional(
    z.object({ agent: z.string(), count: z.int(), allowedTools: z.array(z.string()) }),
  ),
  updatedAt: z.number(),
});

/** What a list of reviews needs to know about one. */
export type Summary = z.infer<typeof summarySchema>;

export function summarise(review: Review): Summary {
  const threads = visibleThreads(review);
  const { tracking, changes, checklist, focus, session, withdrawn } = review;
  // A second checklist lists the changes of a work whose review is another.
  const isWork =
    (tracking ?? changes) !== undefined && !(checklist?.isApart && focus === 'checklist');
  return {
    id: review.id,
    title: titleOf(review),
    root: review.root,
    files: review.documents.map(({ file }) => file),
    ...currentRound(review),
    focus,
    threads: threads.length,
    unsent: unsentItems(review).filter(
      ({ file = '', isContext }) => !isContext && !withdrawn.has(file),
    ).length,
    asked:
      threads.filter((thread) => askedIn(review, thread) !== undefined).length +
      askedReverts(review).length,
    undelivered: undeliveredDecisions(review).some(
      (decision) => !wasTyped(decision) && !hasOutcome(decision, 'copied'),
    ),
    unconfirmed: undeliveredDecisions(review).length > 0,
    request: review.request,
    work: isWork
      ? {
          isTracked: tracking !== undefined,
          isStopped: tracking?.isStopped ?? false,
          session,
        }
      : undefined,
    checklist: checklist && {
      title: checklist.title,
      isDue: isChecklistDue(review),
      tally: checklistTally(review),
    },
    requests: review.requests && {
      agent: review.requester?.name ?? 'The agent',
      count: review.requests.items.size,
      allowedTools: [...review.requests.allowedTools],
    },
    updatedAt: review.updatedAt,
  };
}
