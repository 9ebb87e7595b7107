import { apply, unapply } from '../../app/following/change-actions';
import { guarded, tell } from '../report';
import type { WatchedReviews } from '../watched-reviews';

/** Makes a suggested change, says what came of it, and offers it back. */
export function applyInGutter(reviews: WatchedReviews, id: string, thread: string): Promise<void> {
  const undo = (): Promise<void> =>
    reviews.use(id, async (review) => {
      tell(await unapply(review, thread));
    });
  return reviews.use(id, async (review) => {
    const { message, canUndo } = await apply(review, thread);
    tell(message, ...(canUndo ? ['Undo'] : [])).then(guarded((chosen) => chosen && undo()));
  });
}
