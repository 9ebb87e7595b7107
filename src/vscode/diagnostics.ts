import * as vscode from 'vscode';
import { Owner } from '../app/owner';
import { SignoffError } from '../core/errors';
import { isRigPath } from '../core/pages/paths';
import { mayHaveWidgets } from '../core/widgets/marker';
import { fileOf, textOf } from './editors';
import { openFolderFor } from './folders';
import { guarded } from './report';

const TYPING_SETTLE_MS = 300;

/** Underlines the problems of widget blocks in any Markdown or rig that is open. */
export class WidgetDiagnostics extends Owner {
  private readonly collection = this.own(vscode.languages.createDiagnosticCollection('signoff'));
  private readonly timers = new Map<vscode.TextDocument, NodeJS.Timeout>();

  constructor(private readonly home: string) {
    super();
    const checkSoon = (document: vscode.TextDocument): void => {
      clearTimeout(this.timers.get(document));
      // The old side of a diff is no file to mend.
      const hasBlocks = document.languageId === 'markdown' || isRigPath(document.uri.path);
      if (!hasBlocks || !/^(file|untitled)$/.test(document.uri.scheme)) return;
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
    const { path } = document.uri;
    if (!isRigPath(path) && !mayHaveWidgets(document.getText()))
      return this.collection.delete(document.uri);
    const { lintWidgets } = await import('../core/widgets/lint');
    const { templateFinder } = await import('../app/rigs/templates');
    const findTemplate = templateFinder(this.home, openFolderFor(fileOf(document)));
    if (document.isClosed || this.isDisposed) return;
    try {
      const diagnostics = lintWidgets(textOf(document), { path, findTemplate }).problems.map(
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
