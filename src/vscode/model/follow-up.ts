import { guarded } from '../report';
import type { Services } from '../services';
import type { WatchedReview } from '../watched-review';

/** A reply in a thread that a model has answered goes on in that conversation. */
export const followUp = guarded(
  async ({ reviews }: Services, { id, live }: WatchedReview, thread: string) => {
    const isLive =
      live.review.threads.get(thread)?.conversation !== undefined ||
      (live.asking.has(thread) && live.asking.get(thread)?.problem === undefined);
    // A reply that only rules on a finding leaves the model nothing to answer.
    const hasWords = live.review.threads.get(thread)?.messages.at(-1)?.author.role === 'person';
    if (isLive && hasWords) (await import('./live-threads')).askNow(reviews, id, thread);
  },
);
