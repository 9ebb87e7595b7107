import { unsentReverts } from '../../core/outbox/items';
import { turnToChanges, type ScopeChoice } from '../changes/open-changes';
import { revertChange, undoRevert } from '../changes/revert';
import { applySuggestion } from '../changes/suggestion';
import type { FollowedReview } from './followed-review';

/* What a page, the tree and the gutter all do to a review's changes. */

export function chooseScope(review: FollowedReview, choice: ScopeChoice): Promise<void> {
  return review.relist(() => turnToChanges(review.live, choice));
}

export async function revert(
  review: FollowedReview,
  target: Parameters<typeof revertChange>[1],
): Promise<string> {
  await review.saveFirst?.([target.file]);
  let id = '';
  await review.relist(async () => (id = await revertChange(review.live, target)));
  return id;
}

export async function undo(review: FollowedReview, id: string): Promise<void> {
  const { writes = [] } =
    unsentReverts(review.live.review).find((known) => known.revert === id) ?? {};
  await review.saveFirst?.(writes.map(({ file }) => file));
  await review.relist(() => undoRevert(review.live, id));
}

export async function apply(review: FollowedReview, thread: string): Promise<void> {
  await review.saveFirst?.([review.live.review.threads.get(thread)?.file ?? '']);
  await review.relist(() => applySuggestion(review.live, thread));
}
