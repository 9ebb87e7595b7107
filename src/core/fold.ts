import { changeAnswer, unsentEntries } from './answers';
import {
  carryOver,
  isChecklistDue,
  noteResults,
  resultsNow,
  reviseChecklist,
} from './checklist/fold';
import type { Entry, EventOf, ReviewEvent } from './events';
import { applyChangesEvent } from './fold-changes';
import { followMoves, moveDocument } from './fold-moves';
import { addSubmission } from './fold-submissions';
import { isCode, nextRound, undeliveredDecisions, type Review, type Thread } from './model';
import { amendPacket, logEdit, noteDelivery, noteSent, takeBack } from './outbox/fold';
import { isPagePath } from './pages/paths';
import { applyPullRequestEvent } from './pull-requests/fold';
import { applyRequestEvent } from './requests/fold';

export function emptyReview(id: string): Review {
  return {
    id,
    root: '',
    updatedAt: 0,
    documents: [],
    withdrawn: new Set(),
    moved: new Map(),
    focus: 'documents',
    viewed: new Map(),
    edits: new Map(),
    reverts: [],
    answers: new Map(),
    threads: new Map(),
    critiques: [],
    decisions: [],
    roundOpen: true,
    askedAfter: 0,
    submissions: [],
    savedDrafts: new Set(),
    imported: new Map(),
    pullRequests: new Map(),
  };
}

/**
 * One step of the fold, in place so that a long journal costs linear time. It never throws: an
 * event that refers to something missing, as after a damaged entry, changes nothing.
 */
export function applyEntry(review: Review, { at, events }: Entry): void {
  review.updatedAt = Math.max(review.updatedAt, at);
  for (const event of events) {
    if ('draft' in event && event.draft) review.savedDrafts.add(event.draft);
    applyEvent(review, followMoves(review, event), at);
  }
}

function applyEvent(review: Review, event: ReviewEvent, at: number): void {
  switch (event.type) {
    case 'review-opened':
      review.root ||= event.root;
      return;
    case 'document-revised':
      return reviseDocument(review, event);
    case 'document-withdrawn':
      review.documents = review.documents.filter(({ file }) => file !== event.file);
      review.withdrawn.add(event.file);
      return;
    case 'document-moved':
      return moveDocument(review, event);
    case 'document-edited':
      return editDocument(review, event);
    case 'review-requested':
      request(review, event, at);
      addSubmission(review, event);
      return carryOver(review);
    case 'text-replaced':
      return addSubmission(review, event);
    case 'review-continued':
      review.continuedIn = event.review;
      review.roundOpen = false;
      return;
    case 'checklist-revised':
      return reviseChecklist(review, event);
    case 'tracking-started':
    case 'tracking-stopped':
    case 'changes-opened':
    case 'file-viewed':
    case 'file-moved':
    case 'change-reverted':
    case 'revert-undone':
      return applyChangesEvent(review, event, at);
    case 'request-made':
    case 'request-ended':
    case 'request-delivered':
    case 'allowance-changed':
      return applyRequestEvent(review, event, at);
    case 'pull-request-synced':
    case 'posting-changed':
      return applyPullRequestEvent(review, event, at);
    case 'copy-imported':
      for (const [id, thread] of event.taken) review.imported.set(id, thread);
      return;
    case 'answer-changed':
      review.roundOpen = true;
      noteResults(review, event);
      return changeAnswer(review.answers, event);
    case 'critique-made':
      review.critiques.push(event.critique);
      return;
    case 'thread-added':
      return addThread(review, event, at);
    case 'verdict-given':
      return decide(review, event, at);
    case 'packet-amended':
      return amendPacket(review, event);
    case 'delivery-ended':
      return noteDelivery(review, event);
    case 'thread-replied':
    case 'thread-annotated':
    case 'finding-ruled':
    case 'message-edited':
    case 'thread-resent':
    case 'thread-reattached':
    case 'thread-resolved':
    case 'thread-deleted': {
      const thread = review.threads.get(event.thread);
      if (thread) changeThread(review, thread, event, at);
    }
  }
}

function reviseDocument(review: Review, event: EventOf<'document-revised'>): void {
  const { file, revision, title } = event;
  review.withdrawn.delete(file);
  review.moved.delete(file);
  const document = review.documents.find((known) => known.file === file);
  if (document) Object.assign(document, { revision, title });
  else review.documents.push({ kind: 'document', file, title, revision });
  // An agent that ticks off the steps of an approved plan is not asking for another round.
  if (review.decisions.at(-1)?.verdict === 'changes-requested') review.roundOpen = true;
}

function editDocument(review: Review, { file, before, after }: EventOf<'document-edited'>): void {
  if (review.withdrawn.has(file)) return;
  logEdit(review, file, { before, after });
  review.roundOpen = true;
}

function request(review: Review, event: EventOf<'review-requested'>, at: number): void {
  review.roundOpen = true;
  review.request = { at, window: event.window };
  review.focus = event.subject ?? 'documents';
  if (!event.requester) return;
  const { agent, session } = event.requester;
  if (agent !== undefined && session !== undefined) review.session = { agent, session };
  review.requester = event.requester;
  review.continuedIn = undefined;
  review.askedAfter = review.decisions.length;
  for (const log of review.edits.values()) log.countAtRequest = log.edits.length;
  for (const decision of undeliveredDecisions(review)) {
    decision.superseded = true;
    takeBack(review, decision);
  }
}

/** A document's old side in a list of changes is one of its revisions, from which anchors are followed. */
function sideOf(review: Review, { file, side }: Pick<Thread, 'file' | 'side'>): Thread['side'] {
  return isCode(review, file) ? side : undefined;
}

function addThread(review: Review, event: EventOf<'thread-added'>, at: number): void {
  const { thread: id, kind, file, anchor, element, author, text, images } = event;
  if (review.threads.has(id)) return;
  const messages: Thread['messages'] = [{ author, text, images, at }];
  const anchoredAfter = review.decisions.length;
  review.threads.set(id, {
    id,
    kind,
    file,
    anchor,
    side: sideOf(review, event),
    element,
    finding: event.finding && { ...event.finding, ruling: 'undecided' },
    anchoredAfter,
    messages,
    resolved: false,
    deleted: false,
    version: 1,
    receipts: [],
    laterReverts: [],
  });
  review.roundOpen = true;
}

function changeThread(
  review: Review,
  thread: Thread,
  event: Exclude<Extract<ReviewEvent, { thread: string }>, { type: 'thread-added' }>,
  at: number,
): void {
  const sendAgain = (): void => {
    thread.resolved = false;
    thread.version++;
    review.roundOpen = true;
  };
  switch (event.type) {
    case 'thread-replied': {
      const { author, text, images, claimsFixed } = event;
      thread.messages.push({
        author,
        text,
        images,
        at,
        ...(claimsFixed && { claimsFixed }),
        ...(event.conversation && { isModelAnswer: true }),
      });
      thread.conversation = event.conversation ?? thread.conversation;
      if (event.author.role === 'colleague') return sendAgain();
      if (event.author.role !== 'person') return;
      // The person's words must reach the agent, which those on an undecided finding would not.
      if (thread.finding?.ruling === 'undecided')
        thread.finding.ruling = /[?？]\s*$/.test(event.text) ? 'questioned' : 'revised';
      return sendAgain();
    }
    case 'thread-annotated':
      thread.kind = event.kind;
      thread.annotation = event.annotation;
      return;
    case 'finding-ruled':
      if (thread.finding) thread.finding.ruling = event.ruling;
      return sendAgain();
    case 'message-edited': {
      const message = thread.messages[event.message];
      if (!message) return;
      const { text, images, name } = event;
      const isRenamed = name !== undefined && message.author.role === 'colleague';
      const author = isRenamed ? { ...message.author, name } : message.author;
      thread.messages[event.message] = { ...message, author, text, images };
      return sendAgain();
    }
    case 'thread-resent':
      return sendAgain();
    case 'thread-reattached':
      thread.file = event.file;
      thread.anchor = event.anchor;
      thread.side = sideOf(review, event);
      thread.element = event.element;
      thread.anchoredAfter = review.decisions.length;
      // What an earlier packet said was about other text.
      thread.receipts = [];
      thread.laterReverts = [];
      return sendAgain();
    case 'thread-resolved':
      thread.resolved = event.resolved;
      return;
    case 'thread-deleted':
      thread.deleted = event.deleted;
  }
}

function decide(review: Review, event: EventOf<'verdict-given'>, at: number): void {
  // Of two verdicts in a round, the first wins.
  if (event.round < nextRound(review)) return;
  const { focus } = review;
  const checklist = isChecklistDue(review) ? resultsNow(review) : undefined;
  const pages = [...review.answers.values()].flatMap((answer) => {
    const { file = '' } = answer;
    return isPagePath(file) ? [{ file, entries: unsentEntries(answer) }] : [];
  });
  review.decisions.push({
    ...event,
    at,
    deliveries: [],
    superseded: false,
    focus,
    checklist,
    pages,
  });
  review.roundOpen = false;
  if (event.verdict !== 'dismissed') noteSent(review, event);
}
