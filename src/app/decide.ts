import { hasContent } from '../core/drafts';
import { SignoffError } from '../core/errors';
import type { ReviewEvent } from '../core/events';
import { nextRound, type Review, type Verdict } from '../core/model';
import { buildPacket, hasFeedback } from '../core/packet';
import { nextTick } from '../store/ticks';
import { requireOwnBranch } from './changes/off-branch';
import { restampChecks } from './checklist/stamps';
import { saveDraft, unsavedDrafts } from './comments';
import type { LiveReview } from './live-review';
import { itemsFor, outboxOf } from './outbox/outbox';
import { packetInput } from './packets';
import { requireSeen, type Seen } from './seen';

export interface Choice {
  /** The round that the person was looking at. */
  round: number;
  verdict: Verdict;
  mode?: string;
  /** What a page showed. Absent for a command, which can only request changes. */
  seen?: Seen;
}

/**
 * Stores the person's verdict with its packet; delivering it comes after. Call this only for
 * something that a person did in a front end: no command or tool may reach it. `snapshot` comes
 * from `snapshotFor`.
 */
export function decide(live: LiveReview, choice: Choice, snapshot?: string): void {
  const refuseLate = (): never => {
    throw new SignoffError(
      'conflict',
      `Round ${choice.round} already has a verdict. What you wrote is kept for the next one.`,
    );
  };
  live.recordRevisions();
  restampChecks(live);
  if (nextRound(live.review) !== choice.round) refuseLate();
  // Checked here too, so that a refusal leaves the drafts as they are.
  requireSeen(live, choice.verdict, choice.seen);
  if (choice.verdict !== 'dismissed') {
    requireOwnBranch(live.review);
    for (const draft of unsavedDrafts(live).filter(hasContent)) saveDraft(live, draft);
  }
  if (!endRound(live, choice, snapshot)) refuseLate();
}

/** Closes a round that was settled outside Signoff. This approves nothing and sends nothing. */
export function dismissRound(live: LiveReview, round: number, reason: string): void {
  endRound(live, { round, verdict: 'dismissed', reason });
}

function endRound(
  live: LiveReview,
  { seen, ...choice }: Choice & { reason?: string },
  snapshot?: string,
): boolean {
  const { blobs } = live.store;
  const events = live.journal.append((review: Review) => {
    if (nextRound(review) !== choice.round) return [];
    for (const source of live.sources) source.reload();
    requireSeen(live, choice.verdict, seen);
    if (choice.verdict !== 'dismissed') requireOwnBranch(review);
    const items = itemsFor(choice.verdict, outboxOf(live));
    const input = packetInput(live, choice.verdict, items);
    const edits = items
      .filter((item) => item.kind === 'edit')
      .flatMap(({ file, edits: own }) =>
        own.map(({ texts }) => ({
          file,
          before: blobs.putText(texts.before),
          after: blobs.putText(texts.after),
        })),
      );
    const isSent = choice.verdict !== 'dismissed';
    for (const { current } of live.sources) blobs.putText(current.text);
    const revisions = live.sources.map(({ file, current }) => [file, current.revision] as const);
    const tick = nextTick(live.store.home);
    const tracking: ReviewEvent[] =
      snapshot && review.focus === 'documents'
        ? [{ type: 'tracking-started', snapshot, approvedIn: choice.round, tick }]
        : [];
    return [
      {
        type: 'verdict-given',
        ...choice,
        packet: blobs.putText(buildPacket(input)),
        input: input.threads.length > 0 ? blobs.putText(JSON.stringify(input)) : undefined,
        threads: input.threads.map(({ id }) => id),
        edits,
        hasFeedback: isSent && hasFeedback(input),
        revisions: Object.fromEntries(revisions),
        snapshot: review.focus === 'changes' ? snapshot : undefined,
        tick,
      },
      ...tracking,
    ];
  });
  return events.length > 0;
}
