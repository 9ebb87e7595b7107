import * as z from 'zod/mini';
import type { ChecklistView } from './checklist/view';
import type { DraftingView } from './drafting/model';
import { draftSchema } from './drafts';
import {
  answerEntrySchema,
  authorSchema,
  critiqueSchema,
  deliverySchema,
  elementSchema,
  findingSchema,
  focusSchema,
  modeSchema,
  rulingSchema,
  sideSchema,
  threadKindSchema,
  verdictSchema,
} from './events';

import { changesViewSchema } from './files/view';
import { outboxEntrySchema } from './outbox/keys';
import type { RequestsView } from './requests/model';

const placeSchema = z.object({
  start: z.number(),
  end: z.number(),
  startLine: z.number(),
  endLine: z.number(),
});

export const placedSchema = z.object({
  /** In the document as it is now. Absent when outdated or not on a span. */
  place: z.optional(placeSchema),
  /** The text at `place`, or the original text when outdated. */
  quote: z.optional(z.string()),
  /** When outdated: about where the text stood. */
  near: z.optional(z.number()),
});

const codePlaceSchema = z.object({
  path: z.string(),
  /** On the old side, `place` is in the text that was commented on, and `near` in the file now. */
  side: sideSchema,
  /** The text that `place` is in. */
  revision: z.string(),
  /** The commented lines and a few around them: as they were, if they are gone. */
  snippet: z.optional(
    // `from` and `to` are the first and last commented line.
    z.object({ startLine: z.number(), text: z.string(), from: z.number(), to: z.number() }),
  ),
});

/** What became of a thread, in the order of a round's tally. */
export const THREAD_STATES = [
  'changed',
  'moved',
  'removed',
  'answered',
  'reverted',
  'untouched',
  'to-check',
] as const;

const progressSchema = z.object({
  /** The round that the passage is compared with. Absent if no packet has held the thread. */
  since: z.optional(z.number()),
  state: z.enum(THREAD_STATES),
  before: z.string(),
  after: z.string(),
  /** The agent says that it is dealt with, whatever the state. */
  isClaimed: z.optional(z.boolean()),
});

const documentViewSchema = z.object({
  file: z.string(),
  path: z.string(),
  revision: z.string(),
  /** Its revision at the end of each earlier round, oldest first. */
  rounds: z.array(z.object({ round: z.number(), revision: z.string() })),
  /** Something to know about the text, such as a guessed encoding or a missing file. */
  notice: z.optional(z.string()),
  edited: z.boolean(),
  unsaved: z.boolean(),
  /** Whether a checklist can be started from it. */
  hasChecks: z.optional(z.boolean()),
});

const threadViewSchema = z.object({
  id: z.string(),
  kind: threadKindSchema,
  file: z.optional(z.string()),
  ...placedSchema.shape,
  element: z.optional(elementSchema),
  finding: z.optional(z.object({ ...findingSchema.shape, ruling: rulingSchema })),
  /** A model's reply that is on its way, or why none came. */
  asking: z.optional(
    z.object({ model: z.string(), text: z.string(), problem: z.optional(z.string()) }),
  ),
  /** Set on a thread that is on code, and not on one of the documents. */
  code: z.optional(codePlaceSchema),
  messages: z.array(
    z.object({
      author: authorSchema,
      text: z.string(),
      images: z.array(z.string()),
      at: z.number(),
      claimsFixed: z.optional(z.boolean()),
      isModelAnswer: z.optional(z.boolean()),
    }),
  ),
  /** Says that it is on a pull request. */
  posted: z.optional(z.string()),
  resolved: z.boolean(),
  sentIn: z.optional(z.number()),
  progress: z.optional(progressSchema),
  /** Whether the next packet holds it. */
  due: z.boolean(),
});

export const reviewViewSchema = z.object({
  id: z.string(),
  title: z.string(),
  round: z.number(),
  /** Of that round; null while it is open. */
  verdict: z.nullable(verdictSchema),
  nextRound: z.number(),
  documents: z.array(documentViewSchema),
  /** Set once a plan's changes are tracked, or changes have been asked for. */
  changes: z.optional(changesViewSchema),
  /** These three are passed on as they are: schemas for them would be in every page's first script. */
  checklist: z.optional(z.unknown() as z.ZodMiniType<ChecklistView>),
  requests: z.optional(z.unknown() as z.ZodMiniType<RequestsView>),
  drafting: z.optional(z.unknown() as z.ZodMiniType<DraftingView>),
  focus: focusSchema,
  /** When the review was last asked for. */
  requestedAt: z.optional(z.number()),
  answers: z.array(
    z.object({
      key: z.string(),
      /** Of a page, only those that are unsent. */
      entries: z.array(z.tuple([z.string(), answerEntrySchema])),
      isUnsent: z.boolean(),
      /** What it said before a revision reworded its items. */
      asGiven: z.optional(z.array(z.string())),
      sentIn: z.optional(z.number()),
    }),
  ),
  threads: z.array(threadViewSchema),
  critiques: z.optional(z.array(critiqueSchema)),
  /** What a verdict would send, but for the drafts. Absent in a page that an earlier version exported. */
  outbox: z.optional(z.array(outboxEntrySchema)),
  drafts: z.array(z.object({ ...draftSchema.shape, ...placedSchema.shape })),
  /** The ids of drafts that have become messages. */
  savedDrafts: z.array(z.string()),
  waiting: z.optional(
    z.object({
      name: z.string(),
      modes: z.array(modeSchema),
      confirmsInTerminal: z.optional(z.boolean()),
    }),
  ),
  /** The last verdict and where it went, while that still matters. */
  outcome: z.optional(
    z.object({
      round: z.number(),
      verdict: verdictSchema,
      reason: z.optional(z.string()),
      delivery: z.optional(deliverySchema),
      delivering: z.boolean(),
      /** The text has changed since it was approved. */
      outgrown: z.boolean(),
    }),
  ),
  /** Approved documents are back as what may be another task, and the person can start afresh. */
  looksLikeNewTask: z.optional(z.boolean()),
  continuedIn: z.optional(z.string()),
  problems: z.array(z.string()),
  /** The page is a file by itself, with no host to give a verdict to. */
  isExport: z.optional(z.boolean()),
});

export type Place = z.infer<typeof placeSchema>;
export type CodePlace = z.infer<typeof codePlaceSchema>;
export type Progress = z.infer<typeof progressSchema>;
export type Placed = z.infer<typeof placedSchema>;
/** A way for an agent to go on after approval. */
export type Mode = z.infer<typeof modeSchema>;
/** A review as a front end shows it. */
export type ReviewView = z.infer<typeof reviewViewSchema>;
export type DocumentView = ReviewView['documents'][number];
export type ThreadView = ReviewView['threads'][number];
export type DraftView = ReviewView['drafts'][number];

/** The round before the one on show, if that ended on another text. */
export function comparedRound(
  { verdict }: ReviewView,
  { rounds, revision }: DocumentView,
): DocumentView['rounds'][number] | undefined {
  // Once a round is decided, it is still the one on show.
  const last = rounds.at(verdict === null ? -1 : -2);
  return last?.revision === revision ? undefined : last;
}

/** The revisions whose texts a page needs in order to open. */
export function neededRevisions(view: ReviewView): string[] {
  return [
    ...view.documents.flatMap((document) => [document, comparedRound(view, document)]),
    view.checklist,
  ].flatMap((subject) => subject?.revision ?? []);
}
