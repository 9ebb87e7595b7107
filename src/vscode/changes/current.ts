import * as vscode from 'vscode';
import { Owner } from '../../app/owner';
import { currentRound } from '../../core/model';
import type { Store } from '../../store/store';
import { setContext } from '../context-keys';
import type { WatchedReview } from '../watched-review';
import type { WatchedReviews } from '../watched-reviews';

const STATE_KEY = 'currentChanges';

/** The one review whose changes the tree shows, and that comments on code go to. */
export class CurrentChanges extends Owner {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  /** It is another review now, or none, or the review has changed. */
  readonly onDidChange = this.changed.event;
  review?: WatchedReview;
  private held?: Owner;

  constructor(
    private readonly store: Store,
    private readonly reviews: WatchedReviews,
    private readonly state: vscode.Memento,
  ) {
    super();
    this.own({ dispose: () => this.held?.dispose() });
  }

  /** Goes on with what the window showed before its reload. */
  restore(): void {
    const id = this.state.get<string>(STATE_KEY);
    if (id !== undefined && !this.review && this.store.summary(id)) this.offer(id);
  }

  /** Takes up a review, unless it has no changes that are still to be settled. */
  offer(id: string): void {
    if (id === this.review?.id) return;
    const held = new Owner();
    const { review } = held.own(this.reviews.hold(id));
    if (!isUnsettled(review)) return held.dispose();
    held.own(review.showChanges());
    held.own(review.onDidChange(() => (isUnsettled(review) ? this.changed.fire() : this.close())));
    this.replace(review, held);
  }

  close(): void {
    this.replace(undefined, undefined);
  }

  private replace(review: WatchedReview | undefined, held: Owner | undefined): void {
    this.held?.dispose();
    [this.review, this.held] = [review, held];
    void this.state.update(STATE_KEY, review?.id);
    setContext('hasChanges', review !== undefined);
    this.changed.fire();
  }
}

function isUnsettled({ live: { review } }: WatchedReview): boolean {
  return review.changes !== undefined && currentRound(review).verdict !== 'approved';
}
