import { turnToChanges, type ScopeChoice } from '../../app/changes/open-changes';
import { revertChange, undoRevert } from '../../app/changes/revert';
import { applySuggestion } from '../../app/changes/suggestion';
import { SignoffError } from '../../core/errors';
import { textDocumentsOf } from '../editors';
import type { WatchedReview } from '../watched-review';

/* What the panel, the tree and the gutter all do to a review's changes. */

export function chooseScope(review: WatchedReview, choice: ScopeChoice): Promise<void> {
  return review.relist(() => turnToChanges(review.live, choice));
}

/** A write under an editor's unsaved text would be overwritten at its next save. */
async function saveFirst(review: WatchedReview, files: string[]): Promise<void> {
  const dirty = files.flatMap(textDocumentsOf).filter(({ isDirty }) => isDirty);
  for (const document of dirty) {
    if (!(await document.save()))
      throw new SignoffError(
        'conflict',
        'The file has edits that could not be saved. Save or discard them first.',
      );
  }
  if (dirty.length > 0) await review.relist();
}

export async function revert(
  review: WatchedReview,
  target: Parameters<typeof revertChange>[1],
): Promise<string> {
  await saveFirst(review, [target.file]);
  let id = '';
  await review.relist(async () => (id = await revertChange(review.live, target)));
  return id;
}

export async function undo(review: WatchedReview, id: string): Promise<void> {
  const { writes = [] } =
    review.live.review.unsentReverts.find((known) => known.revert === id) ?? {};
  await saveFirst(
    review,
    writes.map(({ file }) => file),
  );
  await review.relist(() => undoRevert(review.live, id));
}

export async function apply(review: WatchedReview, thread: string): Promise<void> {
  await saveFirst(review, [review.live.review.threads.get(thread)?.file ?? '']);
  await review.relist(() => applySuggestion(review.live, thread));
}
