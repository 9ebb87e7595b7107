import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import { deleteThread, resolveThread, saveDraft } from '../../app/comments';
import { versionOf } from '../../app/live-document';
import type { LiveReview } from '../../app/live-review';
import type { DraftTarget } from '../../core/drafts';
import { describeError, SignoffError } from '../../core/errors';
import type { Anchor, ThreadKind } from '../../core/model';
import { Lines } from '../../core/text/lines';
import { textOf } from '../editors';
import { registerCommand } from '../report';
import type { Services } from '../services';
import type { GutterDrafts } from './drafts';
import type { Gutter, GutterDocument } from './gutter';
import type { GutterComment, GutterThread } from './thread';

const KINDS: ThreadKind[] = ['comment', 'replace', 'explain', 'concern'];

export function registerGutterCommands(
  { reviews }: Services,
  gutter: Gutter,
  drafts: GutterDrafts,
): vscode.Disposable[] {
  const change = (review: string, run: (live: LiveReview) => void): Promise<void> =>
    reviews.use(review, (watched) => {
      run(watched.live);
      watched.refresh();
    });

  const save = (
    review: string,
    target: DraftTarget,
    text: string,
    images: string[] = [],
  ): Promise<void> =>
    change(review, (live) => {
      saveDraft(live, {
        id: randomUUID(),
        target,
        text,
        original: '',
        images,
        updatedAt: Date.now(),
      });
      drafts.forget(text);
    });

  const onThread =
    (run: (thread: GutterThread) => unknown) =>
    (native: vscode.CommentThread): unknown => {
      const thread = gutter.threadOf(native);
      return thread && run(thread);
    };

  const start = async ({ thread, text }: vscode.CommentReply, kind: ThreadKind): Promise<void> => {
    const document = gutter.documentAt(thread.uri);
    if (!document) throw new SignoffError('not-found', 'This file is not under review.');
    const before = new Set(document.threads.keys());
    const anchor = thread.range && anchorAt(document, thread.range);
    await save(document.review.id, { type: 'thread', kind, file: document.file, anchor }, text);
    thread.dispose();
    for (const [id, { native }] of document.threads) {
      if (!before.has(id)) native.collapsibleState = vscode.CommentThreadCollapsibleState.Expanded;
    }
  };

  return [
    ...KINDS.map((kind) =>
      registerCommand(`signoff.gutter.${kind}`, (reply: vscode.CommentReply) =>
        rescuing(reply.text, () => start(reply, kind)),
      ),
    ),
    registerCommand('signoff.gutter.reply', ({ thread, text }: vscode.CommentReply) =>
      rescuing(text, () =>
        onThread(({ review, view }) => save(review, { type: 'reply', thread: view.id }, text))(
          thread,
        ),
      ),
    ),
    registerCommand('signoff.gutter.edit', ({ owner, message }: GutterComment) =>
      owner.edit(message),
    ),
    registerCommand('signoff.gutter.cancelEdit', ({ owner }: GutterComment) => {
      owner.edit(undefined);
      owner.show(owner.view, owner.native.range);
    }),
    registerCommand('signoff.gutter.saveEdit', ({ owner, message, body }: GutterComment) => {
      const text = typeof body === 'string' ? body : body.value;
      const { id, messages } = owner.view;
      owner.edit(undefined);
      return rescuing(text, () =>
        save(owner.review, { type: 'edit', thread: id, message }, text, messages[message]?.images),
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
        const undo = await vscode.window.showInformationMessage(`Deleted ${view.id}.`, 'Undo');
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

/** A click in the gutter gives an empty range, which means its line. */
function anchorAt(
  { text, file, review }: GutterDocument,
  { start, end, isEmpty }: vscode.Range,
): Anchor {
  review.refresh();
  const document = review.live.document(file);
  // VS Code reads a legacy encoding its own way, and its columns then say nothing about our text.
  const isMisread =
    document?.onDisk?.guessedEncoding !== undefined && textOf(text) !== document.current.text;
  const version = isMisread ? document.current : versionOf(textOf(text));
  review.live.remember(version);
  const lines = new Lines(version.text);
  const lastLine = end.character === 0 && !isEmpty ? end.line : end.line + 1;
  const whole = lines.spanOf(start.line + 1, lastLine);
  if (isEmpty || isMisread) return { revision: version.revision, ...whole };
  return {
    revision: version.revision,
    start: whole.start + start.character,
    end: Math.min(whole.end, lines.startOf(end.line + 1) + end.character),
  };
}
