import * as vscode from 'vscode';
import { LiveReview } from '../app/live-review';
import type { Store } from '../store/store';
import type { Disposable } from '../store/watch';
import { WatchedReview } from './watched-review';

export interface Hold extends Disposable {
  readonly review: WatchedReview;
}

/** Shares one `WatchedReview` among the panel, the gutter and commands, for as long as any holds it. */
export class WatchedReviews implements Disposable {
  private readonly held = new Map<string, { review: WatchedReview; holds: Set<Hold> }>();

  private readonly willDecide = new vscode.EventEmitter<LiveReview>();
  /** The last moment to add something to a verdict's packet. */
  readonly onWillDecide = this.willDecide.event;

  constructor(private readonly store: Store) {}

  hold(id: string): Hold {
    const entry = this.held.get(id) ?? {
      review: new WatchedReview(LiveReview.load(this.store, id), this.willDecide),
      holds: new Set<Hold>(),
    };
    const hold: Hold = {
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

  async use(id: string, run: (review: WatchedReview) => unknown): Promise<void> {
    const hold = this.hold(id);
    try {
      await run(hold.review);
    } finally {
      hold.dispose();
    }
  }

  dispose(): void {
    for (const { review } of this.held.values()) review.dispose();
    this.held.clear();
    this.willDecide.dispose();
  }
}
