import * as z from 'zod/mini';
import { answerUpdateSchema } from './answer-updates';
import { call, nothing, type HandlersOf, type Reply } from './calls';
import { draftIdSchema, draftSchema } from './drafts';
import {
  anchorSchema,
  elementSchema,
  focusSchema,
  hashSchema,
  imageNameSchema,
  rulingSchema,
  SCOPES,
  sideSchema,
  verdictSchema,
} from './events';
import { appliedSchema, revertedSchema } from './files/outcomes';
import { fileTextsSchema } from './files/view';
import { planCheckSchema } from './plan-check/result';
import { placedSchema, reviewViewSchema, type ReviewView } from './view';
import { widgetBlockSchema } from './widgets/block';

const file = z.string();
const storage = z.record(z.string(), z.string());
/** What was done, for the person to read. */
const message = z.string();
const maybeText = z.optional(z.string());

/** What a page showed when the person decided. */
const seenSchema = z.object({
  /** Its subjects' revisions and its changed files' versions. */
  revisions: z.array(z.string()),
  focus: z.optional(focusSchema),
  fileCount: z.optional(z.int()),
  /** The request that it knew of. */
  requestedAt: z.optional(z.number()),
});

/** Everything that a page can ask of its host. Each call is answered, with a result or an error. */
export const CALLS = {
  /** The page has loaded, and asks for its first snapshot. */
  ready: call(nothing, nothing),
  /** Answers with false if the words were not kept, as when the draft was saved from another page. */
  keepDraft: call(draftSchema, z.optional(z.boolean())),
  discardDraft: call(z.object({ id: draftIdSchema }), nothing),
  saveDraft: call(draftSchema, nothing),
  resolveThread: call(z.object({ thread: z.string(), resolved: z.boolean() }), nothing),
  deleteThread: call(z.object({ thread: z.string(), deleted: z.boolean() }), nothing),
  ruleOnFinding: call(z.object({ thread: z.string(), ruling: rulingSchema }), nothing),
  /** These return at once. The reply grows in the snapshots. */
  askNow: call(z.object({ thread: z.string() }), nothing),
  stopAsking: call(z.object({ thread: z.string() }), nothing),
  resendThread: call(z.object({ thread: z.string() }), nothing),
  reattachThread: call(
    z.object({
      thread: z.string(),
      file,
      anchor: z.optional(anchorSchema),
      side: sideSchema,
      element: z.optional(elementSchema),
    }),
    nothing,
  ),
  /** A document as an earlier round ended on it, and where each thread was then. */
  readRound: call(
    z.object({ file, round: z.int() }),
    z.object({ text: z.string(), places: z.record(z.string(), placedSchema) }),
  ),
  readWidgets: call(z.object({ file, revision: hashSchema }), z.array(widgetBlockSchema)),
  /** Answers with the ids of the items that it refused, as they were answered elsewhere meanwhile. */
  changeAnswer: call(answerUpdateSchema, z.array(z.string())),
  /** Writes a rig's values into the style sheets that it names. */
  writeRig: call(z.object({ file, key: z.string() }), message),
  /** An agent's page's `localStorage`. */
  readStorage: call(z.object({ file }), storage),
  keepStorage: call(z.object({ file, items: storage }), nothing),
  /** Names the agent's page that can now run scripts from `signoff page eval`, or none. */
  takeScripts: call(z.object({ file: maybeText }), nothing),
  endScript: call(z.object({ id: z.string(), json: maybeText, error: maybeText }), nothing),
  /** Promotes `name-temp.html`, and answers with its new file. */
  keepPage: call(z.object({ file }), file),
  /** Makes the review's checklist from a document's tasks and verification section. */
  startChecklist: call(z.object({ file }), nothing),
  checkPlan: call(z.object({ file, revision: hashSchema }), planCheckSchema),
  /** Without `to`, up to the file as it is now. */
  openDiff: call(z.object({ file, from: z.int(), to: z.optional(z.int()) }), nothing),
  /** With no scope, the one that suits the round. */
  openChanges: call(z.object({ scope: z.optional(z.enum(SCOPES)) }), nothing),
  readChange: call(z.object({ file }), fileTextsSchema),
  /** `version` is the one that the person saw. */
  markViewed: call(z.object({ file, version: z.string(), viewed: z.boolean() }), nothing),
  /** With `line`, only the hunk whose new lines hold it, or that stood before it. */
  revertChange: call(
    z.object({ file, version: z.string(), line: z.optional(z.int()), despite: maybeText }),
    revertedSchema,
  ),
  undoRevert: call(z.object({ revert: z.string() }), message),
  applySuggestion: call(z.object({ thread: z.string() }), appliedSchema),
  undoSuggestion: call(z.object({ thread: z.string() }), message),
  /** Adds a thread that asks why a file was changed, or left alone, against the plan. */
  askWhy: call(z.object({ file }), nothing),
  /** Opens a changed or commented file in the editor's diff. With no file, all of them. */
  openChange: call(z.object({ file: z.optional(file), line: z.optional(z.int()) }), nothing),
  /** With no verdict, the last packet. */
  previewPacket: call(z.object({ verdict: z.nullable(verdictSchema) }), z.string()),
  decide: call(
    z.object({
      round: z.int(),
      verdict: verdictSchema,
      mode: z.optional(z.string()),
      seen: seenSchema,
    }),
    nothing,
  ),
  /** `leave` gives no answer, so that the agent's own dialog takes over. */
  answerRequest: call(
    z.object({
      request: z.string(),
      action: z.enum(['send', 'allow', 'allow-session', 'decline', 'leave']),
    }),
    nothing,
  ),
  /** For a plan that agents drafted. */
  actOnTask: call(
    z.object({ action: z.enum(['show-drafts', 'continue', 'hand-off', 'copy']) }),
    nothing,
  ),
  /** Gives the documents a new review, and answers with its id. */
  startAfresh: call(nothing, z.string()),
  openReview: call(z.object({ id: z.string() }), nothing),
  stopAllowing: call(z.object({ tool: z.string() }), nothing),
  deliver: call(z.object({ route: z.enum(['any', 'terminal', 'clipboard']) }), nothing),
  copy: call(z.object({ text: z.string() }), nothing),
  /** Only in an exported page: downloads it with all that was done in it. */
  saveCopy: call(nothing, nothing),
  storeImage: call(z.object({ base64: z.string() }), imageNameSchema),
  /** These two answer with a data URL. */
  readStoredImage: call(z.object({ name: imageNameSchema }), z.string()),
  readLinkedImage: call(z.object({ file, href: z.string() }), z.string()),
  /** Answers with those of the references that name a workspace file. */
  findFiles: call(z.object({ file, references: z.array(z.string()) }), z.array(z.string())),
  openLink: call(z.object({ file, href: z.string() }), nothing),
  openSource: call(z.object({ file, line: z.int().check(z.positive()) }), nothing),
};

export type CallName = keyof typeof CALLS;
export type CallInput<Name extends CallName> = z.infer<(typeof CALLS)[Name]['input']>;
export type CallOutput<Name extends CallName> = z.infer<(typeof CALLS)[Name]['output']>;
export type CallHandlers = HandlersOf<typeof CALLS>;

const snapshotSchema = z.object({
  type: z.literal('snapshot'),
  view: reviewViewSchema,
  /** The documents now and in the round before, by revision, but for those that the page holds. */
  texts: z.record(z.string(), z.string()),
});

/** The next open check: of the checklist, or of the widget at this place. */
const checkTargetSchema = z.object({
  isCritical: z.optional(z.boolean()),
  widget: z.optional(z.object({ file, start: z.int(), end: z.int() })),
});

export const hostMessageSchema = z.discriminatedUnion('type', [
  snapshotSchema,
  z.object({ type: z.literal('go-to-check'), target: checkTargetSchema }),
  z.object({ type: z.literal('script'), id: z.string(), script: z.string() }),
]);

export type CheckTarget = z.infer<typeof checkTargetSchema>;
export type Snapshot = z.infer<typeof snapshotSchema>;
export type HostMessage = z.infer<typeof hostMessageSchema> | Reply;

/** What a page shows until its app has started, and a statement to run once that is in place. */
export interface FirstScreen {
  html: string;
  script: string;
}

/** `text` is that of the view's first document. */
export type DrawFirstScreen = (view: ReviewView, text: string) => FirstScreen;
