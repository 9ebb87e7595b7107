import type { SessionKey } from '../../core/model';
import { isSameSession } from '../../core/session-keys';
import type { Store } from '../../store/store';
import { isInside } from '../../workspace/paths';
import { LiveReview } from '../live-review';
import { listChanges } from './listing';
import { isGoingOn } from './work';

/**
 * The open review of changes that a comment on `file` belongs in: one that lists the file, and the
 * caller's own before any other. A file that has a review of its own belongs in none.
 */
export async function changesReviewFor(
  store: Store,
  { file, cwd, caller }: { file: string; cwd: string; caller?: SessionKey },
): Promise<string | undefined> {
  if (store.reviewOfSubject(file)) return undefined;
  const open = store
    .list()
    .filter(
      (review) => review.work && review.focus !== 'documents' && review.verdict !== 'approved',
    )
    .filter((review) => isGoingOn(review) && [file, cwd].some((at) => isInside(review.root, at)));
  const own = open.filter(({ work }) => isSameSession(caller, work?.session));
  for (const { id } of new Set([...own, ...open])) {
    const live = LiveReview.load(store, id);
    await listChanges(live);
    if (live.listing?.files.has(file)) return id;
  }
  return undefined;
}
