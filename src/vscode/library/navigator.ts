import * as vscode from 'vscode';
import type { PlanIndex } from '../../app/library/plan-index';
import { neighbourOf, type Plan } from '../../core/library/query';
import { isMarkdownPath } from '../../core/markdown/title';
import { canonicalPath } from '../../workspace/paths';
import { reviewFile } from '../commands/review-plan';
import { tabLabel } from '../panel/page';
import type { Panels } from '../panel/panels';
import type { Services } from '../services';
import { showStatus } from './history';
import type { PlanList } from './plan-list';

/** Opens plans' reviews, and knows which plan the person is at. */
export class Navigator {
  private last?: { plan: Plan; wasPassedThrough: boolean };
  private stepping: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly services: Services,
    private readonly panels: Panels,
    private readonly index: PlanIndex,
    private readonly list: PlanList,
  ) {}

  async open(plan: Plan, { wasPassedThrough = false } = {}): Promise<void> {
    this.last = { plan, wasPassedThrough };
    await reviewFile(this.services.store, this.panels, plan.file, { isBrowsing: true });
  }

  /** Steps wait for each other, so that two quick ones go two plans on. */
  step(direction: 1 | -1): Promise<void> {
    const run = (): Promise<void> => this.stepNow(direction);
    const done = this.stepping.then(run, run);
    this.stepping = done;
    return done;
  }

  /** The Markdown file of the active review or editor. */
  activeFile(): string | undefined {
    const tab = vscode.window.tabGroups.activeTabGroup.activeTab;
    if (tab?.input instanceof vscode.TabInputText) {
      const { scheme, fsPath } = tab.input.uri;
      return scheme === 'file' && isMarkdownPath(fsPath) ? canonicalPath(fsPath) : undefined;
    }
    // A webview's tab tells only its label, which two reviews can share.
    const [review, another] = this.services.inbox
      .items()
      .filter(({ id, title }) => this.panels.isOpen(id) && isReviewTab(tab, title));
    return another ? undefined : review?.files.find(isMarkdownPath);
  }

  private async stepNow(direction: 1 | -1): Promise<void> {
    const { list, last } = this;
    const { activeTab } = vscode.window.tabGroups.activeTabGroup;
    const isAtLast = last !== undefined && isReviewTab(activeTab, last.plan.title);
    const file = isAtLast ? last.plan.file : (this.activeFile() ?? '');
    const from = this.index.plan(file) ?? list.selection[0] ?? last?.plan;
    const plan = neighbourOf(list.listed, from, direction, list.query.order);
    if (!plan) return showStatus(`There is no ${direction > 0 ? 'next' : 'previous'} plan.`);
    // Stepping through a hundred plans must not leave a hundred tabs. A review loses nothing by it.
    if (isAtLast && last.wasPassedThrough && activeTab && !activeTab.isPinned)
      await vscode.window.tabGroups.close(activeTab, true);
    const review = this.services.store.reviewOfSubject(canonicalPath(plan.file));
    await list.select(plan);
    await this.open(plan, { wasPassedThrough: !this.panels.isOpen(review ?? '') });
  }
}

function isReviewTab(tab: vscode.Tab | undefined, title: string): boolean {
  return tab?.input instanceof vscode.TabInputWebview && tab.label === tabLabel(title);
}
