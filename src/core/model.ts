import type * as z from 'zod/mini';
import type { Answer, AnswerEntry, AnswerState } from './answers';
import { SignoffError } from './errors';
import type * as events from './events';
import type { Submission } from './fold-submissions';
import type { Sendable } from './outbox/receipts';
import type { RequestsSubject } from './requests/model';

export type ThreadKind = z.infer<typeof events.threadKindSchema>;
export type Verdict = z.infer<typeof events.verdictSchema>;
export type Anchor = z.infer<typeof events.anchorSchema>;
export type PageElement = z.infer<typeof events.elementSchema>;
export type Ruling = z.infer<typeof events.rulingSchema>;
export type Finding = z.infer<typeof events.findingSchema> & { ruling: Ruling };
export type Critique = z.infer<typeof events.critiqueSchema>;
export type Author = z.infer<typeof events.authorSchema>;
export type Requester = z.infer<typeof events.requesterSchema>;
export type Delivery = z.infer<typeof events.deliverySchema>;

export type Focus = (typeof events.FOCUSES)[number];
export type Scope = (typeof events.SCOPES)[number];
export type SessionKey = z.infer<typeof events.sessionKeySchema>;
export type FileState = z.infer<typeof events.fileStateSchema>;
export type Link = z.infer<typeof events.linkSchema>;
export type Revert = Omit<events.EventOf<'change-reverted'>, 'type'>;

export interface Message {
  author: Author;
  text: string;
  images: string[];
  at: number;
  /** An agent says with this reply that the thread is dealt with. That closes nothing. */
  claimsFixed?: boolean;
  /** A model wrote it, for "Ask now". */
  isModelAnswer?: boolean;
}

export interface Thread extends Sendable<number> {
  id: string;
  kind: ThreadKind;
  /** Absent on a remark about the whole review. */
  file?: string;
  anchor?: Anchor;
  side?: 'old';
  element?: PageElement;
  finding?: Finding;
  /** Set while a tool can read and change it through the annotation API. */
  annotation?: Record<string, unknown>;
  /** Set once a model has answered in it. */
  conversation?: events.EventOf<'thread-replied'>['conversation'];
  /** The remark, then its replies. */
  messages: [Message, ...Message[]];
  resolved: boolean;
  deleted: boolean;
  /** Goes up with each change that the agent must hear of. */
  version: number;
  /** The ids of the reverts of its file since it got its anchor. */
  laterReverts: string[];
  /** How many rounds had ended when it got its anchor. */
  anchoredAfter: number;
}

/** A run of changes that the person made to a file, as two revisions. */
export interface Edit {
  before: string;
  after: string;
}

/** All that the person did to one file, oldest first. A version is a number of edits. */
export interface EditLog extends Sendable<number> {
  edits: Edit[];
  /** How many there were when an agent last asked for review. */
  countAtRequest: number;
}

export interface DocumentSubject {
  kind: 'document';
  /** Absolute, with links resolved. */
  file: string;
  title: string;
  revision: string;
}

/** Files against a base. The list itself is never stored: it is worked out from the disk. */
export interface ChangesSubject extends Omit<events.EventOf<'changes-opened'>, 'type' | 'session'> {
  /** How many rounds had ended when the scope was chosen. */
  openedAfter: number;
}

/** Its results are among the review's answers. */
export interface ChecklistSubject extends Omit<events.EventOf<'checklist-revised'>, 'type'> {
  earlierRevisions: string[];
  /** The stamp that each check had when it was given its result. */
  marked: Map<string, string | undefined>;
  /** What was last sent of each check that was opened again. */
  earlier: Map<string, { round: number; entry: AnswerEntry }>;
}

export interface ChecklistResults extends Pick<ChecklistSubject, 'revision' | 'checks'> {
  entries: Answer;
  /** The checks that had changed since they were marked. */
  outdated: string[];
}

export interface Tracking extends Omit<events.EventOf<'tracking-started'>, 'type'> {
  at: number;
  /** How many rounds had ended when it started. */
  startedAfter: number;
  /** Its changes can still be shown, but new requests for review no longer mean it. */
  isStopped?: boolean;
}

export interface Decision extends Omit<events.EventOf<'verdict-given'>, 'type'> {
  at: number;
  deliveries: Delivery[];
  /** The agent asked again afterwards, so this is no answer to what it now waits for. */
  superseded: boolean;
  focus: Focus;
  /** Set if the verdict was about a checklist too. */
  checklist?: ChecklistResults;
  /** What its packet held of each page's answer. */
  pages: { file: string; entries: [string, AnswerEntry][] }[];
}

export interface Review {
  id: string;
  /** The workspace folder that paths are shown relative to. */
  root: string;
  updatedAt: number;
  documents: DocumentSubject[];
  /** Files that were among the documents. Their threads are hidden until they are again. */
  withdrawn: Set<string>;
  /** Where each document went that was moved, for what was still being typed about it. */
  moved: Map<string, string>;
  tracking?: Tracking;
  changes?: ChangesSubject;
  checklist?: ChecklistSubject;
  /** Set on the review that holds a session's requests, which has no other subject and no verdict. */
  requests?: RequestsSubject;
  /** What the latest request was for. */
  focus: Focus;
  /** The agent's conversation whose work this is. */
  session?: SessionKey;
  /** The version of each changed file that the person marked as viewed. */
  viewed: Map<string, string>;
  /** By file: documents and code alike. */
  edits: Map<string, EditLog>;
  /** Those that were not undone, oldest first. */
  reverts: (Revert & Sendable<1>)[];
  /** By the key of a widget or a checklist. */
  answers: Map<string, AnswerState>;
  threads: Map<string, Thread>;
  critiques: Critique[];
  decisions: Decision[];
  /** Whether anything has begun a round since the last verdict. */
  roundOpen: boolean;
  /** The latest request for review. */
  request?: { at: number; window?: string };
  /** How many rounds had ended when an agent last asked for review. */
  askedAfter: number;
  /** The latest caller that asked. */
  requester?: Requester;
  /** What callers have asked for a verdict on, oldest first. */
  submissions: Submission[];
  /** The review that its documents went on in, when the person started afresh. */
  continuedIn?: string;
  savedDrafts: Set<string>;
  /** What `copy-imported` events have said. */
  imported: Map<string, string>;
  /** By a pull request's address, and then by `messageKey`. */
  pullRequests: Map<string, Map<string, Link>>;
  /** The latest `posting-changed`, and how many there have been. */
  posting?: { pid?: number; at: number; count: number };
}

export function messageKey({ thread, message }: Pick<Link, 'thread' | 'message'>): string {
  return `${thread}.${message}`;
}

export const PERSON: Author = { role: 'person' };

export function titleOf(review: Review): string {
  if (review.requests) return `Requests from ${review.requester?.name ?? 'an agent'}`;
  const folder = review.root.split(/[\\/]/).findLast(Boolean);
  const title = review.documents[0]?.title ?? review.checklist?.title;
  return title ?? (folder ? `Changes in ${folder}` : `Review ${review.id}`);
}

export function requireReviewable({ id, requests }: Review): void {
  if (!requests) return;
  throw new SignoffError(
    'usage',
    `${id} holds an agent's requests, which are only answered. Name another review.`,
  );
}

/** The round that the next verdict will end. */
export function nextRound(review: Review): number {
  return (review.decisions.at(-1)?.round ?? 0) + 1;
}

/** The open round, or else the last one with its verdict. */
export function currentRound(review: Review): { round: number; verdict: Verdict | null } {
  const last = review.decisions.at(-1);
  if (review.roundOpen || !last) return { round: nextRound(review), verdict: null };
  return { round: last.round, verdict: last.verdict };
}

export function visibleThreads(review: Review): Thread[] {
  return [...review.threads.values()].filter(
    ({ deleted, file = '' }) => !deleted && !review.withdrawn.has(file),
  );
}

/** Whether a file that the review speaks of is code, as opposed to one of its documents. */
export function isCode({ documents, withdrawn }: Review, file: string | undefined): file is string {
  return (
    file !== undefined && !withdrawn.has(file) && !documents.some((known) => known.file === file)
  );
}

/** The last verdict on the changes that are tracked now. */
export function lastDecisionOnChanges({ decisions, tracking }: Review): Decision | undefined {
  return decisions.slice(tracking?.startedAfter).findLast(({ snapshot }) => snapshot !== undefined);
}

/** A rejected finding goes along as context, and asks nothing of the agent. */
export function isRejected({ finding }: { finding?: Finding }): boolean {
  return finding?.ruling === 'rejected';
}

/** Whether a verdict was given on the texts that the review has now. */
export function isAbout({ revisions }: Decision, { documents }: Review): boolean {
  return documents.every(({ file, revision }) => revisions[file] === revision);
}

export function hasOutcome(decision: Decision, ...outcomes: Delivery['outcome'][]): boolean {
  return decision.deliveries.some(({ outcome }) => outcomes.includes(outcome));
}

/** Whether the packet went into the agent's terminal, from where it most likely arrived. */
export function wasTyped(decision: Decision): boolean {
  return hasOutcome(decision, 'submitted', 'pasted');
}

/** Verdicts that the agent is not known to have, oldest first. */
export function undeliveredDecisions(review: Review): Decision[] {
  return review.decisions.filter(
    (decision) =>
      decision.verdict !== 'dismissed' &&
      !decision.superseded &&
      !hasOutcome(decision, 'delivered'),
  );
}

/** The delivery that says most about where a packet is: success stands, else the last attempt. */
export function deliveryOf(decision: Decision): Delivery | undefined {
  const { deliveries } = decision;
  return deliveries.find(({ outcome }) => outcome === 'delivered') ?? deliveries.at(-1);
}

/** Whether a tool or a colleague goes on from their own message, as with the reason for a suggestion. */
export function goesOn(messages: readonly { author: Author }[], index: number): boolean {
  const [before, now] = [messages[index - 1]?.author, messages[index]?.author];
  const isOutsider = now?.role === 'tool' || now?.role === 'colleague';
  return isOutsider && before?.role === now.role && before.name === now.name;
}
