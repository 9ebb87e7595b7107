import { eventsForDraft } from '../core/critique/rulings';
import { hasContent } from '../core/drafts';
import { applyEntry } from '../core/fold';
import {
  isRejected,
  nextRound,
  visibleThreads,
  type Message,
  type Review,
  type Thread,
  type Verdict,
} from '../core/model';
import { buildPacket, occurrenceOn, type PacketInput, type PacketThread } from '../core/packet';
import { displayPath } from '../workspace/paths';
import { unsentAnswers } from './answers';
import { dueChecklist } from './checklist/results';
import { restoring, unsavedDrafts } from './comments';
import { codeEdits, packetEdits } from './edits';
import type { LiveReview } from './live-review';
import { isDue, progressOf } from './progress';
import { storedPackets } from './stored-packets';

/** Gathers what a verdict given now would send. */
export function packetInput(
  live: LiveReview,
  verdict: Verdict | null,
  review = live.review,
): PacketInput {
  const files = review.documents.map(({ file }) => file);
  const rankOf = (file?: string): number =>
    file === undefined ? -1 : files.includes(file) ? files.indexOf(file) : files.length;
  const threads = visibleThreads(review)
    .map((thread) => ({ thread, progress: progressOf(live, thread) }))
    .filter(({ thread, progress }) => isDue(review, thread, progress))
    .map(({ thread, progress }) => ({
      rank: rankOf(thread.file),
      file: thread.file ?? '',
      offset:
        (thread.side ? live.place(thread).near : live.place(thread).place?.start) ??
        Number.MAX_SAFE_INTEGER,
      thread: { ...packetThread(live, thread), earlier: progress },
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
    edits: [
      ...live.documents.flatMap((document) => packetEdits(live, document)),
      ...codeEdits(live),
    ],
    answers: unsentAnswers(live),
    checklist: dueChecklist(live),
    reverts: review.unsentReverts.map(({ what, since, file, diff, writes }) => ({
      what,
      since,
      path: displayPath(review.root, file),
      restoredPath: displayPath(review.root, writes[0]?.file ?? file),
      diff: diff && live.textOf(diff),
    })),
  };
}

export function hasFeedback({
  threads,
  edits,
  answers = [],
  reverts = [],
  checklist,
}: PacketInput): boolean {
  return (
    checklist?.isUnsent === true ||
    threads.filter((thread) => !isRejected(thread)).length +
      edits.length +
      answers.length +
      reverts.length >
      0
  );
}

/** What the agent will get. Half-typed comments are in it, as a verdict takes them along. */
export function previewPacket(live: LiveReview, verdict: Verdict): string {
  const drafts = unsavedDrafts(live).filter(hasContent);
  const review: Review = drafts.length > 0 ? structuredClone(live.review) : live.review;
  let count = 0;
  for (const draft of drafts) {
    const events = [
      ...restoring(review, draft),
      ...eventsForDraft(review, draft, () => `draft ${++count}`),
    ];
    applyEntry(review, { at: 0, events });
  }
  return buildPacket(packetInput(live, verdict, review));
}

/** The open round so far, or else the last packet. */
export function currentPacket(live: LiveReview): string {
  const last = live.review.decisions.at(-1);
  const input = packetInput(live, null);
  const hasNews = live.review.roundOpen || hasFeedback(input);
  return last && !hasNews ? storedPackets(live.store, [last]) : buildPacket(input);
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
