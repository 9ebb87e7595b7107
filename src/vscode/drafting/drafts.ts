import * as vscode from 'vscode';
import { statusOf, type OpenTask } from '../../app/drafting/status';
import { costWords, STAGE_WORDS, type TaskStatus } from '../../core/drafting/model';
import { usageWords } from '../../core/usage';
import { revealFile } from '../editors';
import { asPlainLabel, guarded } from '../report';

interface Row extends vscode.QuickPickItem {
  /** For a tab's title. */
  name?: string;
  file?: string;
  log?: string;
}

const LOG = { iconPath: new vscode.ThemeIcon('output'), tooltip: 'Open its log' };
const COMPARE = { iconPath: new vscode.ThemeIcon('diff'), tooltip: 'Compare with…' };

function rowsOf({ turns, plan }: TaskStatus): Row[] {
  const steps = turns.toReversed().flatMap((turn): Row[] => [
    {
      label: `Turn ${turn.turn} · ${turn.isFinished ? costWords([turn]) : 'not finished'}`,
      kind: vscode.QuickPickItemKind.Separator,
    },
    ...turn.steps.map(({ stage, label, agent, ms, usage, error, file, log }) => ({
      label: `$(${error ? 'error' : 'file'}) ${asPlainLabel(`${STAGE_WORDS[stage]} ${label}: ${agent}`)}`,
      description: file || error ? usageWords(ms, usage) : 'removed',
      detail: error && asPlainLabel(error),
      name: `${agent}'s ${STAGE_WORDS[stage].toLowerCase()} in turn ${turn.turn}`,
      buttons: [file ? COMPARE : [], log ? LOG : []].flat(),
      file,
      log,
    })),
  ]);
  return [
    ...(plan
      ? [{ label: '$(checklist) The plan', name: 'The plan', file: plan, buttons: [COMPARE] }]
      : []),
    ...steps,
  ];
}

async function compare(rows: Row[], from: Row): Promise<void> {
  const others = rows.filter((row) => row !== from && (row.file ?? row.kind) !== undefined);
  const to = await vscode.window.showQuickPick(
    others.map((row) => ({ ...row, buttons: [] })),
    { title: `Compare ${from.name} with` },
  );
  if (!from.file || !to?.file) return;
  await vscode.commands.executeCommand(
    'vscode.diff',
    vscode.Uri.file(from.file),
    vscode.Uri.file(to.file),
    `${from.name} ↔ ${to.name}`,
  );
}

/** Lists every draft, peer review and merge, to open or compare, with its log. */
export function showDrafts(task: OpenTask): void {
  const status = statusOf(task);
  const [picker, rows] = [vscode.window.createQuickPick<Row>(), rowsOf(status)];
  const open = async (file: string | undefined): Promise<void> => {
    picker.hide();
    if (file !== undefined) await revealFile({ file }, vscode.ViewColumn.Beside);
  };
  Object.assign(picker, {
    title: `Drafts · ${costWords(status.turns)} in all`,
    items: rows,
  });
  picker.onDidAccept(
    guarded(() => open(picker.selectedItems[0]?.file ?? picker.selectedItems[0]?.log)),
  );
  picker.onDidTriggerItemButton(
    guarded(({ item, button }) => (button === LOG ? open(item.log) : compare(rows, item))),
  );
  picker.onDidHide(() => picker.dispose());
  picker.show();
}
