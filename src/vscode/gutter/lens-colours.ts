import * as vscode from 'vscode';
import { Owner } from '../../app/owner';
import { LENSES } from '../../core/events';
import type { Finding } from '../../core/model';
import type { GutterThread } from './thread';

/** As in the panel. */
const COLOURS: Record<Finding['lens'], string> = {
  writing: 'purple',
  code: 'orange',
  editor: 'green',
  reader: 'blue',
  focus: 'yellow',
};

/** Underlines the findings of one text document in the colour of their lens, which a comment thread cannot have. */
export class LensColours extends Owner {
  private readonly types = LENSES.map((lens) => {
    const colour = new vscode.ThemeColor(`charts.${COLOURS[lens]}`);
    const look = {
      borderStyle: 'dotted',
      borderWidth: '0 0 2px 0',
      borderColor: colour,
      overviewRulerColor: colour,
    };
    return { lens, type: this.own(vscode.window.createTextEditorDecorationType(look)) };
  });

  constructor(
    private readonly document: vscode.TextDocument,
    private readonly threads: ReadonlyMap<string, GutterThread>,
  ) {
    super();
    this.own(vscode.window.onDidChangeVisibleTextEditors(() => this.paint()));
  }

  paint(): void {
    const open = [...this.threads.values()].filter(
      ({ view }) => view.place && !view.resolved && view.finding?.ruling !== 'rejected',
    );
    for (const editor of vscode.window.visibleTextEditors.filter(
      ({ document }) => document === this.document,
    )) {
      for (const { lens, type } of this.types)
        editor.setDecorations(
          type,
          open.flatMap(({ view, native }) =>
            view.finding?.lens === lens ? (native.range ?? []) : [],
          ),
        );
    }
  }
}
