import type { LiveReview } from '../live-review';
import type { FollowedReview } from './followed-review';
import type { FollowedReviews } from './followed-reviews';

/** Whether the person's reply in a thread goes on in a conversation with a model. */
export function isForModel({ review, asking }: LiveReview, id: string): boolean {
  const { conversation, messages = [] } = review.threads.get(id) ?? {};
  const isLive =
    conversation !== undefined || (asking.has(id) && asking.get(id)?.problem === undefined);
  // A reply that only rules on a finding leaves the model nothing to answer.
  const hasWords = messages.at(-1)?.author.role === 'person';
  // Where a colleague has written, a reply may as well be for them.
  return isLive && hasWords && !messages.some(({ author }) => author.role === 'colleague');
}

export function followUp(reviews: FollowedReviews, review: FollowedReview, thread: string): void {
  if (isForModel(review.live, thread))
    import('./live-threads')
      .then(({ askNow }) => askNow(reviews, review.id, thread))
      .catch(review.frontEnd.report);
}
