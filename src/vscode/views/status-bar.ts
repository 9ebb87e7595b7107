import * as vscode from 'vscode';
import { describeItem } from '../../app/following/describe';
import { isDue, type Inbox, type InboxItem } from '../../app/following/inbox';
import { Owner } from '../../app/owner';
import { capitalised, countOf } from '../../core/text/words';
import { asPlainLabel } from '../report';

/** Shows what waits for the person and what they have not sent, and nothing otherwise. */
export class StatusBar extends Owner {
  private readonly item = this.own(
    vscode.window.createStatusBarItem('signoff.status', vscode.StatusBarAlignment.Left),
  );

  constructor(inbox: Inbox) {
    super();
    this.item.name = 'Signoff';
    this.item.command = 'signoff.showReviews';
    this.own(inbox.onDidChange(() => this.show(inbox.ownItems())));
  }

  private show(items: InboxItem[]): void {
    const due = items.filter(isDue);
    if (due.length === 0) return this.item.hide();
    const waiting = due.flatMap((item) => item.waiting ?? []);
    const unsent = due.reduce((sum, item) => sum + item.unsent, 0);
    const undelivered = due.filter((item) => item.undelivered).length;
    const text = [
      waiting.length === 1 && `${capitalised(waiting.join())} is waiting`,
      waiting.length > 1 && `${waiting.length} agents are waiting`,
      unsent > 0 && `${unsent} unsent`,
      undelivered > 0 && `${countOf(undelivered, 'verdict')} not delivered`,
    ]
      .filter(Boolean)
      .join(' · ');

    const { item } = this;
    item.text = `$(comment-discussion) ${asPlainLabel(text)}`;
    item.accessibilityInformation = { label: `Signoff: ${text}` };
    item.tooltip = due
      .map((review) => `${asPlainLabel(review.title)}: ${describeItem(review)}`)
      .join('\n');
    item.backgroundColor =
      waiting.length > 0 ? new vscode.ThemeColor('statusBarItem.warningBackground') : undefined;
    item.show();
  }
}
