import * as vscode from 'vscode';
import { STALE_AFTER_MS } from '../../app/changes/work';
import type { Inbox } from '../../app/following/inbox';
import { Owner } from '../../app/owner';
import { tallyWords, type Tally } from '../../core/checklist/model';
import type { CheckTarget } from '../../core/protocol';
import { setContext } from '../context-keys';
import type { Panels } from '../panel/panels';
import { asPlainLabel, tell } from '../report';

interface Progress {
  id: string;
  title: string;
  tally: Tally;
  target: CheckTarget;
}

/** The status bar's item for the checklist in hand. */
export class ChecklistStatus extends Owner {
  private readonly item = this.own(
    vscode.window.createStatusBarItem('signoff.checklist', vscode.StatusBarAlignment.Left),
  );

  constructor(
    private readonly inbox: Inbox,
    private readonly panels: Panels,
  ) {
    super();
    this.item.name = 'Signoff checklist';
    this.item.command = 'signoff.nextCheck';
  }

  update(): void {
    const { item } = this;
    const [current, ...others] = this.underWay();
    setContext('hasChecks', current !== undefined);
    if (!current) return item.hide();
    const { total, open, failed } = current.tally;
    const icon = open + failed > 0 ? 'checklist' : 'pass';
    item.text = `$(${icon}) ${total - open}/${total}${failed > 0 ? ` · ${failed} failed` : ''}`;
    const lines = [current, ...others].map(
      ({ title, tally }) => `${asPlainLabel(title)}: ${tallyWords(tally)}`,
    );
    item.tooltip = [
      ...lines,
      `Click to go to the ${open > 0 ? 'next open check' : 'checklist'}.`,
    ].join('\n');
    item.accessibilityInformation = { label: `Signoff checklist. ${lines[0]}` };
    item.backgroundColor =
      failed > 0 ? new vscode.ThemeColor('statusBarItem.errorBackground') : undefined;
    item.show();
  }

  async goToNext(): Promise<void> {
    const [current] = this.underWay();
    if (current) return this.panels.showCheck(current.id, current.target);
    tell(
      'No checklist is open. Ask your agent for one, or run "Signoff: Start a checklist from a plan".',
    );
  }

  /** That of the panel in use comes first, and then the one that changed last. */
  private underWay(): Progress[] {
    const { inbox, panels } = this;
    const ticks = new Map(panels.withTicks());
    const own = new Set(inbox.ownItems().map(({ id }) => id));
    const all = inbox.items().flatMap(({ id, title, checklist, verdict, waiting, updatedAt }) => {
      const found: Progress[] = [];
      const isFresh = waiting !== undefined || Date.now() - updatedAt < STALE_AFTER_MS;
      if (checklist && verdict === null && (panels.isOpen(id) || (own.has(id) && isFresh)))
        found.push({ id, title: checklist.title, tally: checklist.tally, target: {} });
      const widgets = ticks.get(id);
      if (widgets)
        found.push({ id, title, tally: widgets.tally, target: { widget: widgets.next } });
      return found.sort((a, b) => Number(a.tally.open === 0) - Number(b.tally.open === 0));
    });
    const active = panels.activeId;
    return all.sort((a, b) => Number(b.id === active) - Number(a.id === active));
  }
}
