import { listChanges } from '../app/changes/listing';
import { LiveReview } from '../app/live-review';
import type { Store } from '../store/store';

/** A review with its changed files, if it has any, as they are now. */
export async function loadReview(store: Store, id: string): Promise<LiveReview> {
  const live = LiveReview.load(store, id);
  await listChanges(live);
  return live;
}
