import type { Summary } from '../../core/summary';
import type { Store } from '../../store/store';
import { LiveReview } from '../live-review';
import { unsentCount } from './outbox';

/** `unsentCount` for a list, which reads a review's journal and files only if it may have something to send. */
export function listedUnsentCount(store: Store, { id, unsent, asked }: Summary): number {
  const mayHaveSome = unsent + asked > 0 || store.drafts(id).list().length > 0;
  return mayHaveSome ? unsentCount(LiveReview.load(store, id)) : 0;
}
