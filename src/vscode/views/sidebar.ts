import path from 'node:path';
import * as vscode from 'vscode';
import { describeItem, iconOf } from '../../app/following/describe';
import { groupsOf, hasUnsent, isDue, type InboxItem } from '../../app/following/inbox';
import { Owner } from '../../app/owner';
import { countOf } from '../../core/text/words';
import { displayPath } from '../../workspace/paths';
import type { Services } from '../services';
import { Redraws } from './redraws';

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
    return groupsOf(this.services.inbox.items(), ({ id }) => this.ownIds.has(id));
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
    item.iconPath = themeIcon(row);
    item.contextValue = row.requests ? 'requests' : hasUnsent(row) ? 'unsent' : 'review';
    item.command = { command: 'signoff.openReview', title: 'Open review', arguments: [row.id] };
    return item;
  }
}

function themeIcon(item: InboxItem): vscode.ThemeIcon {
  const { name, colour } = iconOf(item);
  return new vscode.ThemeIcon(name, colour && new vscode.ThemeColor(colour));
}
