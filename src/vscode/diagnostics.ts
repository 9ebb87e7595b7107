import * as vscode from 'vscode';
import { SignoffError } from '../core/errors';
import { mayHaveWidgets } from '../core/widgets/marker';
import { textOf } from './editors';
import { Owner } from './owner';
import { guarded } from './report';

const TYPING_SETTLE_MS = 300;

/** Underlines the problems of widget blocks in any Markdown that is open. */
export class WidgetDiagnostics extends Owner {
  private readonly collection = this.own(vscode.languages.createDiagnosticCollection('signoff'));
  private readonly timers = new Map<vscode.TextDocument, NodeJS.Timeout>();

  constructor() {
    super();
    const checkSoon = (document: vscode.TextDocument): void => {
      clearTimeout(this.timers.get(document));
      // The old side of a diff is no file to mend.
      if (document.languageId !== 'markdown' || !/^(file|untitled)$/.test(document.uri.scheme))
        return;
      this.timers.set(
        document,
        setTimeout(
          guarded(() => this.check(document)),
          TYPING_SETTLE_MS,
        ),
      );
    };
    this.own({ dispose: () => this.timers.forEach(clearTimeout) });
    this.own(vscode.workspace.onDidOpenTextDocument(checkSoon));
    this.own(vscode.workspace.onDidChangeTextDocument(({ document }) => checkSoon(document)));
    this.own(vscode.workspace.onDidCloseTextDocument(({ uri }) => this.collection.delete(uri)));
    vscode.workspace.textDocuments.forEach(checkSoon);
  }

  private async check(document: vscode.TextDocument): Promise<void> {
    this.timers.delete(document);
    if (!mayHaveWidgets(document.getText())) return this.collection.delete(document.uri);
    const { lintWidgets } = await import('../core/widgets/lint');
    if (document.isClosed || this.isDisposed) return;
    try {
      const diagnostics = lintWidgets(textOf(document)).problems.map(
        ({ line, widget, message }) => {
          const { range, firstNonWhitespaceCharacterIndex: indent } = document.lineAt(
            Math.min(line, document.lineCount) - 1,
          );
          return Object.assign(
            new vscode.Diagnostic(range.with({ start: range.start.translate(0, indent) }), message),
            { source: 'Signoff', code: widget },
          );
        },
      );
      this.collection.set(document.uri, diagnostics);
    } catch (error) {
      // The panel says why such a document is shown as source.
      if (!(error instanceof SignoffError)) throw error;
      this.collection.delete(document.uri);
    }
  }
}
