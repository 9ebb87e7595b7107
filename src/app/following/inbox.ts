import fs from 'node:fs';
import { setImmediate as yieldTurn } from 'node:timers/promises';
import type { Summary } from '../../core/summary';
import type { Store } from '../../store/store';
import { isInside } from '../../workspace/paths';
import { Owner } from '../owner';
import type { FollowedReviews } from './followed-reviews';
import { Emitter, reporting, type FrontEnd } from './front-end';

const READ_AT_ONCE = 50;
/** Counting reads files, so it waits for a burst of changes to end. */
const COUNT_SETTLE_MS = 100;

export interface InboxItem extends Summary {
  /** The size of its outbox. */
  unsent: number;
  /** Its documents have all been deleted. It keeps what is unsent, and no longer asks for attention. */
  isDeleted?: boolean;
  /** The name of the caller that waits for its verdict. */
  waiting?: string;
}

export function hasUnsent({ unsent, undelivered, isDeleted }: InboxItem): boolean {
  return (unsent > 0 || undelivered) && !isDeleted;
}

/** Whether the person still has something to do for it. */
export function isDue(item: InboxItem): boolean {
  return item.waiting !== undefined || hasUnsent(item);
}

const MOST_RECENT = 20;

/** Those that wait, those with something unsent, and the latest of the others that `isOwn`. */
export function groupsOf(
  items: InboxItem[],
  isOwn: (item: InboxItem) => boolean,
): { label: string; items: InboxItem[] }[] {
  const idle = items.filter(({ waiting }) => waiting === undefined);
  const recent = idle.filter((item) => !hasUnsent(item) && isOwn(item));
  return [
    { label: 'Waiting for you', items: items.filter(({ waiting }) => waiting !== undefined) },
    { label: 'Unsent', items: idle.filter(hasUnsent) },
    { label: 'Recent', items: recent.slice(0, MOST_RECENT) },
  ].filter((group) => group.items.length > 0);
}

/** Every review in the store, kept current, and who is waiting for which. */
export class Inbox extends Owner {
  private readonly reporter = { report: (error: unknown): void => this.frontEnd.report(error) };
  private readonly changed = this.own(new Emitter(this.reporter));
  private readonly requested = this.own(
    new Emitter<{ item: InboxItem; isNew: boolean }>(this.reporter),
  );
  private readonly callersChanged = this.own(new Emitter(this.reporter));
  private readonly touched = this.own(new Emitter<string>(this.reporter));
  readonly onDidChange = this.changed.event;
  readonly onDidChangeCallers = this.callersChanged.event;
  /** Something was written to this review, if only to a draft. */
  readonly onDidTouch = this.touched.event;
  /** A caller has asked that this window show a review: just now, or before the window started. */
  readonly onDidRequest = this.requested.event;
  private readonly summaries = new Map<string, Summary>();
  /** The size of each outbox that has been counted. Until then the summary's own count stands in. */
  private readonly counts = new Map<string, number>();
  private readonly uncounted = new Set<string>();
  private counting?: NodeJS.Timeout;
  private readonly startedAt = performance.now();
  private callers = new Map<string, string>();
  private seenCallers = '';

  constructor(
    private readonly store: Store,
    private readonly windowId: string,
    private readonly frontEnd: FrontEnd,
    private readonly reviews: FollowedReviews,
  ) {
    super();
    this.own({ dispose: () => clearTimeout(this.counting) });
  }

  start(): void {
    const catchUp = reporting(this.frontEnd, (id?: string) => {
      if (id === undefined) return this.readAll();
      const before = JSON.stringify(this.summaries.get(id));
      this.read(id);
      this.touched.fire(id);
      // A draft is stored several times a second, and is in no summary.
      return before === JSON.stringify(this.summaries.get(id)) || this.changed.fire();
    });
    this.own(this.store.summaries.watch(catchUp));
    this.own(this.store.presence.watch(reporting(this.frontEnd, () => this.readCallers())));
    this.own(this.reviews.onDidChange((id) => this.countSoon(id)));
    this.readCallers();
    catchUp();
  }

  /** The most recently changed first. */
  items(): InboxItem[] {
    return [...this.summaries.values()]
      .map((summary) => this.itemOf(summary))
      .sort((a, b) => b.updatedAt - a.updatedAt);
  }

  /** Those that are this window's business: asked of it, or about its folders. */
  ownItems(): InboxItem[] {
    const folders = this.frontEnd.folders();
    return this.items().filter(
      ({ root, request }) =>
        folders.length === 0 ||
        request?.window === this.windowId ||
        folders.some((folder) => isInside(folder, root) || isInside(root, folder)),
    );
  }

  /** A few at a time, as every extension shares this thread and a store only grows. */
  private async readAll(): Promise<void> {
    const ids = [...new Set([...this.callers.keys(), ...this.store.ids()])];
    for (const [index, id] of ids.entries()) {
      if (index % READ_AT_ONCE === 0) await yieldTurn();
      this.read(id);
    }
    if (!this.isDisposed) this.changed.fire();
  }

  private read(id: string): void {
    const [before, summary] = [this.summaries.get(id), this.store.summary(id)];
    if (!summary) return void this.summaries.delete(id);
    this.summaries.set(id, summary);
    if (summary.unsent !== before?.unsent || summary.asked !== before.asked) this.counts.delete(id);
    if (
      summary.unsent + summary.asked > 0 ||
      this.counts.get(id) ||
      this.store.drafts(id).list().length > 0
    )
      this.countSoon(id);
    const { request } = summary;
    if (request?.window !== this.windowId || request.at === before?.request?.at) return;
    // A request from before this window started still stands if its caller is waiting.
    const waiting = this.callers.get(id);
    // By its age, which stays true if the clock was set since the start.
    const isNew = Date.now() - request.at <= performance.now() - this.startedAt;
    if (isNew || waiting !== undefined) this.requested.fire({ item: this.itemOf(summary), isNew });
  }

  private itemOf(summary: Summary): InboxItem {
    const { id, focus, files, undelivered } = summary;
    const unsent = this.counts.get(id) ?? summary.unsent;
    const mayBeDeleted = (unsent > 0 || undelivered) && focus === 'documents' && files.length > 0;
    const isDeleted = mayBeDeleted && !files.some((file) => fs.existsSync(file));
    return { ...summary, unsent, isDeleted, waiting: this.callers.get(id) };
  }

  private countSoon(id: string): void {
    this.uncounted.add(id);
    if (!this.isDisposed)
      this.counting ??= setTimeout(
        reporting(this.frontEnd, () => this.count()),
        COUNT_SETTLE_MS,
      );
  }

  private async count(): Promise<void> {
    const [{ listedUnsentCount }, { unsentCount }] = await Promise.all([
      import('../outbox/count'),
      import('../outbox/outbox'),
    ]).finally(() => (this.counting = undefined));
    for (const id of this.uncounted) {
      this.uncounted.delete(id);
      const [summary, live] = [this.summaries.get(id), this.reviews.followed(id)];
      if (this.isDisposed || !summary) continue;
      const before = this.counts.get(id) ?? summary.unsent;
      live?.journal.refresh();
      this.counts.set(id, live ? unsentCount(live) : listedUnsentCount(this.store, summary));
      if (this.counts.get(id) !== before) this.changed.fire();
      await yieldTurn();
    }
  }

  private readCallers(): void {
    const { callers, tasks } = this.store.presence.activity();
    const seen = JSON.stringify([
      callers.map(({ review, name, request }) => [review, name, request]),
      tasks,
    ]);
    if (seen === this.seenCallers) return;
    this.seenCallers = seen;
    this.callers = new Map(callers.map(({ review, name }) => [review, name]));
    this.callersChanged.fire();
    this.changed.fire();
  }
}
