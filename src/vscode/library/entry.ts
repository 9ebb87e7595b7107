import * as vscode from 'vscode';
import { Owner } from '../../app/owner';
import type { Panels } from '../panel/panels';
import { registerCommand } from '../report';
import type { Services } from '../services';
import type { Library } from './library';

const COMMANDS = [
  'open',
  'edit',
  'next',
  'previous',
  'search',
  'filter',
  'clearFilter',
  'hideDone',
  'showDone',
  'sortByTitle',
  'sortByDate',
  'showMore',
  'refresh',
  'configure',
  'setStatus',
  'addLabel',
  'removeLabel',
  'delete',
  'undo',
  'handOff',
  'merge',
  'writeComments',
] as const;

export type CommandName = (typeof COMMANDS)[number];

/**
 * All of the library that activation pays for. The rest is loaded, and the disk is first read, when
 * the view is shown or a command runs. A row of the view is its plan's path.
 */
export class LibraryEntry extends Owner implements vscode.TreeDataProvider<string> {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view: vscode.TreeView<string>;
  private loading?: Promise<Library>;

  constructor(
    private readonly services: Services,
    private readonly panels: Panels,
    private readonly state: vscode.Memento,
  ) {
    super();
    this.view = this.own(
      vscode.window.createTreeView('signoff.plans', {
        treeDataProvider: this,
        canSelectMany: true,
      }),
    );
    for (const name of COMMANDS) {
      const run = async (...args: unknown[]): Promise<void> => {
        const [library, { runCommand }] = await Promise.all([this.load(), import('./commands')]);
        await runCommand(library, name, args);
      };
      this.own(registerCommand(`signoff.library.${name}`, run));
    }
  }

  async getChildren(row?: string): Promise<string[]> {
    return row === undefined ? (await this.load()).list.rows() : [];
  }

  async getTreeItem(row: string): Promise<vscode.TreeItem> {
    return (await this.load()).list.itemOf(row);
  }

  /** VS Code reveals rows only for a provider that has this. */
  getParent(): undefined {
    return undefined;
  }

  private load(): Promise<Library> {
    return (this.loading ??= import('./library').then(async ({ Library }) => {
      const library = this.own(new Library(this.services, this.panels, this.view, this.state));
      await library.start();
      this.own(library.list.onDidChange(() => this.changed.fire()));
      return library;
    }));
  }
}
