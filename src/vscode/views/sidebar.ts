import path from 'node:path';
import * as vscode from 'vscode';
import { countOf } from '../../core/text/words';
import { displayPath } from '../../workspace/paths';
import { hasUnsent, isDue, type InboxItem } from '../inbox';
import { Owner } from '../owner';
import type { Services } from '../services';
import { describeItem } from './describe';
import { Redraws } from './redraws';

const MOST_RECENT = 20;

interface Group {
  label: string;
  items: InboxItem[];
}

type Row = Group | InboxItem;

/** Lists the reviews that wait, those with something unsent, and this workspace's recent ones. */
export class Sidebar extends Owner implements vscode.TreeDataProvider<Row> {
  private readonly redraws = this.own(new Redraws());
  readonly onDidChangeTreeData = this.redraws.event;
  private ownIds = new Set<string>();

  constructor(private readonly services: Services) {
    super();
    const view = this.own(
      vscode.window.createTreeView('signoff.reviews', { treeDataProvider: this }),
    );
    this.own(
      services.inbox.onDidChange(() => {
        const own = services.inbox.ownItems();
        this.ownIds = new Set(own.map(({ id }) => id));
        const value = own.filter(isDue).length;
        view.badge = { value, tooltip: `${countOf(value, 'review')} to finish` };
        this.redraws.request();
      }),
    );
  }

  getChildren(row?: Row): Row[] {
    this.redraws.noteRead();
    if (row) return 'items' in row ? row.items : [];
    const items = this.services.inbox.items();
    const idle = items.filter(({ waiting }) => waiting === undefined);
    const recent = idle.filter((item) => !hasUnsent(item) && this.ownIds.has(item.id));
    return [
      { label: 'Waiting for you', items: items.filter(({ waiting }) => waiting !== undefined) },
      { label: 'Unsent', items: idle.filter(hasUnsent) },
      { label: 'Recent', items: recent.slice(0, MOST_RECENT) },
    ].filter((group) => group.items.length > 0);
  }

  getTreeItem(row: Row): vscode.TreeItem {
    if ('items' in row)
      return new vscode.TreeItem(row.label, vscode.TreeItemCollapsibleState.Expanded);
    const item = new vscode.TreeItem(row.title);
    const paths = row.files.map((file) => displayPath(row.root, file));
    item.id = row.id;
    item.description =
      describeItem(row) + (this.ownIds.has(row.id) ? '' : ` · in ${path.basename(row.root)}`);
    item.tooltip = [row.title, describeItem(row), ...paths].join('\n');
    item.iconPath = iconOf(row);
    item.contextValue = row.requests ? 'requests' : hasUnsent(row) ? 'unsent' : 'review';
    item.command = { command: 'signoff.openReview', title: 'Open review', arguments: [row.id] };
    return item;
  }
}

function iconOf(item: InboxItem): vscode.ThemeIcon {
  const icon = (name: string, colour?: string): vscode.ThemeIcon =>
    new vscode.ThemeIcon(name, colour === undefined ? undefined : new vscode.ThemeColor(colour));
  if (item.waiting !== undefined) return icon('circle-filled', 'charts.yellow');
  if (item.requests) return icon(item.requests.allowedTools.length > 0 ? 'unlock' : 'question');
  if (item.undelivered) return icon('warning', 'list.warningForeground');
  if (item.unsent > 0) return icon('comment-draft');
  if (item.unconfirmed) return icon('unverified');
  if (item.verdict === 'approved') return icon('pass', 'charts.green');
  return icon(item.verdict === 'changes-requested' ? 'request-changes' : 'file');
}
