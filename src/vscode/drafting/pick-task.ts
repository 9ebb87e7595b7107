import * as vscode from 'vscode';
import { listTasks, statusOf } from '../../app/drafting/status';
import { Searches } from '../../store/searches';
import type { Store } from '../../store/store';
import { asPlainLabel } from '../report';

const MOST_OFFERED = 15;
const STATES = {
  drafting: 'being drafted',
  unfinished: 'unfinished',
  'in-review': 'in review',
  approved: 'approved',
};

/** Takes a new task's words, or one of this folder's earlier tasks. */
export function pickTask(store: Store, root: string, title: string): Promise<string | undefined> {
  const drafted = listTasks(store).filter((task) => task.root === root && !task.sources);
  const words = new Set(
    [...new Searches(store.home).list(root), ...drafted].map(({ task }) => task),
  );
  const earlier = [...words].slice(0, MOST_OFFERED).map((task) => {
    const known = drafted.find((each) => each.task === task);
    return { task, label: asPlainLabel(task), description: known && STATES[statusOf(known).state] };
  });
  const picker = vscode.window.createQuickPick<vscode.QuickPickItem & { task: string }>();
  Object.assign(picker, {
    title,
    placeholder: 'What is to be done?',
    ignoreFocusOut: true,
    items: earlier,
  });
  picker.onDidChangeValue((value) => {
    const task = value.trim();
    const typed = { task, label: asPlainLabel(task), description: 'a new task', alwaysShow: true };
    picker.items = task && !words.has(task) ? [typed, ...earlier] : earlier;
  });
  return new Promise((resolve) => {
    picker.onDidAccept(() => {
      // The list follows the typing a moment later, and Enter can come first.
      const [chosen] = picker.selectedItems;
      const task = chosen && words.has(chosen.task) ? chosen.task : picker.value.trim();
      if (!task) return;
      resolve(task);
      picker.hide();
    });
    picker.onDidHide(() => (resolve(undefined), picker.dispose()));
    picker.show();
  });
}
