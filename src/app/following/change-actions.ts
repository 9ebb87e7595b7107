import type { Applied, Reverted } from '../../core/files/outcomes';
import { unsentReverts } from '../../core/outbox/items';
import { turnToChanges, type ScopeChoice } from '../changes/open-changes';
import { revertChange, undoRevert, type RevertTarget } from '../changes/revert';
import { applySuggestion, undoSuggestion } from '../changes/suggestion';
import type { FollowedReview } from './followed-review';

/* What a page, the tree and the gutter all do to a review's changes. */

export function chooseScope(review: FollowedReview, choice: ScopeChoice): Promise<void> {
  return review.relist(() => turnToChanges(review.live, choice));
}

/** Saves editors' texts of the files, writes, and lists the changes again. */
async function writing<Outcome>(
  review: FollowedReview,
  files: string[],
  write: () => Outcome | Promise<Outcome>,
): Promise<Outcome> {
  await review.saveFirst?.(files);
  let outcome!: Outcome;
  await review.relist(async () => (outcome = await write()));
  return outcome;
}

export function revert(review: FollowedReview, target: RevertTarget): Promise<Reverted> {
  return writing(review, [target.file], () => revertChange(review.live, target));
}

export function undo(review: FollowedReview, id: string): Promise<string> {
  const { writes = [] } =
    unsentReverts(review.live.review).find((known) => known.revert === id) ?? {};
  const files = writes.map(({ file }) => file);
  return writing(review, files, () => undoRevert(review.live, id));
}

export function apply(review: FollowedReview, thread: string): Promise<Applied> {
  return writing(review, filesOf(review, thread), () => applySuggestion(review.live, thread));
}

export function unapply(review: FollowedReview, thread: string): Promise<string> {
  return writing(review, filesOf(review, thread), () => undoSuggestion(review.live, thread));
}

function filesOf({ live }: FollowedReview, thread: string): string[] {
  return [live.review.threads.get(thread)?.file ?? []].flat();
}
