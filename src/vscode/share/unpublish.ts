import * as vscode from 'vscode';
import { listPublished, unpublish } from '../../app/share/published';
import { timeAgo } from '../../core/text/words';
import { asPlainLabel, tell } from '../report';
import type { Services } from '../services';

export async function unpublishCommand({ store }: Services): Promise<void> {
  const rows = listPublished(store).map((published) => ({
    label: asPlainLabel(published.title),
    description: `shared ${timeAgo(published.at, Date.now())}`,
    detail: asPlainLabel(`${published.id} on ${published.service}`),
    published,
  }));
  if (rows.length === 0) {
    tell(
      'Nothing of yours is on a paste service. A link that holds its review itself cannot be taken down.',
    );
    return;
  }
  const row = await vscode.window.showQuickPick(rows, { title: 'Unpublish a shared review' });
  if (!row) return;
  await unpublish(store, row.published);
  tell(`Unpublished “${row.label}”. Its link no longer opens.`);
}
