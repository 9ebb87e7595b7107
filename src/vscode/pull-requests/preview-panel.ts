import * as vscode from 'vscode';
import * as z from 'zod/mini';
import { isSameProposal, type Proposal } from '../../app/pull-requests/proposal';
import { webAddress } from '../../core/checklist/model';
import { tabIcon } from '../panel/page';
import { explain, guarded, showError, tell } from '../report';
import { previewPage } from './preview-page';

const messageSchema = z.union([
  z.literal('cancel'),
  z.object({ skipped: z.array(z.int()), approves: z.boolean() }),
]);

const CHANGED =
  'The review or the pull request has changed since that preview, so nothing was posted. This is how it stands now.';

/** Shows what would be posted, and posts it on the person's word if it is still just that. */
export function showPreview(
  extensionUri: vscode.Uri,
  first: Proposal,
  again: () => Promise<Proposal | undefined>,
): void {
  const { name, url } = first.preview.pullRequest;
  const panel = vscode.window.createWebviewPanel(
    'signoff.pullRequest',
    `Post to ${name.toLowerCase()}`,
    vscode.ViewColumn.Active,
    { enableScripts: true, localResourceRoots: [], retainContextWhenHidden: true },
  );
  panel.iconPath = tabIcon(extensionUri);
  const state = { shown: first, isBusy: false, isOpen: true };
  const show = (problem?: string, skipped?: number[]): void => {
    panel.webview.html = previewPage(state.shown.preview, { problem, skipped });
  };

  const post = async (choice: { skipped: number[]; approves: boolean }): Promise<void> => {
    const latest = await again();
    if (!state.isOpen) return;
    if (!latest) return show(undefined, choice.skipped);
    if (!isSameProposal(state.shown, latest)) {
      // What the person has unticked must not come back ticked.
      const kept = choice.skipped.map((index) => state.shown.preview.items[index]?.thread);
      state.shown = latest;
      const { items } = latest.preview;
      return show(
        CHANGED,
        [...items.keys()].filter((index) => kept.includes(items[index]?.thread)),
      );
    }
    const options = { location: vscode.ProgressLocation.Notification, title: 'Posting' };
    const outcome = await vscode.window.withProgress(options, () => latest.post(choice));
    panel.dispose();
    const address = webAddress(url);
    tell(outcome, ...(address ? ['Open'] : [])).then(
      guarded((open) => open && address && vscode.env.openExternal(vscode.Uri.parse(address))),
    );
  };

  panel.onDidDispose(() => (state.isOpen = false));
  panel.webview.onDidReceiveMessage(
    guarded(async (received: unknown) => {
      const { data: message } = messageSchema.safeParse(received);
      if (message === 'cancel') panel.dispose();
      if (typeof message !== 'object' || state.isBusy) return;
      state.isBusy = true;
      try {
        await post(message);
      } catch (error) {
        if (state.isOpen) show(explain(error), message.skipped);
        else showError(error);
      } finally {
        state.isBusy = false;
      }
    }),
  );
  show();
}
