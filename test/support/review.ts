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
