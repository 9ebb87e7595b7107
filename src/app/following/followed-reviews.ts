import type { Store } from '../../store/store';
import type { Disposable } from '../../store/watch';
import { LiveReview } from '../live-review';
import { disposeAll } from '../owner';
import type { FollowedReview } from './followed-review';
import { Emitter, type FrontEnd } from './front-end';

export interface Hold<Review> extends Disposable {
  readonly review: Review;
}

/** Shares one followed review among pages, the gutter and commands, for as long as any holds it. */
export abstract class FollowedReviews<
  Review extends FollowedReview = FollowedReview,
> implements Disposable {
  private readonly held = new Map<string, { review: Review; holds: Set<Disposable> }>();

  private readonly changed: Emitter<string>;
  /** Something about a followed review has changed, in its journal, its files or an editor. */
  readonly onDidChange: Emitter<string>['event'];

  constructor(
    private readonly store: Store,
    protected readonly frontEnd: FrontEnd,
  ) {
    this.changed = new Emitter(frontEnd);
    this.onDidChange = this.changed.event;
  }

  protected abstract follow(live: LiveReview): Review;

  hold(id: string): Hold<Review> {
    const entry = this.held.get(id) ?? { review: this.start(id), holds: new Set<Disposable>() };
    const hold: Hold<Review> = {
      review: entry.review,
      dispose: (): void => {
        if (!entry.holds.delete(hold) || entry.holds.size > 0) return;
        this.held.delete(id);
        entry.review.dispose();
      },
    };
    entry.holds.add(hold);
    this.held.set(id, entry);
    return hold;
  }

  /** A review that is being followed, with what its editors have not saved. */
  followed(id: string): LiveReview | undefined {
    return this.held.get(id)?.review.live;
  }

  async use(id: string, run: (review: Review) => unknown): Promise<void> {
    const hold = this.hold(id);
    try {
      await run(hold.review);
    } finally {
      hold.dispose();
    }
  }

  dispose(): void {
    const reviews = [...this.held.values()].map(({ review }) => review);
    this.held.clear();
    disposeAll(reviews);
  }

  private start(id: string): Review {
    const review = this.follow(LiveReview.load(this.store, id));
    review.onDidChange(() => this.changed.fire(id));
    try {
      review.refresh();
    } catch (error) {
      review.dispose();
      throw error;
    }
    return review;
  }
}
