import * as vscode from 'vscode';
import { MAX_FOLDERS, MAX_PLANS, type PlanIndex } from '../../app/library/plan-index';
import { Owner } from '../../app/owner';
import {
  EVERY_PLAN,
  isFiltered,
  selectPlans,
  type Plan,
  type Query,
} from '../../core/library/query';
import { countOf } from '../../core/text/words';
import { setContext } from '../context-keys';
import { planItem, showMoreItem } from './plan-item';
import { GLOBS_SETTING } from './settings';

/** VS Code sends every row to the window at each change, so a long list comes a page at a time. */
const PAGE_LENGTH = 200;
/** No path looks like this. */
const SHOW_MORE_ROW = 'more';
const PREFERENCES_KEY = 'library';

/** What the view shows: the plans that the query selects. */
export class PlanList extends Owner {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChange = this.changed.event;
  query: Query;
  /** All that the query selects, also those past the last page. */
  listed: Plan[] = [];
  private shownCount = PAGE_LENGTH;

  constructor(
    private readonly index: PlanIndex,
    private readonly view: vscode.TreeView<string>,
    private readonly state: vscode.Memento,
  ) {
    super();
    this.query = { ...EVERY_PLAN, ...state.get<Partial<Query>>(PREFERENCES_KEY) };
  }

  /** A selection that is out of sight is not what the person means. */
  get selection(): Plan[] {
    const selected = new Set(this.view.visible ? this.view.selection : []);
    return this.listed.filter(({ file }) => selected.has(file));
  }

  rows(): string[] {
    const rows = this.listed.slice(0, this.shownCount).map(({ file }) => file);
    return rows.length < this.listed.length ? [...rows, SHOW_MORE_ROW] : rows;
  }

  itemOf(row: string): vscode.TreeItem {
    if (row === SHOW_MORE_ROW)
      return showMoreItem(Math.min(PAGE_LENGTH, this.listed.length - this.shownCount));
    const plan = this.index.plan(row);
    return plan ? planItem(plan) : new vscode.TreeItem(vscode.Uri.file(row));
  }

  /** A search and a filter last for the session: after a reload, missing plans would puzzle. */
  setQuery(change: Partial<Query>): void {
    this.query = { ...this.query, ...change };
    this.shownCount = PAGE_LENGTH;
    const { hideDone, order } = this.query;
    if ('hideDone' in change || 'order' in change)
      void this.state.update(PREFERENCES_KEY, { hideDone, order });
    this.update();
  }

  showMore(): void {
    this.shownCount += PAGE_LENGTH;
    this.changed.fire();
  }

  async show(): Promise<void> {
    if (!this.view.visible) await vscode.commands.executeCommand('signoff.plans.focus');
  }

  /** Selects a plan's row, if the view is in sight. */
  async select({ file }: Plan): Promise<void> {
    const at = this.listed.findIndex((plan) => plan.file === file);
    if (at < 0 || !this.view.visible) return;
    if (at >= this.shownCount) {
      this.shownCount = at + PAGE_LENGTH;
      this.changed.fire();
    }
    await this.view.reveal(file, { select: true });
  }

  update(): void {
    if (this.isDisposed) return;
    const { query, view } = this;
    const { plans } = this.index;
    this.listed = selectPlans(plans, query);
    const [count, total] = [this.listed.length, plans.length];
    view.description = count < total ? `${count} of ${total}` : `${total || ''}`;
    // A message would take the place of the view's empty state.
    view.message = count > 0 ? this.message() : undefined;
    const whyHidden = isFiltered(query) ? 'noMatch' : 'allDone';
    setContext('library.emptiness', count > 0 ? 'none' : total > 0 ? whyHidden : 'noPlans');
    setContext('library.isFiltered', isFiltered(query));
    setContext('library.hidesDone', query.hideDone);
    setContext('library.isByTitle', query.order === 'title');
    this.changed.fire();
  }

  private message(): string | undefined {
    const { search, statuses, labels } = this.query;
    const conditions = [
      search.trim() && `matching “${search.trim()}”`,
      statuses.length > 0 && `marked ${statuses.join(' or ')}`,
      labels.length > 0 && `labelled ${labels.join(' or ')}`,
    ].filter(Boolean);
    if (conditions.length > 0)
      return `${countOf(this.listed.length, 'plan')} ${conditions.join(', ')}`;
    if (!this.index.isCutShort) return undefined;
    return `Some plans are left out: the limits are ${MAX_PLANS} plans and ${MAX_FOLDERS} folders. Narrow ${GLOBS_SETTING}.`;
  }
}
