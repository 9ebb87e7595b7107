import * as vscode from 'vscode';
import type { Summary } from '../core/summary';
import type { Store } from '../store/store';
import { isInside } from '../workspace/paths';
import { Owner } from './owner';
import { guarded } from './report';
import { workspaceFolders } from './this-window';

export interface InboxItem extends Summary {
  /** The name of the caller that waits for its verdict. */
  waiting?: string;
}

export function hasUnsent({ unsent, undelivered }: Summary): boolean {
  return unsent > 0 || undelivered;
}

/** Whether the person still has something to do for it. */
export function isDue(item: InboxItem): boolean {
  return item.waiting !== undefined || hasUnsent(item);
}

/** Every review in the store, kept current, and who is waiting for which. */
export class Inbox extends Owner {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  private readonly requested = this.own(
    new vscode.EventEmitter<{ item: InboxItem; isNew: boolean }>(),
  );
  private readonly callersChanged = this.own(new vscode.EventEmitter<void>());
  readonly onDidChange = this.changed.event;
  readonly onDidChangeCallers = this.callersChanged.event;
  /** A caller has asked that this window show a review: just now, or before the window started. */
  readonly onDidRequest = this.requested.event;
  private readonly summaries = new Map<string, Summary>();
  private callers = new Map<string, string>();

  constructor(
    private readonly store: Store,
    private readonly windowId: string,
  ) {
    super();
  }

  start(): void {
    const startedAt = Date.now();
    this.own(this.store.summaries.watch(guarded((id) => this.readSummaries(id, startedAt))));
    this.own(this.store.presence.watch(guarded(() => this.readCallers())));
    this.readCallers();
    this.readSummaries(undefined, startedAt);
  }

  /** The most recently changed first. */
  items(): InboxItem[] {
    return [...this.summaries.values()]
      .map((summary) => ({ ...summary, waiting: this.callers.get(summary.id) }))
      .sort((a, b) => b.updatedAt - a.updatedAt);
  }

  /** Those that are this window's business: asked of it, or about its folders. */
  ownItems(): InboxItem[] {
    const folders = workspaceFolders();
    return this.items().filter(
      ({ root, request }) =>
        folders.length === 0 ||
        request?.window === this.windowId ||
        folders.some((folder) => isInside(folder, root) || isInside(root, folder)),
    );
  }

  private readSummaries(id: string | undefined, startedAt: number): void {
    for (const summary of id === undefined
      ? this.store.list()
      : [this.store.summary(id) ?? []].flat()) {
      const before = this.summaries.get(summary.id);
      this.summaries.set(summary.id, summary);
      const { request } = summary;
      if (request?.window !== this.windowId || request.at === before?.request?.at) continue;
      // A request from before this window started still stands if its caller is waiting.
      const waiting = this.callers.get(summary.id);
      const isNew = request.at >= startedAt;
      if (isNew || waiting !== undefined)
        this.requested.fire({ item: { ...summary, waiting }, isNew });
    }
    this.changed.fire();
  }

  private readCallers(): void {
    const callers = new Map(
      this.store.presence.callers().map(({ review, name }) => [review, name]),
    );
    if (JSON.stringify([...callers]) === JSON.stringify([...this.callers])) return;
    this.callers = callers;
    this.callersChanged.fire();
    this.changed.fire();
  }
}
