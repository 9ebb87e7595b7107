import type { ListedSession } from '../../core/sessions/model';
import type { Journal } from '../../store/journal';
import type { Store } from '../../store/store';
import { keyOf } from './catalog';

export type AwaitedReview = NonNullable<ListedSession['review']>;

/** Tells which review each session is waiting on. Only the journals of such reviews are held. */
export class Waits {
  private journals = new Map<string, Journal>();

  constructor(private readonly store: Store) {}

  /** By the key of a session. */
  now(): Map<string, AwaitedReview> {
    const before = this.journals;
    const waits = new Map<string, AwaitedReview>();
    this.journals = new Map();
    for (const { review: id, request } of this.store.presence.callers()) {
      if (!this.store.summary(id)) continue;
      const journal = before.get(id) ?? this.store.journal(id);
      this.journals.set(id, journal);
      journal.refresh();
      const { session } = journal.review;
      if (session) waits.set(keyOf(session), { id, isRequest: request !== undefined });
    }
    return waits;
  }
}
