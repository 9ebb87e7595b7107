import * as vscode from 'vscode';
import { describeItem } from '../../app/following/describe';
import { hasUnsent, isDue, type InboxItem } from '../../app/following/inbox';
import { outcomeSentence } from '../../core/labels';
import { deliveryOf } from '../../core/model';
import { countOf } from '../../core/text/words';
import type { Panels } from '../panel/panels';
import { asPlainLabel, registerCommand, tell, warn } from '../report';
import type { Services } from '../services';

/** A review's id, or its row in the sidebar. */
export type Target = string | { id: string } | undefined;

export const idOf = (target: Target): string | undefined =>
  typeof target === 'object' ? target.id : target;

export function registerInboxCommands(
  { inbox, reviews, terminals }: Services,
  panels: Panels,
): vscode.Disposable[] {
  const isSentAnyway = async (id: string, critical: number): Promise<boolean> => {
    const answer = await warn(
      `${countOf(critical, 'critical check is', 'critical checks are')} still open.`,
      'Go to it',
      'Send anyway',
    );
    if (answer === 'Go to it') await panels.showCheck(id, { isCritical: true });
    return answer === 'Send anyway';
  };

  /** Requests changes with what is unsent. There is no command that approves. */
  const send = (id: string): Promise<void> =>
    reviews.use(id, async (watched) => {
      const { sendFeedback } = await import('../../app/following/send');
      const unsent = await sendFeedback(watched, {
        routes: terminals.routes,
        goesAnyway: (critical) => isSentAnyway(id, critical),
      });
      if (unsent) return void (unsent.words && tell(unsent.words));
      const last = watched.live.review.decisions.at(-1);
      if (last && !watched.isShown) {
        tell(outcomeSentence(deliveryOf(last)));
      }
    });

  return [
    registerCommand('signoff.openReview', async (target: Target) => {
      const id =
        idOf(target) ??
        (await pickReview(inbox.items(), 'Open review', 'There are no reviews yet.'));
      if (id !== undefined) await panels.show(id);
    }),
    registerCommand('signoff.sendFeedback', async (target: Target) => {
      const id =
        idOf(target) ??
        (await pickReview(inbox.items().filter(hasUnsent), 'Send feedback', 'Nothing is unsent.'));
      if (id !== undefined) await send(id);
    }),
    registerCommand('signoff.showReviews', async () => {
      const due = inbox.ownItems().filter(isDue);
      const actions = due.flatMap((item) => [
        {
          ...rowOf(item),
          label: `$(eye) Open ${asPlainLabel(item.title)}`,
          run: (): unknown => panels.show(item.id),
        },
        ...(hasUnsent(item)
          ? [
              {
                label: `$(send) Send feedback on ${asPlainLabel(item.title)}`,
                run: (): unknown => send(item.id),
              },
            ]
          : []),
      ]);
      const action =
        actions.length > 1
          ? await vscode.window.showQuickPick(actions, { title: 'What is waiting' })
          : actions[0];
      await action?.run();
    }),
  ];
}

function rowOf(item: InboxItem): vscode.QuickPickItem & { id: string } {
  return { label: asPlainLabel(item.title), description: describeItem(item), id: item.id };
}

export async function pickReview(
  items: InboxItem[],
  title: string,
  whenEmpty: string,
): Promise<string | undefined> {
  if (items.length > 0) return (await vscode.window.showQuickPick(items.map(rowOf), { title }))?.id;
  tell(`${whenEmpty} Run "Signoff: Review agent plan" to start a review.`);
  return undefined;
}
