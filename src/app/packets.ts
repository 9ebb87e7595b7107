import { hasContent, type Draft } from '../core/drafts';
import { SCOPE_LABELS } from '../core/files/labels';
import { applyEntry } from '../core/fold';
import { nextRound, type Message, type Review, type Thread, type Verdict } from '../core/model';
import { lastReceipt } from '../core/outbox/receipts';
import { buildPacket, hasFeedback, type PacketInput } from '../core/packet';
import { occurrenceOn, type PacketThread } from '../core/packet-threads';
import { wording } from '../core/thread-states/units';
import type { Progress } from '../core/view';
import { packetAnswersOf } from './answers';
import { dueChecklist } from './checklist/results';
import { savingEvents, unsavedDrafts } from './comments';
import { decisionsToSend, strandedDecisions } from './deliver';
import type { LiveReview } from './live-review';
import { itemsFor, outboxOf, type OutboxItem } from './outbox/outbox';
import { packetRevert } from './outbox/reverts';
import { storedPackets } from './stored-packets';

/** Puts into words what a verdict given now would send. */
export function packetInput(
  live: LiveReview,
  verdict: Verdict | null,
  items: OutboxItem[] = itemsFor(verdict, outboxOf(live)),
): PacketInput {
  const { review } = live;
  const files = review.documents.map(({ file }) => file);
  const rankOf = (file?: string): number =>
    file === undefined ? -1 : files.includes(file) ? files.indexOf(file) : files.length;
  const threads = items
    .filter((item) => item.kind === 'thread')
    .map(({ thread, progress }) => ({
      rank: rankOf(thread.file),
      file: thread.file ?? '',
      offset:
        (thread.side ? live.place(thread).near : live.place(thread).place?.start) ??
        Number.MAX_SAFE_INTEGER,
      thread: withHistory(live, thread, progress),
    }))
    .sort(
      (a, b) =>
        a.rank - b.rank || Number(a.file > b.file) - Number(a.file < b.file) || a.offset - b.offset,
    );
  return {
    review: review.id,
    paths: live.documents.map(({ path, onDisk }) =>
      onDisk ? path : `${path} (its last text: the file cannot be read now)`,
    ),
    focus: review.focus,
    round: nextRound(review),
    verdict,
    threads: threads.map(({ thread }) => thread),
    edits: items
      .filter((item) => item.kind === 'edit')
      .flatMap(({ file, edits }) =>
        edits.map(({ diff, isSaved, isInEditor }) => ({
          path: live.source(file)?.path ?? file,
          diff,
          // Only a verdict saves an editor's text.
          saved: isSaved && (verdict !== null || !isInEditor),
        })),
      ),
    answers: packetAnswersOf(
      live,
      items.filter((item) => item.kind === 'answer'),
    ),
    checklist: dueChecklist(live),
    emptyList: emptyListOf(live),
    reverts: items
      .filter((item) => item.kind === 'revert')
      .map(({ revert }) => packetRevert(live, revert)),
  };
}

function emptyListOf({ review, listing, listingProblem }: LiveReview): PacketInput['emptyList'] {
  const { focus, changes } = review;
  const hasFailed = (listing?.problem ?? listingProblem) !== undefined;
  if (focus !== 'changes' || !changes || !(hasFailed || listing?.files.size === 0))
    return undefined;
  return { label: listing?.label ?? SCOPE_LABELS[changes.scope], since: changes.since, hasFailed };
}

/** A thread with what the agent needs to know of its past: that it has had it before, or else what it was written on. */
function withHistory(
  live: LiveReview,
  thread: Thread,
  progress: Progress | undefined,
): PacketThread {
  const now = packetThread(live, thread);
  const { file = '', anchor, side } = thread;
  const original =
    anchor && live.linesOf(file, anchor.revision)?.text.slice(anchor.start, anchor.end);
  if (progress?.state === 'reverted')
    return { ...now, isReverted: true, lines: undefined, quote: original };
  if (lastReceipt(thread)) return { ...now, earlier: progress };
  const isReworded = original && !side && wording(original) !== wording(now.quote ?? original);
  return isReworded ? { ...now, writtenOn: original } : now;
}

/** The review as it will be once a verdict has saved its drafts, with the ids that their threads will have. */
function withDrafts(live: LiveReview): Review {
  const { store } = live;
  const drafts = unsavedDrafts(live).filter(hasContent);
  const review: Review = drafts.length > 0 ? structuredClone(live.review) : live.review;
  const idFor = ({ id }: Draft): string => {
    try {
      return store
        .drafts(review.id)
        .reserveThread(id, () => store.threadIds.claim(review.id, 1).join());
    } catch {
      // A store that cannot be written takes no verdict either.
      return `draft ${review.threads.size + 1}`;
    }
  };
  for (const draft of drafts) {
    const events = savingEvents(store, review, draft, () => idFor(draft));
    applyEntry(review, { at: 0, events });
  }
  return review;
}

/** Byte for byte what a verdict given now would send, with any earlier packet that went nowhere. */
export function previewPacket(live: LiveReview, verdict: Verdict): string {
  const [{ store }, review] = [live, withDrafts(live)];
  const items = itemsFor(verdict, outboxOf(live, review));
  const earlier = storedPackets(store, strandedDecisions({ store, review }), {
    round: nextRound(review),
    verdict,
  });
  return (earlier && `${earlier}\n`) + buildPacket(packetInput(live, verdict, items));
}

/** The open round so far, or else the last packet. */
export function currentPacket(live: LiveReview): string {
  const last = live.review.decisions.at(-1);
  const input = packetInput(live, null);
  const hasNews = live.review.roundOpen || hasFeedback(input);
  if (!last || hasNews) return buildPacket(input);
  return storedPackets(live.store, last.verdict === 'dismissed' ? [last] : decisionsToSend(live));
}

export function packetThread(live: LiveReview, thread: Thread): PacketThread {
  const document = thread.file === undefined ? undefined : live.source(thread.file);
  const { place, quote, near } = live.place(thread);
  const withImagePaths = (message: Message): Message => ({
    ...message,
    images: message.images.map((name) => live.store.blobs.pathOf(name)),
  });
  const [remark, ...replies] = thread.messages;
  const line = place && !thread.side ? document?.lines.spanOf(place.startLine) : undefined;
  const nearLine = document?.exists && near !== undefined ? document.lines.lineAt(near) : undefined;
  return {
    id: thread.id,
    kind: thread.kind,
    path: document?.path ?? thread.file,
    lines: place,
    quote,
    element: thread.element,
    finding: thread.finding,
    oldSide: thread.side && { line: nearLine },
    occurrence:
      line &&
      place &&
      occurrenceOn(
        document?.current.text.slice(line.start, line.end) ?? '',
        quote ?? '',
        place.start - line.start,
      ),
    messages: [withImagePaths(remark), ...replies.map(withImagePaths)],
  };
}
