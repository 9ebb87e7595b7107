/* A file that is used again for another task can leave its review behind. */
import path from 'node:path';
import { SignoffError } from '../core/errors';
import type { ReviewEvent } from '../core/events';
import { documentTitle } from '../core/markdown/title';
import { nextRound, visibleThreads, type Decision, type Review } from '../core/model';
import { canonicalPath } from '../workspace/paths';
import { LiveReview } from './live-review';
import { editsToTell } from './outbox/edits';
import { writeScratch } from './scratch';

/** Of the lines of a text that goes on from another, at least this part stood in that one. */
const MIN_SHARED = 0.5;

/** Whether documents that were approved are up for review as what looks like another task, and nothing has been said of it yet. */
export function looksLikeNewTask(live: LiveReview): boolean {
  const { review, documents } = live;
  const last = lastVerdict(review);
  if (!review.roundOpen || review.focus !== 'documents' || last?.verdict !== 'approved')
    return false;
  if (visibleThreads(review).some(({ anchoredAfter }) => anchoredAfter >= last.round)) return false;
  if (documents.some((document) => editsToTell(live, document).length > 0)) return false;
  return documents.some(({ file, saved }) => {
    const revision = last.revisions[file] ?? saved.revision;
    const approved = revision === saved.revision ? undefined : live.textOf(revision);
    return approved !== undefined && isUnrelated(file, approved, saved.text);
  });
}

function isUnrelated(file: string, before: string, after: string): boolean {
  if (documentTitle(file, before) !== documentTitle(file, after)) return true;
  const linesOf = (text: string): string[] => text.split('\n').flatMap((line) => line.trim() || []);
  const [known, lines] = [new Set(linesOf(before)), linesOf(after)];
  return lines.filter((line) => known.has(line)).length < lines.length * MIN_SHARED;
}

/**
 * Gives the documents a new review, in round 1, and returns its id. A caller that waits goes along.
 * The old review keeps its threads, its rounds and the text that was approved.
 */
export function startAfresh(live: LiveReview): string {
  const { store, review } = live;
  live.journal.refresh();
  if (review.continuedIn !== undefined) return review.continuedIn;
  const conflict = (): Error =>
    new SignoffError('conflict', 'This review has gone on meanwhile. Look at it again.');
  if (!looksLikeNewTask(live)) throw conflict();

  const round = nextRound(review);
  const id = store.claimSubject(`fresh\0${review.id}\0${round}`);
  const fresh = new LiveReview(store, store.journal(id));
  const { requester, submitted } =
    review.submissions.findLast((made) => made.round === round && !made.isElsewhere) ?? {};
  fresh.journal.append(({ root }) =>
    root
      ? []
      : [
          { type: 'review-opened', root: review.root },
          ...live.documents.map(({ file, saved }) => fresh.revisedEvent(file, saved.text)),
          { type: 'review-requested', requester, submitted },
        ],
  );
  const files = review.documents.map(({ file }) => file);
  live.journal.append(() =>
    nextRound(review) === round
      ? [
          ...files.flatMap((file) => keepApproved(live, file)),
          { type: 'tracking-stopped' },
          { type: 'review-continued', review: id },
        ]
      : [],
  );
  if (live.review.continuedIn !== id) throw conflict();
  for (const file of files) store.assignSubject(file, id);
  return id;
}

/** Moves a document to a copy of its approved text, so that its threads stay on that. */
function keepApproved(live: LiveReview, file: string): ReviewEvent[] {
  const text = live.textOf(lastVerdict(live.review)?.revisions[file] ?? '');
  if (text === undefined) return [];
  const to = canonicalPath(
    writeScratch(live.store, [live.review.id, file], path.basename(file), text),
  );
  return [{ type: 'document-moved', from: file, to }, live.revisedEvent(to, text)];
}

function lastVerdict({ decisions }: Review): Decision | undefined {
  return decisions.findLast(({ verdict }) => verdict !== 'dismissed');
}
