import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import { deleteThread, resolveThread, ruleOnFinding, saveDraft } from '../../app/comments';
import { followUp } from '../../app/following/follow-up';
import type { LiveReview } from '../../app/live-review';
import type { DraftTarget } from '../../core/drafts';
import { describeError, SignoffError } from '../../core/errors';
import type { ThreadKind } from '../../core/model';
import { toLf } from '../../core/text/line-ends';
import { registerCommand, tell } from '../report';
import type { Services } from '../services';
import { pick, pickedRange } from './anchor';
import type { GutterDocument } from './document';
import type { GutterDrafts } from './drafts';
import type { Gutter } from './gutter';
import { proposeSuggestion, type PendingSuggestion } from './suggestion';
import type { GutterComment, GutterThread } from './thread';

/** By the last word of the command. On code, a comment is called a fix. */
const KINDS: Record<string, ThreadKind> = {
  comment: 'comment',
  fix: 'comment',
  replace: 'replace',
  explain: 'explain',
  concern: 'concern',
};

export function registerGutterCommands(
  services: Services,
  gutter: Gutter,
  drafts: GutterDrafts,
): vscode.Disposable[] {
  const { reviews } = services;
  const change = (review: string, run: (live: LiveReview) => void): Promise<void> =>
    reviews.use(review, (watched) => {
      run(watched.live);
      watched.refresh();
    });

  const save = (
    review: string,
    target: DraftTarget,
    text: string,
    { images = [] as string[], original = '' } = {},
  ): Promise<void> =>
    change(review, (live) => {
      saveDraft(live, {
        id: drafts.idOf(review, text) ?? randomUUID(),
        target,
        text,
        original,
        images,
        updatedAt: Date.now(),
      });
      drafts.forget(review, text);
    });

  const onThread =
    (run: (thread: GutterThread) => unknown) =>
    (native: vscode.CommentThread): unknown => {
      const thread = gutter.threadOf(native);
      return thread && run(thread);
    };

  const documentAt = (uri: vscode.Uri | undefined): GutterDocument => {
    const document = uri && gutter.documentAt(uri);
    if (document) return document;
    throw new SignoffError('not-found', 'This file is not under review.');
  };

  /** Puts a real thread, opened, in the place of the box that it was written in. */
  const start = async (
    { thread, text }: vscode.CommentReply,
    target: DraftTarget,
    original = '',
  ): Promise<void> => {
    const document = documentAt(thread.uri);
    const before = new Set(document.threads.keys());
    await save(document.review.id, target, text, { original });
    thread.dispose();
    for (const [id, { native }] of document.threads) {
      if (!before.has(id)) native.collapsibleState = vscode.CommentThreadCollapsibleState.Expanded;
    }
  };

  return [
    ...Object.entries(KINDS).map(([name, kind]) =>
      registerCommand(`signoff.gutter.${name}`, (reply: vscode.CommentReply) =>
        rescuing(reply.text, () =>
          start(reply, pick(documentAt(reply.thread.uri), kind, pickedRange(reply.thread)).target),
        ),
      ),
    ),
    registerCommand('signoff.gutter.suggest', (reply?: Partial<vscode.CommentReply>) => {
      const editor = vscode.window.activeTextEditor;
      const { thread } = reply ?? {};
      const document = documentAt(thread?.uri ?? editor?.document.uri);
      const {
        target,
        quote,
        thread: box,
      } = proposeSuggestion(document, thread ? pickedRange(thread) : editor?.selection);
      drafts.expect({
        live: document.review.live,
        file: document.target.file,
        target,
        original: quote,
        threads: [box],
        close: () => box.dispose(),
      });
      thread?.dispose();
    }),
    registerCommand(
      'signoff.gutter.saveSuggestion',
      ({ thread, target, quote, body }: PendingSuggestion) => {
        const text = typeof body === 'string' ? body : body.value;
        if (toLf(text) === quote)
          throw new SignoffError(
            'bad-input',
            'The suggestion is the same as the code. Change it first.',
          );
        return rescuing(text, () => start({ thread, text }, target, quote));
      },
    ),
    registerCommand('signoff.gutter.cancelSuggestion', ({ thread, target }: PendingSuggestion) => {
      drafts.cancel(target);
      thread.dispose();
    }),
    registerCommand(
      'signoff.gutter.apply',
      onThread(async ({ review, view }) =>
        (await import('./apply')).applyInGutter(reviews, review, view.id),
      ),
    ),
    registerCommand('signoff.gutter.reply', ({ thread, text }: vscode.CommentReply) =>
      rescuing(text, () =>
        onThread(async ({ review, view }) => {
          await save(review, { type: 'reply', thread: view.id }, text);
          await reviews.use(review, (watched) => followUp(reviews, watched, view.id));
        })(thread),
      ),
    ),
    ...Object.entries({ accept: 'accepted', reject: 'rejected' } as const).map(([name, ruling]) =>
      registerCommand(
        `signoff.gutter.${name}`,
        onThread(({ review, view }) =>
          change(review, (live) => ruleOnFinding(live, view.id, ruling)),
        ),
      ),
    ),
    registerCommand(
      'signoff.gutter.askNow',
      onThread(async ({ review, view }) =>
        (await import('../../app/following/live-threads')).askNow(reviews, review, view.id),
      ),
    ),
    registerCommand(
      'signoff.gutter.stopAsking',
      onThread(({ review, view }) =>
        reviews.use(review, async (watched) =>
          (await import('../../app/following/live-threads')).stopAsking(watched, view.id),
        ),
      ),
    ),
    registerCommand('signoff.gutter.edit', ({ owner, message }: GutterComment) => {
      const { id, file = '', messages } = owner.view;
      const target = { type: 'edit', thread: id, message } as const;
      drafts.expect({
        live: documentAt(owner.native.uri).review.live,
        file,
        target,
        original: messages[message]?.text ?? '',
        threads: [owner.native],
        close: () => owner.closeBox(),
      });
      owner.edit(message);
    }),
    registerCommand('signoff.gutter.cancelEdit', ({ owner, message }: GutterComment) => {
      drafts.cancel({ type: 'edit', thread: owner.view.id, message });
      owner.closeBox();
    }),
    registerCommand('signoff.gutter.saveEdit', ({ owner, message, body }: GutterComment) => {
      const text = typeof body === 'string' ? body : body.value;
      const { id, messages } = owner.view;
      owner.edit(undefined);
      return rescuing(text, () =>
        save(owner.review, { type: 'edit', thread: id, message }, text, {
          images: messages[message]?.images,
        }),
      );
    }),
    registerCommand(
      'signoff.gutter.resolve',
      onThread(({ review, view }) => change(review, (live) => resolveThread(live, view.id, true))),
    ),
    registerCommand(
      'signoff.gutter.reopen',
      onThread(({ review, view }) => change(review, (live) => resolveThread(live, view.id, false))),
    ),
    registerCommand(
      'signoff.gutter.delete',
      onThread(async ({ review, view }) => {
        await change(review, (live) => deleteThread(live, view.id, true));
        const undo = await tell(`Deleted ${view.id}.`, 'Undo');
        if (undo) await change(review, (live) => deleteThread(live, view.id, false));
      }),
    ),
  ];
}

/** VS Code empties its box whether or not the command works, so on failure the words go somewhere safe. */
async function rescuing(text: string, run: () => unknown): Promise<void> {
  try {
    await run();
  } catch (error) {
    if (!text.trim()) throw error;
    await vscode.window.showTextDocument(
      await vscode.workspace.openTextDocument({ content: text }),
      vscode.ViewColumn.Beside,
    );
    throw new SignoffError(
      'store',
      `${describeError(error)} Your comment is in the editor that just opened.`,
    );
  }
}
