import * as vscode from 'vscode';
import { oldRevisionOf } from '../../app/changes/old-revision';
import type { Hold } from '../../app/following/followed-reviews';
import { Owner } from '../../app/owner';
import { threadViews } from '../../app/view';
import { Lines } from '../../core/text/lines';
import type { ThreadView } from '../../core/view';
import { rangeOf, textOf } from '../editors';
import { guarded } from '../report';
import type { WatchedReview } from '../watched-review';
import { LensColours } from './lens-colours';
import { GutterThread } from './thread';

/** What a text document is to a review. */
export interface GutterTarget {
  review: string;
  file: string;
  isCode: boolean;
  /** Set on the old side of a diff. */
  oldRevision?: string;
}

/** The threads of one text document that is under review. */
export class GutterDocument extends Owner {
  readonly review: WatchedReview;
  readonly threads = new Map<string, GutterThread>();
  private oldLines?: Lines;
  private colours?: LensColours;

  constructor(
    readonly text: vscode.TextDocument,
    readonly target: GutterTarget,
    hold: Hold<WatchedReview>,
    readonly controller: vscode.CommentController,
  ) {
    super();
    this.review = this.own(hold).review;
    this.own({ dispose: () => this.threads.forEach(({ native }) => native.dispose()) });
    this.own(this.review.onDidChange(guarded(() => this.update())));
    this.own(
      vscode.workspace.onDidChangeTextDocument(
        guarded(({ document, contentChanges }) => {
          if (document !== text || contentChanges.length === 0 || text.isDirty) return;
          this.review.refresh();
          for (const thread of this.threads.values()) thread.putBack();
        }),
      ),
    );
    this.update();
  }

  private update(): void {
    const views = threadViews(this.review.live, this.target.file).filter((view) =>
      this.shows(view),
    );
    const current = new Set(views.map((view) => view.id));
    for (const [threadId, { native }] of this.threads) {
      if (current.has(threadId)) continue;
      native.dispose();
      this.threads.delete(threadId);
    }
    for (const view of views) {
      const range = this.rangeFor(view);
      const create = (comments: vscode.Comment[]): vscode.CommentThread =>
        this.controller.createCommentThread(
          this.text.uri,
          range ?? new vscode.Range(0, 0, 0, 0),
          comments,
        );
      const thread = this.threads.get(view.id) ?? new GutterThread(this.review.id, view, create);
      this.threads.set(view.id, thread);
      thread.show(view, range, {
        isAway: view.code?.side !== undefined && this.target.oldRevision === undefined,
      });
    }
    if (views.some(({ finding }) => finding))
      this.colours ??= this.own(new LensColours(this.text, this.threads));
    this.colours?.paint();
  }

  /** A thread on old code is on the old side while that is its text, and otherwise beside what took its place. */
  private shows({ code }: ThreadView): boolean {
    const { live } = this.review;
    const { file, oldRevision } = this.target;
    if (oldRevision === undefined)
      return !code?.side || code.revision !== oldRevisionOf(live, file);
    return code?.side ? code.revision === oldRevision : live.source(file)?.exists === false;
  }

  private rangeFor({ place, near, code }: ThreadView): vscode.Range | undefined {
    if (this.target.oldRevision !== undefined) {
      return (
        code?.side && place && rangeOf((this.oldLines ??= new Lines(textOf(this.text))), place)
      );
    }
    const lines = this.review.live.source(this.target.file)?.lines;
    const beside = code && near !== undefined ? { start: near, end: near } : undefined;
    const span = code?.side ? beside : (place ?? beside);
    return lines && span && rangeOf(lines, span);
  }
}
