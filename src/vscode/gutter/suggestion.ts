import * as vscode from 'vscode';
import { SignoffError } from '../../core/errors';
import { pick, type Picked } from './anchor';
import type { GutterDocument } from './document';

export interface PendingSuggestion extends vscode.Comment, Picked {
  thread: vscode.CommentThread;
}

/** A new thread's box cannot be filled in, but that of a comment which is being edited can. */
export function proposeSuggestion(
  document: GutterDocument,
  range: vscode.Range | undefined,
): PendingSuggestion {
  if (!range || document.target.oldRevision !== undefined) {
    throw new SignoffError(
      'bad-input',
      'A suggestion replaces lines of the present code. Select some of those.',
    );
  }
  const picked = pick(document, 'replace', range, { wholeLines: true });
  const { target } = picked;
  // The box can stay open through any number of changes to the file.
  if (target.type === 'thread' && target.anchor) document.review.live.keepTextOf(target.anchor);
  const endsAbove = range.end.character === 0 && !range.isEmpty;
  const shown = endsAbove
    ? range.with({ end: document.text.lineAt(range.end.line - 1).range.end })
    : range;
  const thread = document.controller.createCommentThread(document.text.uri, shown, []);
  const comment: PendingSuggestion = {
    ...picked,
    thread,
    body: picked.quote,
    mode: vscode.CommentMode.Editing,
    author: { name: 'You' },
    contextValue: 'suggestion',
  };
  Object.assign(thread, {
    label: 'Change these lines as you want them',
    contextValue: 'pending',
    canReply: false,
    comments: [comment],
    collapsibleState: vscode.CommentThreadCollapsibleState.Expanded,
  });
  return comment;
}
