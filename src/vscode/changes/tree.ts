import * as vscode from 'vscode';
import { markViewed } from '../../app/changes/files';
import { Owner } from '../../app/owner';
import { STATUS_LETTERS } from '../../core/files/labels';
import type { ChangesView, FileStatus } from '../../core/files/view';
import { capitalised, countOf } from '../../core/text/words';
import { setContext } from '../context-keys';
import { guarded } from '../report';
import { Redraws } from '../views/redraws';
import { activeFile } from './active';
import type { CurrentChanges } from './current';
import { itemOf, ROW_SCHEME, rowsOf, type Row } from './rows';

/** The changed files of the window's current review, by repository. */
export class ChangesTree extends Owner implements vscode.TreeDataProvider<Row> {
  private readonly redraws = this.own(new Redraws());
  readonly onDidChangeTreeData = this.redraws.event;
  private readonly view = this.own(
    vscode.window.createTreeView('signoff.changes', {
      treeDataProvider: this,
      manageCheckboxStateManually: true,
    }),
  );
  private rows: Row[] = [];
  private shown = '';

  constructor(private readonly current: CurrentChanges) {
    super();
    this.own(vscode.window.registerFileDecorationProvider({ provideFileDecoration: decorationOf }));
    this.own(current.onDidChange(guarded(() => this.update())));
    this.own(vscode.window.onDidChangeActiveTextEditor(guarded(() => this.followEditor())));
    this.own(
      this.view.onDidChangeCheckboxState(
        guarded(({ items }) => {
          const { review } = current;
          for (const [{ change }, state] of items) {
            if (review && change)
              markViewed(review.live, [change], state === vscode.TreeItemCheckboxState.Checked);
          }
          review?.refresh();
        }),
      ),
    );
    this.update();
  }

  getChildren(row?: Row): Row[] {
    this.redraws.noteRead();
    return row ? (row.children ?? []) : this.rows;
  }

  getTreeItem(row: Row): vscode.TreeItem {
    return itemOf(row);
  }

  getParent(row: Row): Row | undefined {
    return this.rows.find(({ children }) => children?.some(({ id }) => id === row.id));
  }

  /** Brings the tree into sight, and leaves the keyboard where it is. */
  async show(): Promise<void> {
    await vscode.commands.executeCommand('signoff.changes.focus', { preserveFocus: true });
  }

  private update(): void {
    const live = this.current.review?.live;
    const { view, rows } = live ? rowsOf(live) : { view: undefined, rows: [] };
    const unviewed = view?.files.filter(({ viewed }) => !viewed).length ?? 0;
    this.view.description = view?.label;
    this.view.message = view && messageOf(view);
    this.view.badge = { value: unviewed, tooltip: `${countOf(unviewed, 'file')} to view` };
    this.noteActiveFile();
    // Drawing it again would close a menu or a hover that is open on a row.
    const shown = JSON.stringify(rows);
    if (shown === this.shown) return;
    [this.rows, this.shown] = [rows, shown];
    this.redraws.request();
  }

  private noteActiveFile(): string | undefined {
    const file = activeFile()?.file;
    const isChanged =
      file !== undefined && this.current.review?.live.listing?.files.has(file) === true;
    setContext('isOnChangedFile', isChanged);
    return file;
  }

  private async followEditor(): Promise<void> {
    const file = this.noteActiveFile();
    const row = this.rows
      .flatMap(({ children = [] }) => children)
      .find((each) => each.change && each.file === file);
    // The row can be gone by the time VS Code looks for it.
    if (row && this.view.visible) await this.view.reveal(row).then(undefined, () => undefined);
  }
}

function messageOf({ state, problem, notices, files }: ChangesView): string | undefined {
  if (state !== 'listed') return 'Looking for changes…';
  const isEmpty = files.length === 0 && !problem;
  const parts = [
    problem,
    isEmpty && 'Nothing has changed in this scope. Choose another with the filter button.',
    ...notices,
  ];
  return parts.filter(Boolean).join(' ') || undefined;
}

function decorationOf({ scheme, query }: vscode.Uri): vscode.FileDecoration | undefined {
  if (scheme !== ROW_SCHEME || !Object.hasOwn(STATUS_LETTERS, query)) return undefined;
  const colour = new vscode.ThemeColor(`gitDecoration.${query}ResourceForeground`);
  return new vscode.FileDecoration(STATUS_LETTERS[query as FileStatus], capitalised(query), colour);
}
