import * as vscode from 'vscode';
import { Owner } from '../../app/owner';
import { keyboardUseSchema, TYPING_PAUSE_MS, type KeyboardUse } from '../../core/keyboard-use';

export interface Placement {
  column?: vscode.ViewColumn;
  preserveFocus: boolean;
}

/** Each comment box in a gutter is a text editor. */
function isInGutter(): boolean {
  return vscode.window.activeTextEditor?.document.uri.scheme === 'comment';
}

/** Chooses where a review goes that the person did not ask for, so that it covers nothing that they type in. */
export class Arrivals extends Owner {
  private readonly uses = new Map<vscode.WebviewPanel, KeyboardUse>();
  /** When a key last moved the caret of a text editor. */
  private editorKeyAt = -Infinity;

  constructor() {
    super();
    this.own(
      vscode.window.onDidChangeTextEditorSelection(({ kind }) => {
        if (kind === vscode.TextEditorSelectionChangeKind.Keyboard)
          this.editorKeyAt = performance.now();
      }),
    );
  }

  /** The listeners end with the panel. */
  watch(panel: vscode.WebviewPanel): void {
    panel.webview.onDidReceiveMessage((message) => {
      const { data } = keyboardUseSchema.safeParse(message);
      if (data) this.uses.set(panel, data.keyboard);
    });
    panel.onDidDispose(() => this.uses.delete(panel));
  }

  /** `existing` is the review's panel, if it has one. With no result, it cannot be shown now. */
  placementOf(existing: vscode.WebviewPanel | undefined): Placement | undefined {
    const { all, activeTabGroup } = vscode.window.tabGroups;
    const isClear =
      existing && (existing.visible || existing.viewColumn !== activeTabGroup.viewColumn);
    const use = isClear ? 'elsewhere' : this.useInFront();
    // A covered panel would keep the keyboard, and its shortcuts would act unseen.
    // Any other place keeps it: the person may be typing in the terminal.
    if (use !== 'typing') return { preserveFocus: use !== 'reading' };
    const other = all.find(({ isActive }) => !isActive);
    // Making a group moves the caret from a gutter's box into the file, where the next keys would go.
    if (!other && isInGutter()) return undefined;
    return { column: other?.viewColumn ?? vscode.ViewColumn.Beside, preserveFocus: true };
  }

  private useInFront(): KeyboardUse {
    const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
    if (input instanceof vscode.TabInputTerminal) return 'typing';
    if (input instanceof vscode.TabInputWebview)
      return [...this.uses].find(([panel]) => panel.active)?.[1] ?? 'elsewhere';
    const isInText = performance.now() - this.editorKeyAt < TYPING_PAUSE_MS;
    return input !== undefined && (isInGutter() || isInText) ? 'typing' : 'elsewhere';
  }
}
