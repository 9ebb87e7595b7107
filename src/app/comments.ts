import { randomUUID } from 'node:crypto';
import { eventsForDraft } from '../core/critique/rulings';
import { canSave, type Draft } from '../core/drafts';
import { SignoffError } from '../core/errors';
import type { EventOf, ReviewEvent } from '../core/events';
import { MAX_THREADS } from '../core/limits';
import {
  hasOutcome,
  undeliveredDecisions,
  wasTyped,
  type Author,
  type Review,
  type Ruling,
  type Thread,
} from '../core/model';
import { isUnsent, copiedIn } from '../core/outbox/items';
import { toLf } from '../core/text/line-ends';
import type { Store } from '../store/store';
import { LiveReview } from './live-review';
import { withAmendments } from './outbox/amend';

export function checkRoomFor(review: Review, added: number): void {
  if (review.threads.size + added <= MAX_THREADS) return;
  // A linter that replaces its threads at each run must not use up the person's room.
  const count = [...review.threads.values()].filter(({ deleted }) => !deleted).length + added;
  if (count <= MAX_THREADS) return;
  throw new SignoffError(
    'limit',
    `This would make ${count} threads, and the thread limit is ${MAX_THREADS} a review. Add fewer.`,
  );
}

export function threadOf(review: Review, id: string): Thread {
  const thread = review.threads.get(id);
  if (thread) return thread;
  throw new SignoffError(
    'not-found',
    `There is no thread "${id}". Run \`signoff show <review>\` for the ids.`,
  );
}

export function unsavedDrafts(live: LiveReview): Draft[] {
  const { id, savedDrafts } = live.review;
  const drafts = live.store.drafts(id).list();
  return drafts
    .filter((draft) => !savedDrafts.has(draft.id))
    .sort((a, b) => a.updatedAt - b.updatedAt);
}

function keepAnchoredText(live: LiveReview, { target }: Draft): void {
  if (target.type === 'thread' && target.anchor) live.keepTextOf(target.anchor);
}

/** Stores half-typed text, so that it outlasts the panel, the window and the document's text. */
export function keepDraft(live: LiveReview, draft: Draft): void {
  if (live.review.savedDrafts.has(draft.id)) return;
  live.journal.requireStored();
  live.store.drafts(live.review.id).put(draft);
  keepAnchoredText(live, draft);
}

/** Turns a draft into a remark, a reply or an edit. Doing so twice is the same as once. */
export function saveDraft(live: LiveReview, draft: Draft): void {
  if (!canSave(draft)) throw new SignoffError('bad-input', 'Write something first.');
  keepAnchoredText(live, draft);
  const { target } = draft;
  const drafts = live.store.drafts(live.review.id);
  let threadId = drafts.reservedThread(draft.id);
  live.journal.append((review) => {
    if (review.savedDrafts.has(draft.id)) return [];
    if (target.type === 'thread') checkRoomFor(review, 1);
    else threadOf(review, target.thread);
    return savingEvents(
      live.store,
      review,
      draft,
      () => (threadId ??= live.store.threadIds.claim(review.id, 1).join()),
    );
  });
  drafts.remove(draft.id);
}

/** What saving a draft appends. Words written under a thread that was deleted meanwhile bring it back. */
export function savingEvents(
  store: Store,
  review: Review,
  draft: Draft,
  newThreadId: () => string,
): ReviewEvent[] {
  const [{ target }, events] = [draft, eventsForDraft(review, draft, newThreadId)];
  if (target.type === 'thread') return events;
  const { thread } = target;
  if (review.threads.get(thread)?.deleted)
    events.unshift({ type: 'thread-deleted', thread, deleted: false });
  return target.type === 'edit' ? withAmendments(store, review, thread, events) : events;
}

export function resolveThread(live: LiveReview, thread: string, resolved: boolean): void {
  live.journal.append((review) =>
    threadOf(review, thread).resolved === resolved
      ? []
      : withAmendments(live.store, review, thread, [{ type: 'thread-resolved', thread, resolved }]),
  );
}

export function ruleOnFinding(live: LiveReview, thread: string, ruling: Ruling): void {
  live.journal.append((review) => {
    const { finding } = threadOf(review, thread);
    return finding && finding.ruling !== ruling
      ? withAmendments(live.store, review, thread, [{ type: 'finding-ruled', thread, ruling }])
      : [];
  });
}

/** Puts a thread that the agent already has in the next packet too. */
export function resendThread(live: LiveReview, thread: string): void {
  live.journal.append((review) => {
    const known = threadOf(review, thread);
    return isUnsent(known) && copiedIn(known) === undefined
      ? []
      : [{ type: 'thread-resent', thread }];
  });
}

/** Puts a thread on other text, and in the next packet. */
export function reattachThread(
  live: LiveReview,
  target: Omit<EventOf<'thread-reattached'>, 'type'>,
): void {
  if (target.anchor) live.keepTextOf(target.anchor);
  live.journal.append((review) => {
    threadOf(review, target.thread);
    return [{ type: 'thread-reattached', ...target }];
  });
}

/** A deleted thread is only hidden, so deleting can always be undone. */
export function deleteThread(live: LiveReview, thread: string, deleted: boolean): void {
  live.journal.append((review) =>
    threadOf(review, thread).deleted === deleted
      ? []
      : withAmendments(live.store, review, thread, [{ type: 'thread-deleted', thread, deleted }]),
  );
}

export interface Reply {
  thread: string;
  author: Author;
  text: string;
  resolve: boolean;
}

/**
 * Answers a thread of any review. With `resolve` an agent closes a thread of its own or a tool's. On the
 * person's that is only a claim, which is shown beside what the text says became of it.
 */
export function replyToThread(
  store: Store,
  { thread, author, text, resolve }: Reply,
): { review: string; isResolved: boolean; said: string } {
  const id = store.threadIds.reviewOf(thread);
  if (id === undefined) {
    throw new SignoffError(
      'not-found',
      `There is no thread "${thread}". Use an id from the feedback, such as t3.`,
    );
  }
  const events = LiveReview.load(store, id).journal.append((review) => {
    const known = threadOf(review, thread);
    if (known.deleted) {
      throw new SignoffError(
        'not-found',
        `The reviewer deleted thread ${thread}. It needs no reply.`,
      );
    }
    const isOwn = !isPersons(known);
    const claimsFixed = (resolve && !isOwn) || undefined;
    const resolved: ReviewEvent[] =
      resolve && isOwn ? [{ type: 'thread-resolved', thread, resolved: true }] : [];
    return [
      { type: 'thread-replied', thread, author, text: toLf(text), images: [], claimsFixed },
      ...resolved,
      ...confirmation(review, known, author),
    ];
  });
  const isResolved = events.some(({ type }) => type === 'thread-resolved');
  const claim = resolve && !isResolved ? ' The reviewer is shown that you call it fixed.' : '';
  const said = `Replied to ${thread}${isResolved ? ' and resolved it' : ''}.${claim}`;
  return { review: id, isResolved, said };
}

/** Whether closing a thread would take a person's words, or a finding that they rule on, out of the feedback. */
function isPersons(thread: Thread): boolean {
  const { finding, messages } = thread;
  if (finding) return true;
  if (messages[0].author.role === 'agent') return isUnsent(thread);
  return messages.some(({ author }) => author.role === 'person' || author.role === 'colleague');
}

/** An agent that answers a thread has the packet that first held it, if the person was to pass that on. */
function confirmation(review: Review, thread: Thread, { name }: Author): ReviewEvent[] {
  // One that was changed or moved may be known to the agent from an earlier packet.
  const first =
    thread.version === 1 &&
    review.decisions.slice(thread.anchoredAfter).find(({ verdict }) => verdict !== 'dismissed');
  return undeliveredDecisions(review)
    .filter((given) => given === first && given.threads.includes(thread.id))
    .filter((given) => wasTyped(given) || hasOutcome(given, 'copied'))
    .map(({ round, deliveries }) => ({
      type: 'delivery-ended',
      round,
      delivery: {
        route: deliveries.at(-1)?.route ?? 'clipboard',
        outcome: 'delivered',
        detail: name ?? 'the agent',
      },
    }));
}

export function commentOnWholeFile(
  live: LiveReview,
  file: string,
  kind: 'comment' | 'explain',
  text: string,
): void {
  const target = { type: 'thread', kind, file } as const;
  saveDraft(live, {
    id: randomUUID(),
    target,
    text,
    original: '',
    images: [],
    updatedAt: Date.now(),
  });
}
