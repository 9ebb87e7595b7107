import * as z from 'zod/mini';

/** Stored with every entry. Raise it only for a change that older readers would misread. */
export const JOURNAL_VERSION = 1;

export const THREAD_KINDS = [
  'comment',
  'replace',
  'insert',
  'delete',
  'explain',
  'concern',
] as const;

/** What changed files are compared with. */
export const SCOPES = ['session', 'round', 'uncommitted', 'branch'] as const;

/** What a round can be about. */
export const FOCUSES = ['documents', 'changes', 'checklist'] as const;

export const focusSchema = z.enum(FOCUSES);
export const offsetSchema = z.int().check(z.nonnegative());
export const hashSchema = z.string().check(z.regex(/^[0-9a-f]{64}$/));
export const imageNameSchema = z.string().check(z.regex(/^[0-9a-f]{64}\.[a-z]+$/));
export const threadKindSchema = z.enum(THREAD_KINDS);
export const verdictSchema = z.enum(['approved', 'changes-requested', 'dismissed']);
export const anchorSchema = z.object({
  revision: hashSchema,
  start: offsetSchema,
  end: offsetSchema,
});
export const authorSchema = z.object({
  /** The person is the one who gives the verdict. A colleague wrote in a shared link or a pull request. */
  role: z.enum(['person', 'colleague', 'agent', 'tool']),
  name: z.optional(z.string()),
});

/** Set on a thread whose anchor is in a file's text from before the changes. */
export const sideSchema = z.optional(z.literal('old'));

/** What a thread is on in a page or a rig's preview. An agent's question has only the selector. */
export const elementSchema = z.object({
  selector: z.string(),
  /** The start of its markup. */
  html: z.optional(z.string()),
  /** The selected text with `isText`, and otherwise the start of the element's. */
  text: z.optional(z.string()),
  isText: z.optional(z.boolean()),
  /** The label of the rig's variant or screen that it is in. */
  scene: z.optional(z.string()),
  /** For finding it again: the text on either side, and whether its own was there only once. */
  before: z.optional(z.string()),
  after: z.optional(z.string()),
  isOnly: z.optional(z.boolean()),
});

export const LENSES = ['writing', 'code', 'editor', 'reader', 'focus'] as const;
export const SEVERITIES = ['high', 'medium', 'low'] as const;
export const RULINGS = ['undecided', 'accepted', 'revised', 'questioned', 'rejected'] as const;
export const rulingSchema = z.enum(RULINGS);

/** What makes a thread a finding of a critique. */
export const findingSchema = z.object({
  /** "C1", unique in its review. */
  label: z.string(),
  lens: z.enum(LENSES),
  type: z.string(),
  severity: z.enum(SEVERITIES),
  suggestion: z.optional(z.string()),
  /** A quote that could not be pinned to one place. */
  looseQuote: z.optional(z.string()),
});

export const critiqueSchema = z.object({
  lens: z.enum(LENSES),
  /** As shown: "Code", or the reader or focus that was named. */
  lensLabel: z.string(),
  subject: z.string(),
  model: z.string(),
  assessment: z.string(),
});

export const sessionKeySchema = z.object({ agent: z.string(), session: z.string() });

/** A file at one moment. Its content is in `blob` or in `git`, or else `unread` says why not. */
export const fileStateSchema = z.lazy(() =>
  z.object({
    mode: z.enum(['file', 'executable', 'link', 'submodule']),
    blob: z.optional(hashSchema),
    /** The id of a git object: of a submodule, its commit. */
    git: z.optional(z.string().check(z.regex(/^[0-9a-f]{40,64}$/))),
    /** The bits of `chmod`, with which the file is brought back. */
    permissions: z.optional(z.int().check(z.minimum(0), z.maximum(0o777))),
    unread: z.optional(z.enum(['large', 'binary', 'many', 'denied', 'lost'])),
    size: z.optional(z.number()),
    mtime: z.optional(z.number()),
    /** Absent while the file is so fresh that another write could leave its times as they are. */
    ctime: z.optional(z.number()),
  }),
);

/** What the person said of one item of a widget or a checklist. Each uses the fields that suit it. */
export const answerEntrySchema = z.object({
  choice: z.optional(z.string()),
  choices: z.optional(z.array(z.string())),
  text: z.optional(z.string()),
  number: z.optional(z.number()),
  flag: z.optional(z.boolean()),
  note: z.optional(z.string()),
  images: z.optional(z.array(imageNameSchema)),
  /** Where no document tells: what the item is called, and what its text was. */
  about: z.optional(z.string()),
  was: z.optional(z.string()),
});

export const answerChangeSchema = z.object({
  /** Names the widget or the checklist within its review. */
  key: z.string(),
  /** The document that held the widget, and its text at the time. */
  file: z.optional(z.string()),
  revision: z.optional(hashSchema),
  /** Where the widget begins in that text, which tells it from others of its title. */
  start: z.optional(z.number()),
  /** By item id. `null` takes an entry away. */
  entries: z.array(z.tuple([z.string(), z.nullable(answerEntrySchema)])),
});

export const modeSchema = z.object({ id: z.string(), label: z.string() });

export const requesterSchema = z.object({
  /** As shown to the person: "Claude Code". */
  name: z.string(),
  agent: z.optional(z.string()),
  session: z.optional(z.string()),
  /** The caller's ancestor processes, nearest first. They lead to its terminal. */
  pids: z.array(z.int()),
  /** Where the agent names no session: when its process started, as the system spells that. */
  started: z.optional(z.string()),
});

export const deliverySchema = z.object({
  route: z.enum(['caller', 'agent', 'terminal', 'chat', 'clipboard']),
  /**
   * Only `delivered` means that the agent has the packet. With `taken` it has the verdict and
   * the notes are still to follow; `submitted` was entered in a terminal and awaits the agent's
   * word; `pasted` and `copied` leave the last step to the person, and `held` the choice of an agent.
   */
  outcome: z.enum(['delivered', 'taken', 'submitted', 'pasted', 'copied', 'held', 'failed']),
  /** Whom it went to, or why it failed. */
  detail: z.string(),
  /** With `taken`: the agent does not go on until the person approves in its terminal too. */
  confirmsInTerminal: z.optional(z.boolean()),
});

/** Ties a message to what stands for it in a pull request. */
export const linkSchema = z.lazy(() =>
  z.object({
    thread: z.string(),
    message: offsetSchema,
    /** Such as "comment 12". Absent on a message that is never to be posted. */
    post: z.optional(z.string()),
    /** A comment with a suggestion is two messages. */
    part: z.optional(z.enum(['suggestion', 'words'])),
    /** Digests of the text on each side when they were last in step, which tell who has edited it. */
    here: z.string(),
    there: z.string(),
  }),
);

/** From the store's counter, which orders it among the edits of sessions. */
const tickSchema = z.optional(z.int());

const content = {
  text: z.string(),
  images: z.array(imageNameSchema),
  /** The draft this came from, so that saving a draft twice adds it once. */
  draft: z.optional(z.string()),
};

/**
 * Built when first used: a window that only lists reviews reads no events. Marked as pure, so
 * that a page, which never reads any, is built without it.
 */
export const eventSchema = /* @__PURE__ */ z.lazy(() =>
  z.discriminatedUnion('type', [
    z.object({ type: z.literal('review-opened'), root: z.string() }),
    z.object({
      type: z.literal('document-revised'),
      file: z.string(),
      revision: hashSchema,
      title: z.string(),
    }),
    z.object({ type: z.literal('document-withdrawn'), file: z.string() }),
    z.object({ type: z.literal('document-moved'), from: z.string(), to: z.string() }),
    /** The person, and not the agent, turned one revision of any file into another. */
    z.object({
      type: z.literal('document-edited'),
      file: z.string(),
      before: hashSchema,
      after: hashSchema,
    }),
    z.object({
      type: z.literal('review-requested'),
      /** Absent when the person opened the review. */
      requester: z.optional(requesterSchema),
      /** The window that should show it. */
      window: z.optional(z.string()),
      /** Absent when it is the documents that are to be reviewed. */
      subject: z.optional(focusSchema),
      /** The version of each part of what the requester wants a verdict on. */
      submitted: z.optional(z.record(z.string(), z.string())),
    }),
    /** A caller submitted other revisions of some of the documents, in another review. */
    z.object({
      type: z.literal('text-replaced'),
      requester: requesterSchema,
      submitted: z.record(z.string(), hashSchema),
      review: z.string(),
    }),
    /** The person started afresh: the documents, and whoever waits for them, go on in another review. */
    z.object({ type: z.literal('review-continued'), review: z.string() }),
    z.object({
      type: z.literal('checklist-revised'),
      revision: hashSchema,
      title: z.string(),
      /** `key` tells it from every other checklist. `file` is absent for stdin. */
      source: z.object({ key: z.string(), file: z.optional(z.string()) }),
      /** The work that it checks has another review, which had a checklist already. */
      isApart: z.optional(z.boolean()),
      /** A stamp changes with the check's words and with the content of its files. */
      checks: z.array(z.object({ id: z.string(), critical: z.boolean(), stamp: z.string() })),
    }),
    z.object({
      type: z.literal('tracking-started'),
      snapshot: hashSchema,
      /** The round in which the plan was approved, if that is what started it. */
      approvedIn: z.optional(z.int()),
      tick: tickSchema,
    }),
    z.object({ type: z.literal('tracking-stopped') }),
    z.object({
      type: z.literal('changes-opened'),
      scope: z.enum(SCOPES),
      /** For the scope `branch`. Absent for the repository's main branch. */
      base: z.optional(z.string()),
      /** For the scope `round`. */
      since: z.optional(z.int()),
      folders: z.array(z.string()),
      session: z.optional(sessionKeySchema),
      /** The branch of each working tree. Where it is absent, those from before stand. */
      branches: z.optional(z.record(z.string(), z.string())),
      /** A caller has asked for these changes, which ties the review to their tree and branch. */
      isClaimed: z.optional(z.boolean()),
    }),
    /** With no version, the mark is taken away. */
    z.object({ type: z.literal('file-viewed'), file: z.string(), version: z.optional(z.string()) }),
    z.object({ type: z.literal('file-moved'), from: z.string(), to: z.string() }),
    z.object({
      type: z.literal('change-reverted'),
      revert: z.string(),
      file: z.string(),
      what: z.enum(['hunk', 'added', 'modified', 'deleted', 'renamed']),
      /** The round that the file went back to, if the scope was a round. */
      since: z.optional(z.number()),
      /** The blob that holds the diff of a reverted hunk. */
      diff: z.optional(hashSchema),
      /** What it did to each file, so that it can be undone. */
      writes: z.array(
        z.object({
          file: z.string(),
          before: z.nullable(fileStateSchema),
          after: z.nullable(fileStateSchema),
        }),
      ),
    }),
    z.object({ type: z.literal('revert-undone'), revert: z.string() }),
    z.object({
      type: z.literal('thread-added'),
      thread: z.string(),
      kind: threadKindSchema,
      author: authorSchema,
      file: z.optional(z.string()),
      anchor: z.optional(anchorSchema),
      side: sideSchema,
      element: z.optional(elementSchema),
      finding: z.optional(findingSchema),
      ...content,
    }),
    z.object({
      type: z.literal('thread-replied'),
      thread: z.string(),
      author: authorSchema,
      /** Set on a model's reply to "Ask now". Later replies go on in its conversation. `seen` counts the messages that it was shown. */
      conversation: z.optional(
        z.object({
          model: z.string(),
          session: z.optional(z.string()),
          seen: z.int().check(z.positive()),
        }),
      ),
      claimsFixed: z.optional(z.boolean()),
      ...content,
    }),
    /** What a tool sent through the annotation API, to be given back to it. With none, the tool has taken it back. */
    z.object({
      type: z.literal('thread-annotated'),
      thread: z.string(),
      kind: threadKindSchema,
      annotation: z.optional(z.record(z.string(), z.unknown())),
    }),
    z.object({ type: z.literal('critique-made'), critique: critiqueSchema }),
    z.object({
      type: z.literal('finding-ruled'),
      thread: z.string(),
      ruling: rulingSchema,
      draft: content.draft,
    }),
    z.object({
      type: z.literal('message-edited'),
      thread: z.string(),
      /** 0 is the remark itself; its replies follow. */
      message: offsetSchema,
      ...content,
      /** A colleague's name, as they have corrected it. */
      name: z.optional(z.string()),
    }),
    z.object({ type: z.literal('answer-changed'), ...answerChangeSchema.shape }),
    /** By its id where it came from: each thing that was taken in, and the thread that it became. */
    z.object({
      type: z.literal('copy-imported'),
      taken: z.array(z.tuple([z.string(), z.string()])),
    }),
    z.object({
      type: z.literal('pull-request-synced'),
      url: z.string(),
      links: z.array(linkSchema),
    }),
    /** A process begins to post to a pull request or, with no `pid`, has ended that. */
    z.object({ type: z.literal('posting-changed'), pid: z.optional(z.int().check(z.positive())) }),
    z.object({ type: z.literal('thread-resent'), thread: z.string() }),
    z.object({
      type: z.literal('thread-reattached'),
      thread: z.string(),
      file: z.optional(z.string()),
      anchor: z.optional(anchorSchema),
      side: sideSchema,
      element: z.optional(elementSchema),
    }),
    z.object({ type: z.literal('thread-resolved'), thread: z.string(), resolved: z.boolean() }),
    z.object({ type: z.literal('thread-deleted'), thread: z.string(), deleted: z.boolean() }),
    z.object({
      type: z.literal('verdict-given'),
      round: z.int(),
      verdict: verdictSchema,
      /** The blob that holds the packet. */
      packet: hashSchema,
      /** The blob that holds what the packet was built from, as JSON, for amending it. */
      input: z.optional(hashSchema),
      /** What the packet held: these threads and edits, and every unsent answer and revert. */
      threads: z.array(z.string()),
      /** Where this is absent, it held the unsent edits of the journal. */
      edits: z.optional(
        z.array(z.object({ file: z.string(), before: hashSchema, after: hashSchema })),
      ),
      hasFeedback: z.boolean(),
      /** The revision of each file that the verdict is about. */
      revisions: z.record(z.string(), hashSchema),
      /** The working tree that a verdict on changes is about. */
      snapshot: z.optional(hashSchema),
      tick: tickSchema,
      /** The agent's own name for the mode to go on in. */
      mode: z.optional(z.string()),
      /** Why a round was dismissed, when that did not happen in Signoff. */
      reason: z.optional(z.string()),
    }),
    z.object({
      type: z.literal('request-made'),
      /** Its id, and the key of what the person types in answer. */
      request: z.string(),
      /** The blob that holds it as JSON. */
      revision: hashSchema,
      /** Its hook can deny a tool, but the agent's own rules decide on one that is allowed. */
      confirmsInTerminal: z.optional(z.boolean()),
      /** The agent has no way of its own to ask. */
      hasNoDialog: z.optional(z.boolean()),
    }),
    z.object({
      type: z.literal('request-ended'),
      request: z.string(),
      /** `allowance` is the person's earlier "Allow for this session". */
      by: z.enum(['person', 'allowance', 'agent']),
      answer: z.optional(
        z.discriminatedUnion('kind', [
          z.object({
            kind: z.literal('questions'),
            answers: z.array(
              z.object({
                id: z.string(),
                /** The labels of the options. */
                choices: z.array(z.string()),
                text: z.optional(z.string()),
                note: z.optional(z.string()),
              }),
            ),
          }),
          z.object({
            kind: z.literal('form'),
            content: z.record(
              z.string(),
              z.union([z.string(), z.number(), z.boolean(), z.array(z.string())]),
            ),
          }),
          z.object({ kind: z.literal('allowed') }),
          /** A permission that is denied, or a question or form that the person will not answer. */
          z.object({ kind: z.literal('declined'), reason: z.optional(z.string()) }),
        ]),
      ),
    }),
    z.object({ type: z.literal('request-delivered'), request: z.string() }),
    z.object({ type: z.literal('allowance-changed'), tool: z.string(), isAllowed: z.boolean() }),
    /** The person changed the thread `about` before any agent had the round's packet, which `packet` replaces. */
    z.object({
      type: z.literal('packet-amended'),
      round: z.int(),
      packet: hashSchema,
      threads: z.array(z.string()),
      hasFeedback: z.boolean(),
      about: z.string(),
      /** Whether that thread needs no other packet. */
      isSent: z.boolean(),
    }),
    z.object({ type: z.literal('delivery-ended'), round: z.int(), delivery: deliverySchema }),
  ]),
);

const entrySchema = z.object({ v: z.int(), at: z.number(), events: z.array(z.unknown()) });

export type ReviewEvent = z.infer<typeof eventSchema>;
export type EventOf<Type extends ReviewEvent['type']> = Extract<ReviewEvent, { type: Type }>;

/** Events that were written together, at `at` milliseconds since the epoch. */
export interface Entry {
  at: number;
  events: ReviewEvent[];
}

/** Whether an event fails only for a word that this version does not know: a type, a kind, a scope. */
function isNewValue(event: unknown, { code, path }: z.core.$ZodIssue): boolean {
  const value = path.reduce<unknown>(
    (part, name) => (part as Record<PropertyKey, unknown> | null | undefined)?.[name],
    event,
  );
  return (code === 'invalid_value' || code === 'invalid_union') && typeof value === 'string';
}

/** Reads what can be read of a stored entry. What a newer version wrote is not damage. */
export function parseEntry(stored: unknown): Entry & { damaged: boolean; isNewer: boolean } {
  const version: unknown = (stored as { v?: unknown } | null | undefined)?.v;
  if (typeof version === 'number' && version > JOURNAL_VERSION) {
    return { at: 0, events: [], damaged: false, isNewer: true };
  }
  const { data: entry } = entrySchema.safeParse(stored);
  if (!entry) return { at: 0, events: [], damaged: true, isNewer: false };

  const events: ReviewEvent[] = [];
  let [damaged, isNewer] = [false, false];
  for (const candidate of entry.events) {
    const { data: event, error } = eventSchema.safeParse(candidate);
    if (event) events.push(event);
    else if (error.issues.every((issue) => isNewValue(candidate, issue))) isNewer = true;
    else damaged = true;
  }
  return { at: entry.at, events, damaged, isNewer };
}
