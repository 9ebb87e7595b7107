import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import type { WidgetTicks } from '../../app/checklist/widget-ticks';
import type { InboxItem } from '../../app/following/inbox';
import { disposeAll, Owner } from '../../app/owner';
import type { CheckTarget } from '../../core/protocol';
import type { ReviewView } from '../../core/view';
import { attempt, guarded, tell } from '../report';
import type { Services } from '../services';
import { Arrivals } from './arrivals';
import { provideRevisions } from './diff-editor';
import { assetFolder, tabLabel } from './page';
import type { ReviewPanel } from './review-panel';

const VIEW_TYPE = 'signoff.review';

/** Keeps one panel for each review, and brings them back after a reload. */
export class Panels extends Owner {
  private readonly open = new Map<string, ReviewPanel>();
  private readonly arrivals = this.own(new Arrivals());
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  /** A panel has opened, closed or become active, or its review has changed. */
  readonly onDidChange = this.changed.event;

  constructor(private readonly services: Services) {
    super();
    this.own({ dispose: () => disposeAll(this.open.values()) });
    this.own(provideRevisions(services.store));
    this.own(services.inbox.onDidRequest(guarded((request) => this.showRequested(request))));
    this.own(
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: (
          panel,
          state: { review?: unknown; drafts?: unknown } | undefined,
        ) =>
          attempt(async () => {
            const id = state?.review;
            if (typeof id !== 'string') return void panel.dispose();
            // A panel that outlived its extension host comes back beside the one that took its place.
            await this.open.get(id)?.takeDrafts(state?.drafts);
            await this.adopt(panel, () => id, { isRestored: true });
          }),
      }),
    );
  }

  get activeId(): string | undefined {
    return [...this.open].find(([, { panel }]) => panel.active)?.[0];
  }

  /** The active panel's review or, if another editor is active, that of the only panel in sight. */
  get frontId(): string | undefined {
    const [only, another] = [...this.open].filter(([, { panel }]) => panel.visible);
    return this.activeId ?? (another ? undefined : only?.[0]);
  }

  /** What a review's panel shows, once it has loaded. */
  viewOf(id: string): ReviewView | undefined {
    return this.open.get(id)?.view;
  }

  isOpen(id: string): boolean {
    return this.open.has(id);
  }

  /** The open reviews that have checklist widgets. */
  withTicks(): [id: string, WidgetTicks][] {
    return [...this.open].flatMap(([id, { ticks }]) => (ticks ? [[id, ticks]] : []));
  }

  async showCheck(id: string, target: CheckTarget): Promise<void> {
    await this.show(id);
    this.open.get(id)?.goToCheck(target);
  }

  async show(
    id: string,
    { preserveFocus = false, column = vscode.ViewColumn.Active } = {},
  ): Promise<void> {
    const existing = this.open.get(id);
    if (existing) return existing.panel.reveal(undefined, preserveFocus);
    await this.showNew(this.titleOf(id), () => id, { preserveFocus, column });
  }

  /** For a review that comes in its own time, whatever the person is doing. */
  async showArrived(id: string): Promise<void> {
    const existing = this.open.get(id)?.panel;
    const placement = this.arrivals.placementOf(existing);
    if (!placement) this.offer(id, `${this.titleOf(id)} is ready for review.`);
    else if (existing) existing.reveal(placement.column, placement.preserveFocus);
    else await this.show(id, placement);
  }

  /**
   * Opens a panel, and only then runs `prepare` for the id of its review. VS Code takes a while to
   * make a webview, and all of our own work fits in that time.
   */
  async showNew(
    title: string,
    prepare: () => string,
    { preserveFocus = false, column = vscode.ViewColumn.Active } = {},
  ): Promise<void> {
    const panel = vscode.window.createWebviewPanel(
      VIEW_TYPE,
      tabLabel(title),
      { viewColumn: column, preserveFocus },
      {
        enableScripts: true,
        localResourceRoots: [assetFolder(this.services.extensionUri)],
        // A hidden panel keeps its place and its open comment boxes, and comes back at once.
        retainContextWhenHidden: true,
      },
    );
    // VS Code sends its requests to the window from a timer.
    await sleep();
    await this.adopt(panel, prepare, { isRestored: false });
  }

  showRecovered(id: string): void {
    this.offer(id, 'Signoff kept the comment that you were typing in the gutter, as a draft.');
  }

  private titleOf(id: string): string {
    return this.services.store.summary(id)?.title ?? id;
  }

  private offer(id: string, message: string): void {
    tell(message, 'Open review').then(guarded((open) => open && this.show(id)));
  }

  private async showRequested({ item, isNew }: { item: InboxItem; isNew: boolean }): Promise<void> {
    // After a reload VS Code brings the tab back by itself, but only asks for its page when it is seen.
    const hasTab = vscode.window.tabGroups.all
      .flatMap(({ tabs }) => tabs)
      .some(
        ({ input, label }) =>
          input instanceof vscode.TabInputWebview && label === tabLabel(item.title),
      );
    if (isNew || !hasTab) await this.showArrived(item.id);
  }

  private async adopt(
    panel: vscode.WebviewPanel,
    prepare: () => string,
    options: { isRestored: boolean },
  ): Promise<void> {
    try {
      const { ReviewPanel } = await import('./review-panel');
      const id = prepare();
      // It can have been asked for twice at once.
      if (this.open.has(id)) return void panel.dispose();
      const shown = new ReviewPanel(panel, id, this.services, {
        ...options,
        onChange: () => this.changed.fire(),
      });
      this.open.set(id, shown);
      this.arrivals.watch(panel);
      this.changed.fire();
      panel.onDidDispose(() => {
        this.open.delete(id);
        shown.dispose();
        this.changed.fire();
      });
    } catch (error) {
      panel.dispose();
      throw error;
    }
  }
}
