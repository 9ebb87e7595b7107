import * as vscode from 'vscode';
import { DEFAULT_PRUNE_DAYS, prune, prunedSentence } from '../../app/prune';
import { countOf } from '../../core/text/words';
import { tell } from '../report';
import type { Services } from '../services';

const AGES = [365, DEFAULT_PRUNE_DAYS, 30, 7];

export async function pruneCommand({ store }: Services): Promise<void> {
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
  tell(prunedSentence(prune(store, { days, isDryRun: false }), days));
}
