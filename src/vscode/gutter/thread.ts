import * as vscode from 'vscode';
import {
  authorLabel,
  impliedText,
  isOutdated,
  kindLabel,
  progressLabel,
  SETTLED_CLAIM,
  statusLabel,
} from '../../core/labels';
import { fenced } from '../../core/packet';
import { capitalised, countOf, oneLine, truncated } from '../../core/text/words';
import type { ThreadView } from '../../core/view';

const MAX_QUOTE_LENGTH = 60;

export interface GutterComment extends vscode.Comment {
  owner: GutterThread;
  /** Its index among the thread's messages. */
  message: number;
}

/** With what a finding has besides its words, and a model's reply that is on its way. */
function shownMessages({ messages, finding, asking }: ThreadView): ThreadView['messages'] {
  const extras = [
    finding?.looseQuote && `Its quote could not be placed: ${finding.looseQuote}`,
    finding?.suggestion && `Suggested: ${finding.suggestion}`,
  ];
  const stored = messages.map((message, index) =>
    index === 0
      ? { ...message, text: [message.text, ...extras].filter(Boolean).join('\n\n') }
      : message,
  );
  if (!asking) return stored;
  const author = {
    role: 'agent',
    name: asking.problem === undefined ? asking.model || 'The model' : 'No reply',
  } as const;
  return [
    ...stored,
    {
      author,
      text: asking.problem ?? `${asking.text}…`,
      images: [],
      at: Date.now(),
      isModelAnswer: asking.problem === undefined,
    },
  ];
}

let threadsMade = 0;

/** One of a review's threads as a native comment thread. */
export class GutterThread {
  private shown = '';
  private editing?: number;
  private range?: vscode.Range;
  /** It is on old code, and is shown in the present code. */
  private isAway = false;

  /** Its place in the order in which threads were made. */
  readonly serial = threadsMade++;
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
    const content = JSON.stringify([view.messages, view.asking, this.heading()]);
    if (content === this.shown || this.editing !== undefined) return;
    this.shown = content;
    native.label = this.heading();
    const canApply = view.kind === 'replace' && view.code && !view.code.side && view.place;
    const traits = [
      'open',
      canApply && 'suggestion',
      view.finding && 'finding',
      view.asking && !view.asking.problem && 'asking',
    ];
    native.contextValue = view.resolved ? 'resolved' : traits.filter(Boolean).join(' ');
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

  closeBox(): void {
    this.edit(undefined);
    this.show(this.view, this.native.range);
  }

  private heading(): string {
    const { view } = this;
    const quote = truncated(oneLine(view.quote ?? ''), MAX_QUOTE_LENGTH);
    const parts = [
      view.finding
        ? `${view.finding.label} · ${capitalised(view.finding.severity)} · ${view.finding.type}`
        : `${kindLabel(view.kind, view.code !== undefined, view.messages[0]?.author)} ${view.id}`,
      statusLabel(view),
    ];
    if (view.progress) parts.push(progressLabel(view.progress));
    if (view.posted) parts.push(view.posted);
    if (view.quote === undefined) parts.push('On the whole file');
    if (this.isAway) parts.push(`On the old code “${quote}”`);
    return [...parts, ...(isOutdated(view) ? [`Outdated, was on “${quote}”`] : [])].join(' · ');
  }

  private comments(): GutterComment[] {
    const { kind, code, file = '' } = this.view;
    return shownMessages(this.view).map((said, message) => {
      const { author, text, images, at, isModelAnswer, claimsFixed } = said;
      const isEditing = message === this.editing;
      const notes = [
        message === 0 && kind === 'replace' && 'replace with',
        message === 0 && kind === 'insert' && 'insert after this',
        images.length > 0 && `${countOf(images.length, 'image')} in the panel`,
        isModelAnswer && claimsFixed && SETTLED_CLAIM,
      ];
      const isNewCode = code && message === 0 && kind === 'replace' && text !== '' && !isEditing;
      // VS Code would fetch an image, which tells its server and can carry data out.
      const isMarkdown = isModelAnswer && !text.includes('![');
      const markdown = isNewCode ? fenced(text, /\.(\w+)$/.exec(file)?.[1]) : isMarkdown && text;
      return {
        owner: this,
        message,
        // A string, unlike Markdown, is shown as it was written.
        body: markdown
          ? new vscode.MarkdownString(markdown)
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
