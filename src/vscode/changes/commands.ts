import * as vscode from 'vscode';
import { askWhy } from '../../app/changes/against-plan';
import { versionOfChange } from '../../app/changes/changed-file';
import { listedFile, markViewed } from '../../app/changes/files';
import { oldRevisionOf } from '../../app/changes/old-revision';
import { changesView, fileView } from '../../app/changes/view';
import { commentOnWholeFile } from '../../app/comments';
import * as actions from '../../app/following/change-actions';
import { SignoffError } from '../../core/errors';
import type { Scope } from '../../core/model';
import { unsentReverts } from '../../core/outbox/items';
import { displayPath } from '../../workspace/paths';
import { revealFile } from '../editors';
import { ON_WHOLE_FILE } from '../gutter/anchor';
import { asPlainLabel, confirm, guarded, tell } from '../report';
import type { WatchedReview } from '../watched-review';
import { activeFile } from './active';
import { openAllChanges, openChange } from './diffs';
import type { ChangesContext, CommandName } from './entry';
import { currentFile, goToFile, stepComment, stepFile } from './navigation';
import { oldTextAt } from './old-text';
import type { Row } from './rows';
import { reviewChanges, start, stop } from './start';

type Command = (context: ChangesContext, target: unknown) => unknown;

/** For a command on the review that the tree shows. */
function onReview(
  run: (review: WatchedReview, context: ChangesContext, row: Partial<Row>) => unknown,
): Command {
  return async (context, target) => {
    const { review } = context.currentChanges;
    if (!review)
      throw new SignoffError(
        'not-found',
        'No changes are under review. Run "Signoff: Review agent changes".',
      );
    if (!review.live.listing) await review.relist();
    // From an editor's menu it is that editor's URI.
    await run(
      review,
      context,
      typeof target === 'object' && target && !(target instanceof vscode.Uri) ? target : {},
    );
  };
}

/** For a command on a row's file, or else on the file in the editor. */
function onFile(
  run: (review: WatchedReview, file: string, context: ChangesContext) => unknown,
): Command {
  return onReview((review, context, row) => {
    const file = row.file ?? currentFile(review.live);
    if (file === undefined)
      throw new SignoffError('not-found', 'Open one of the changed files first.');
    return run(review, file, context);
  });
}

export const COMMANDS: Record<CommandName, Command> = {
  reviewChanges,
  startTracking: start,
  stopTracking: stop,
  'changes.openDiff': onFile(({ live }, file) => goToFile(live, file)),
  'changes.openAll': onReview(({ live }) => openAllChanges(live)),
  'changes.openFile': onFile((_review, file) => revealFile({ file }, vscode.ViewColumn.Active)),
  'changes.showPanel': onReview(({ id }, { panels }) => panels.show(id)),
  'changes.chooseScope': onReview(pickScope),
  'changes.refresh': onReview((review) => review.relist()),
  'changes.addProblems': onReview(async (review) =>
    (await import('./problems')).addProblems(review),
  ),
  'changes.close': ({ currentChanges }) => currentChanges.close(),
  'changes.nextFile': onReview(({ live }) => stepFile(live, 1)),
  'changes.previousFile': onReview(({ live }) => stepFile(live, -1)),
  'changes.nextComment': onReview(({ live }, { gutter }) => stepComment(live, gutter, 1)),
  'changes.previousComment': onReview(({ live }, { gutter }) => stepComment(live, gutter, -1)),
  'changes.markViewed': onFile(async (review, file, { panels }) => {
    const { live } = review;
    markViewed(live, [fileView(live, listedFile(live, file))], true);
    review.refresh();
    // After the last file, what is left is the verdict.
    if (!(await stepFile(live, 1))) await panels.show(review.id);
  }),
  'changes.commentOnFile': onFile(commentOnFile),
  'changes.askWhy': onFile((review, file) => {
    askWhy(review.live, file);
    review.refresh();
  }),
  'changes.revertFile': onFile((review, file) => revert(review, { file })),
  'changes.revertHunk': onReview((review) => {
    const cursor = activeFile();
    if (!cursor?.line)
      throw new SignoffError('not-found', 'Put the cursor in one of the changes first.');
    return revert(review, cursor);
  }),
  'changes.undoRevert': onReview((review, _context, row) => {
    const id = row.revert ?? unsentReverts(review.live.review).at(-1)?.revert;
    if (id === undefined) throw new SignoffError('not-found', 'There is no revert to undo.');
    return undo(review, id);
  }),
};

async function pickScope(review: WatchedReview): Promise<void> {
  const view = changesView(review.live);
  const items: (vscode.QuickPickItem & { scope?: Scope })[] = (view?.scopes ?? []).map(
    ({ scope, label }) => ({
      label,
      scope,
      description: scope === view?.scope ? 'shown now' : undefined,
    }),
  );
  const choice = await vscode.window.showQuickPick(
    [...items, { label: 'This branch against another base…' }],
    { title: 'Which changes?' },
  );
  if (choice?.scope) return actions.chooseScope(review, { scope: choice.scope });
  const base =
    choice &&
    (await vscode.window.showInputBox({
      title: 'Compare with',
      prompt: 'A branch, a tag or a commit',
      value: review.live.review.changes?.base,
    }));
  if (base?.trim()) await actions.chooseScope(review, { base: base.trim() });
}

async function revert(
  review: WatchedReview,
  target: { file: string; line?: number; side?: 'old' },
): Promise<void> {
  const { live } = review;
  const { file, line } = target;
  const name = displayPath(live.review.root, file);
  const oldSides = vscode.window.visibleTextEditors
    .flatMap(({ document }) => oldTextAt(document.uri) ?? [])
    .filter((old) => old.file === file);
  // The hunk that the person sees must be the one that is taken back.
  if (
    line !== undefined &&
    oldSides.length > 0 &&
    !oldSides.some(({ revision }) => revision === oldRevisionOf(live, file))
  ) {
    await openChange(live, file, { line });
    throw new SignoffError(
      'conflict',
      `That diff of ${name} was of another scope. This is the present one: try again.`,
    );
  }
  await review.saveFirst([file]);
  // Or a second press, or a yes that comes late, could take back something that was never seen.
  const seen = { ...target, version: versionOfChange(listedFile(live, file)) };
  let { message, revert: id } = await actions.revert(review, seen);
  while (id === undefined) {
    if (!(await confirm(message, 'You can undo it until your verdict.', 'Revert anyway'))) return;
    ({ message, revert: id } = await actions.revert(review, { ...seen, despite: message }));
  }
  const made = id;
  tell(`${message} The agent is told with your verdict.`, 'Undo').then(
    guarded((chosen) => chosen && undo(review, made)),
  );
}

async function undo(review: WatchedReview, id: string): Promise<void> {
  tell(await actions.undo(review, id));
}

async function commentOnFile(
  review: WatchedReview,
  file: string,
  { gutter }: ChangesContext,
): Promise<void> {
  const { live } = review;
  const change = live.listing?.files.get(file);
  if (change ? change.lines : live.source(file)?.onDisk) {
    if (activeFile()?.file !== file) await openChange(live, file);
    const sides = vscode.window.visibleTextEditors
      .flatMap(({ document }) => gutter.documentAt(document.uri) ?? [])
      .filter(({ target }) => target.file === file);
    const document = sides.find(({ target }) => target.oldRevision === undefined) ?? sides[0];
    const thread = document?.controller.createCommentThread(
      document.text.uri,
      new vscode.Range(0, 0, 0, 0),
      [],
    );
    if (thread) {
      Object.assign(thread, {
        range: undefined,
        contextValue: ON_WHOLE_FILE,
        label: 'On the whole file',
        collapsibleState: vscode.CommentThreadCollapsibleState.Expanded,
      });
      return;
    }
  }
  const title = asPlainLabel(`Comment on ${displayPath(live.review.root, file)}`);
  const text = await vscode.window.showInputBox({
    title,
    prompt: 'Say what the agent should know',
    ignoreFocusOut: true,
  });
  if (!text?.trim()) return;
  commentOnWholeFile(live, file, 'comment', text);
  review.refresh();
}
