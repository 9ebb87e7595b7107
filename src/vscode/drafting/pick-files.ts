import path from 'node:path';
import * as vscode from 'vscode';
import {
  taskFiles,
  tickFiles,
  tokensOf,
  type TaskFile,
  type TaskPlace,
} from '../../app/discover/chosen';
import { tokenWords } from '../../core/text/tokens';
import { countOf } from '../../core/text/words';
import type { Store } from '../../store/store';
import { revealFile } from '../editors';
import { asPlainLabel, attempt, guarded } from '../report';

const MOST_SHOWN = 50;
const button = (icon: string, tooltip: string): vscode.QuickInputButton => ({
  iconPath: new vscode.ThemeIcon(icon),
  tooltip,
});
const [ADD, SEARCH, OPEN] = [
  button('add', 'Add a file'),
  button('refresh', 'Search again'),
  button('go-to-file', 'Open'),
];

/** Has the person tick a task's files. Each tick is stored at once. `undefined` if they cancel. */
export function pickFiles(
  store: Store,
  place: TaskPlace,
): Promise<TaskFile[] | 'search-again' | undefined> {
  const picker = vscode.window.createQuickPick<vscode.QuickPickItem & { file: TaskFile }>();
  Object.assign(picker, {
    canSelectMany: true,
    ignoreFocusOut: true,
    matchOnDetail: true,
    buttons: [ADD, SEARCH],
  });
  const ticked = (): TaskFile[] => picker.items.flatMap(({ file }) => (file.isTicked ? file : []));
  const showTotal = (): void => {
    picker.title = `${countOf(ticked().length, 'file')} for the task, about ${tokenWords(tokensOf(ticked()))}`;
  };
  /** VS Code reports an empty selection for new items, before the one that is set with them. */
  let isFilling = false;
  const fill = (): void => {
    const files = (taskFiles(store, place) ?? []).filter(
      ({ isTicked }, index) => isTicked || index < MOST_SHOWN,
    );
    picker.placeholder =
      files.length > 0
        ? 'Tick the files that matter'
        : 'No file matches. Add some with +, or go on with none.';
    picker.items = files.map((file) => ({
      file,
      label: asPlainLabel(file.path),
      description: tokenWords(file.tokens),
      detail: asPlainLabel(file.reason),
      buttons: [OPEN],
    }));
    picker.selectedItems = picker.items.filter(({ file }) => file.isTicked);
    isFilling = picker.selectedItems.length > 0;
    showTotal();
  };

  picker.onDidChangeSelection(
    guarded((selected) => {
      if (isFilling && selected.length === 0) return;
      isFilling = false;
      for (const isTicked of [true, false]) {
        const changed = picker.items.filter(
          (item) => selected.includes(item) === isTicked && item.file.isTicked !== isTicked,
        );
        tickFiles(
          store,
          place,
          changed.map(({ file }) => file.path),
          isTicked,
        );
        for (const { file } of changed) file.isTicked = isTicked;
      }
      showTotal();
    }),
  );
  picker.onDidTriggerItemButton(
    guarded(({ item }) =>
      revealFile({ file: path.join(place.root, item.file.path) }, vscode.ViewColumn.Active),
    ),
  );
  return new Promise<TaskFile[] | 'search-again' | 'add' | undefined>((resolve) => {
    picker.onDidTriggerButton((pressed) => resolve(pressed === ADD ? 'add' : 'search-again'));
    picker.onDidAccept(() => resolve(ticked()));
    picker.onDidHide(() => resolve(undefined));
    fill();
    picker.show();
  }).then(async (result) => {
    picker.dispose();
    if (result !== 'add') return result;
    const options = {
      defaultUri: vscode.Uri.file(place.root),
      canSelectMany: true,
      title: 'Add files to the task',
    };
    const added = (await vscode.window.showOpenDialog(options)) ?? [];
    await attempt(() =>
      tickFiles(
        store,
        place,
        added.map(({ fsPath }) => fsPath),
        true,
      ),
    );
    return pickFiles(store, place);
  });
}
