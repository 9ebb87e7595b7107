import type { FollowedReview } from './followed-review';
import type { FollowedReviews } from './followed-reviews';

/** A reply in a thread that a model has answered goes on in that conversation. */
export function followUp(reviews: FollowedReviews, review: FollowedReview, thread: string): void {
  const { id, live, frontEnd } = review;
  const isLive =
    live.review.threads.get(thread)?.conversation !== undefined ||
    (live.asking.has(thread) && live.asking.get(thread)?.problem === undefined);
  // A reply that only rules on a finding leaves the model nothing to answer.
  const hasWords = live.review.threads.get(thread)?.messages.at(-1)?.author.role === 'person';
  if (isLive && hasWords)
    import('./live-threads')
      .then(({ askNow }) => askNow(reviews, id, thread))
      .catch(frontEnd.report);
}
