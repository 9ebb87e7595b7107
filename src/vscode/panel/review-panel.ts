import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import * as z from 'zod/mini';
import { widgetTicks, type WidgetTicks } from '../../app/checklist/widget-ticks';
import { reviewPage, type PageSurroundings } from '../../app/following/review-page';
import { requireLinkedFile } from '../../app/links';
import { Owner } from '../../app/owner';
import type { PageSession } from '../../app/page-session';
import { versionIn } from '../../app/rounds';
import { buildView } from '../../app/view';
import { draftSchema } from '../../core/drafts';
import { classifyLink } from '../../core/markdown/links';
import { titleOf } from '../../core/model';
import type { CheckTarget } from '../../core/protocol';
import type { ReviewView } from '../../core/view';
import { openAllChanges, openChange } from '../changes/diffs';
import { revealFile } from '../editors';
import { explain, guarded, warn } from '../report';
import { clipboardRoute } from '../routes';
import type { Services } from '../services';
import type { WatchedReview } from '../watched-review';
import { openDiffEditor, type DiffSide } from './diff-editor';
import { assetFolder, drawFirstScreen, pageHtml, tabLabel, tabIcon } from './page';

/** One webview panel that shows one review. */
export class ReviewPanel extends Owner {
  private readonly review: WatchedReview;
  private readonly session: PageSession;
  /** The last that the page was sent. */
  view?: ReviewView;

  constructor(
    readonly panel: vscode.WebviewPanel,
    id: string,
    private readonly services: Services,
    { isRestored, onChange }: { isRestored: boolean; onChange: () => void },
  ) {
    super();
    const { extensionUri, reviews, inbox, terminals } = services;
    const { webview } = panel;
    const review = (this.review = this.own(reviews.hold(id)).review);
    review.isShown = true;
    this.session = reviewPage(this, services, review, {
      post: (message) => {
        if (message.type === 'snapshot') this.view = message.view;
        if (!this.isDisposed) void webview.postMessage(message);
      },
      routes: (choice) =>
        choice === 'any'
          ? terminals.routes
          : [choice === 'terminal' ? terminals.pickedRoute : clipboardRoute],
      handlers: this.handlers(),
    });
    review.refresh();

    webview.options = { enableScripts: true, localResourceRoots: [assetFolder(extensionUri)] };
    const { live, isDelivering } = review;
    // A restored panel goes back to where the person was, so its top is not what to show.
    const firstScreen = isRestored
      ? undefined
      : drawFirstScreen(buildView(live, isDelivering), live.documents[0]?.current.text ?? '');
    webview.html = pageHtml(webview, extensionUri, firstScreen);
    panel.title = tabLabel(titleOf(review.live.review));
    panel.iconPath = tabIcon(extensionUri);

    const update = guarded(() => {
      panel.title = tabLabel(titleOf(review.live.review));
      onChange();
    });
    this.own(panel.onDidChangeViewState(onChange));
    this.own(review.onDidChange(update));
    let offered: unknown;
    const offerChanges = guarded(() => {
      const { changes, request } = live.review;
      const now = panel.visible && changes && JSON.stringify([changes, request]);
      if (now && now !== offered) services.currentChanges.offer(id);
      offered = now;
    });
    this.own(review.onDidChange(offerChanges));
    this.own(panel.onDidChangeViewState(offerChanges));
    offerChanges();
    this.own(inbox.onDidChangeCallers(update));
    this.own(webview.onDidReceiveMessage((message) => void this.session.receive(message)));
    this.own({
      dispose: guarded(() => {
        review.isShown = false;
        this.session.dispose();
        return this.rescueWords();
      }),
    });
  }

  /** What the store refused would go with the panel, so an untitled editor gets it. */
  private async rescueWords(): Promise<void> {
    const unwritten = this.session.drafts.unwritten();
    if (!unwritten) return;
    const content = unwritten.text;
    await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ content }));
    warn(
      `What you typed is in a new editor, as it could not be stored. ${explain(unwritten.failure)}`,
    );
  }

  /** Takes over what another panel on this review had not yet got into the store. */
  takeDrafts(copies: unknown): Promise<unknown> {
    const drafts = z.array(draftSchema).safeParse(copies).data ?? [];
    // Under new ids, as this panel may have gone on with the same boxes.
    return Promise.all(
      drafts.map((draft) => this.session.drafts.keep({ ...draft, id: randomUUID() })),
    ).then(() => this.session.update());
  }

  get ticks(): WidgetTicks | undefined {
    return widgetTicks(this.review.live);
  }

  goToCheck(target: CheckTarget): void {
    this.review.refresh();
    this.session.goToCheck(target);
  }

  private handlers(): PageSurroundings['handlers'] {
    const { id } = this.review;
    // Beside the panel, so that the review stays in sight.
    const column = vscode.ViewColumn.Beside;
    return {
      actOnTask: async (choice) =>
        (await import('../drafting/commands')).actOnTask(this.services, id, choice),
      writeRig: async (rig) => (await import('../rigs/write-back')).writeBack(this.review, rig),
      openChange: ({ file, line }) =>
        file === undefined
          ? openAllChanges(this.review.live)
          : openChange(this.review.live, file, { line }),
      openReview: (target) => vscode.commands.executeCommand('signoff.openReview', target.id),
      copy: ({ text }) => vscode.env.clipboard.writeText(text),
      openSource: ({ file, line }) =>
        revealFile({ file: this.session.linkOrigin(file).file, line }, column),
      openDiff: ({ file, from, to }) => {
        const side = (round?: number): DiffSide =>
          round === undefined
            ? { label: 'now' }
            : {
                label: `round ${round}`,
                revision: versionIn(this.review.live, file, round).revision,
              };
        return openDiffEditor(file, side(from), side(to));
      },
      openLink: async ({ file, href }) => {
        const target = classifyLink(href);
        if (target.type === 'web') await vscode.env.openExternal(vscode.Uri.parse(target.url));
        else await revealFile(requireLinkedFile(this.session.linkOrigin(file), href), column);
      },
    };
  }
}
