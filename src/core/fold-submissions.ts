import type { EventOf } from './events';
import { nextRound, type Focus, type Requester, type Review } from './model';

/** The version of each part of a subject: a document's revision by its file, or a digest by a name. */
export type Submitted = Record<string, string>;

/** What one caller asked for a verdict on. */
export interface Submission {
  requester: Requester;
  focus: Focus;
  submitted: Submitted;
  /** The round that it was made in. */
  round: number;
  /** How many submissions the review had with this one. */
  position: number;
  /** It was made in another review of the same files. */
  isElsewhere: boolean;
}

export function addSubmission(
  review: Review,
  event: EventOf<'review-requested' | 'text-replaced'>,
): void {
  const { requester, submitted } = event;
  if (!requester || !submitted) return;
  const isElsewhere = event.type === 'text-replaced';
  review.submissions.push({
    requester,
    focus: isElsewhere ? 'documents' : (event.subject ?? 'documents'),
    submitted,
    round: nextRound(review),
    position: review.submissions.length + 1,
    isElsewhere,
  });
}
