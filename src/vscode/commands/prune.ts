import * as vscode from 'vscode';
import { DEFAULT_PRUNE_DAYS, prune, prunedSentence } from '../../app/prune';
import { countOf } from '../../core/text/words';
import type { Store } from '../../store/store';

const AGES = [365, DEFAULT_PRUNE_DAYS, 30, 7];

export async function pruneCommand(store: Store): Promise<void> {
  const ages = AGES.map((days) => ({
    days,
    label: `Older than ${days} days`,
    description: countOf(prune(store, { days, isDryRun: true }).removed.length, 'review'),
  }));
  const chosen = await vscode.window.showQuickPick(ages, {
    title: 'Prune old reviews',
    placeHolder: 'Removes them for good. Those with unsent feedback stay, as do all your files.',
  });
  if (!chosen) return;
  const { days } = chosen;
  void vscode.window.showInformationMessage(
    prunedSentence(prune(store, { days, isDryRun: false }), days),
  );
}
