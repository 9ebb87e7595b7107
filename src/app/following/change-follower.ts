import { listChanges } from '../changes/listing';
import { followRevision } from '../changes/open-changes';
import type { LiveReview } from '../live-review';
import { Owner } from '../owner';
import { reporting, type FrontEnd } from './front-end';

const SETTLE_MS = 200;
/** While a build keeps writing files, listing takes at most a quarter of the time. */
const REST_PER_WORK = 3;

/** Keeps a review's list of changed files up to date. Whatever notices a change calls `listSoon`. */
export class ChangeFollower extends Owner {
  private timer?: NodeJS.Timeout;
  private lastMs = 0;
  private queue: Promise<unknown> = Promise.resolve();
  /** The scope and the request that the last listing was started for. */
  private listedFor?: unknown[];

  constructor(
    protected readonly live: LiveReview,
    private readonly frontEnd: FrontEnd,
    private readonly onListed: () => void,
  ) {
    super();
    this.own({ dispose: () => clearTimeout(this.timer) });
  }

  protected get willList(): boolean {
    return this.timer !== undefined;
  }

  /** Lists again if another scope has been chosen, or an agent has asked for review. */
  followJournal(): void {
    const { changes, request } = this.live.review;
    if (this.listedFor?.[0] === changes && this.listedFor?.[1] === request) return;
    this.listedFor = [changes, request];
    reporting(this.frontEnd, () => this.list())();
  }

  /** Runs `work` and then lists, while no other listing is being made. */
  list(work?: () => unknown): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    const turn = this.queue.then(async () => {
      const { live } = this;
      const [started, before] = [performance.now(), live.listing];
      await work?.();
      this.listedFor = [live.review.changes, live.review.request];
      if (live.listing === before) await listChanges(live);
      await followRevision(live);
      this.listedFor = [live.listing?.subject, live.review.request];
      this.lastMs = performance.now() - started;
      this.onListed();
    });
    this.queue = turn.catch(() => undefined);
    return turn;
  }

  /** Resolves when the list holds every change that has been heard of. */
  async settled(): Promise<void> {
    await (this.timer ? this.list() : this.queue);
  }

  listSoon(): void {
    if (this.isDisposed) return;
    this.timer ??= setTimeout(
      reporting(this.frontEnd, () => this.list()),
      Math.max(SETTLE_MS, REST_PER_WORK * this.lastMs),
    );
  }
}
