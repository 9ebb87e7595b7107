import * as vscode from 'vscode';
import { FollowedReviews } from '../app/following/followed-reviews';
import type { LiveReview } from '../app/live-review';
import { WatchedReview } from './watched-review';

export class WatchedReviews extends FollowedReviews<WatchedReview> {
  private readonly willDecide = new vscode.EventEmitter<void>();
  /** The last moment to add something to a verdict's packet. */
  readonly onWillDecide = this.willDecide.event;

  override dispose(): void {
    super.dispose();
    this.willDecide.dispose();
  }

  protected follow(live: LiveReview): WatchedReview {
    return new WatchedReview(live, this.willDecide);
  }
}
