import * as vscode from 'vscode';
import {
  authorLabel,
  impliedText,
  isOutdated,
  kindLabel,
  progressLabel,
  statusLabel,
} from '../../core/labels';
import { fenced } from '../../core/packet';
import { countOf, oneLine, truncated } from '../../core/text/words';
import type { ThreadView } from '../../core/view';

const MAX_QUOTE_LENGTH = 60;

export interface GutterComment extends vscode.Comment {
  owner: GutterThread;
  /** Its index among the thread's messages. */
  message: number;
}

/** One of a review's threads as a native comment thread. */
export class GutterThread {
  private shown = '';
  private editing?: number;
  private range?: vscode.Range;
  /** It is on old code, and is shown in the present code. */
  private isAway = false;

  readonly native: vscode.CommentThread;

  constructor(
    readonly review: string,
    public view: ThreadView,
    create: (comments: vscode.Comment[]) => vscode.CommentThread,
  ) {
    // A thread that starts with no comments would keep its reply box open.
    this.native = create(this.comments());
    this.native.collapsibleState = vscode.CommentThreadCollapsibleState.Collapsed;
  }

  /** Leaves alone what has not changed: setting the comments anew closes a box that is open on one. */
  show(view: ThreadView, range: vscode.Range | undefined, { isAway = this.isAway } = {}): void {
    const { native } = this;
    this.isAway = isAway;
    this.view = view;
    this.range = range;
    if (!range || !native.range?.isEqual(range)) native.range = range;
    const content = JSON.stringify([view.messages, this.heading()]);
    if (content === this.shown || this.editing !== undefined) return;
    this.shown = content;
    native.label = this.heading();
    const canApply = view.kind === 'replace' && view.code && !view.code.side && view.place;
    native.contextValue = view.resolved ? 'resolved' : canApply ? 'open suggestion' : 'open';
    native.state = view.resolved
      ? vscode.CommentThreadState.Resolved
      : vscode.CommentThreadState.Unresolved;
    native.comments = this.comments();
  }

  /**
   * An editor loads a rewritten file later than we do, and drags the thread along with that edit.
   * VS Code ignores a range that it thinks the thread has, so another is set first.
   */
  putBack(): void {
    const { native, range } = this;
    native.range = range ? undefined : new vscode.Range(0, 0, 0, 0);
    native.range = range;
  }

  /** Opens the box on one message, or closes it. */
  edit(message: number | undefined): void {
    this.editing = message;
    this.shown = '';
    this.native.comments = this.comments();
  }

  private heading(): string {
    const { view } = this;
    const quote = truncated(oneLine(view.quote ?? ''), MAX_QUOTE_LENGTH);
    const parts = [
      `${kindLabel(view.kind, view.code !== undefined)} ${view.id}`,
      statusLabel(view),
    ];
    if (view.progress) parts.push(progressLabel(view.progress));
    if (view.quote === undefined) parts.push('On the whole file');
    if (this.isAway) parts.push(`On the old code “${quote}”`);
    return [...parts, ...(isOutdated(view) ? [`Outdated, was on “${quote}”`] : [])].join(' · ');
  }

  private comments(): GutterComment[] {
    const { kind, messages, code, file = '' } = this.view;
    return messages.map(({ author, text, images, at }, message) => {
      const isEditing = message === this.editing;
      const notes = [
        message === 0 && kind === 'replace' && 'replace with',
        message === 0 && kind === 'insert' && 'insert after this',
        images.length > 0 && `${countOf(images.length, 'image')} in the panel`,
      ];
      const isNewCode = code && message === 0 && kind === 'replace' && text !== '' && !isEditing;
      return {
        owner: this,
        message,
        // A string, unlike Markdown, is shown as it was written.
        body: isNewCode
          ? new vscode.MarkdownString(fenced(text, /\.(\w+)$/.exec(file)?.[1]))
          : text || (message === 0 && !isEditing ? impliedText(kind) : ''),
        mode: isEditing ? vscode.CommentMode.Editing : vscode.CommentMode.Preview,
        author: { name: authorLabel(author) },
        label: notes.filter(Boolean).join(', ') || undefined,
        timestamp: new Date(at),
        contextValue: author.role === 'person' ? 'own' : 'other',
      };
    });
  }
}
