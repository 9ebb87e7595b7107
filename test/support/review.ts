import { randomUUID } from 'node:crypto';
import { saveDraft } from '../../src/app/comments';
import { decide } from '../../src/app/decide';
import { LiveReview } from '../../src/app/live-review';
import { nextRound } from '../../src/core/model';

/** Does through the app what the panel does for a person, for tests that need no window. */
export class Reviewer {
  live;

  constructor(store, id) {
    this.live = LiveReview.load(store, id);
  }

  draft(text, { on = undefined, kind = 'comment', target = undefined } = {}) {
    this.live.refresh();
    const [document] = this.live.documents;
    const start = document.current.text.indexOf(on);
    this.live.remember(document.current);
    const anchor = { revision: document.current.revision, start, end: start + on?.length };
    return {
      id: randomUUID(),
      target: target ?? { type: 'thread', kind, ...(on && { file: document.file, anchor }) },
      text,
      original: '',
      images: [],
      updatedAt: Date.now(),
    };
  }

  say(text, options?) {
    saveDraft(this.live, this.draft(text, options));
    return this;
  }

  decide(verdict, mode?) {
    this.live.refresh();
    decide(this.live, { round: nextRound(this.live.review), verdict, mode });
    return this;
  }
}

/**
 * The reviews for which a caller waits and has made its request. A caller can be seen before its
 * request is written, and a summary lags its journal, so one reading of the journal decides.
 */
export function askedReviews(store) {
  return store.presence.callers().flatMap((caller) => {
    if (caller.request || !store.summary(caller.review)) return [];
    const reviewer = new Reviewer(store, caller.review);
    const { request, askedAfter, decisions } = reviewer.live.review;
    return request?.window && askedAfter === decisions.length ? [{ caller, reviewer }] : [];
  });
}
