import * as vscode from 'vscode';
import { threadViews } from '../../app/view';
import { fileOf, rangeOf } from '../editors';
import { Owner } from '../owner';
import { guarded } from '../report';
import type { Services } from '../services';
import type { WatchedReview } from '../watched-review';
import { GutterThread } from './thread';

export const CONTROLLER_ID = 'signoff';

/** The threads of one text document that is under review. */
export class GutterDocument extends Owner {
  readonly review: WatchedReview;
  readonly threads = new Map<string, GutterThread>();

  constructor(
    readonly text: vscode.TextDocument,
    readonly file: string,
    hold: { review: WatchedReview; dispose(): void },
    private readonly controller: vscode.CommentController,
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
    const { live, id } = this.review;
    const document = live.document(this.file);
    const views = threadViews(live).filter(({ file }) => file === this.file);
    const current = new Set(views.map((view) => view.id));
    for (const [threadId, { native }] of this.threads) {
      if (current.has(threadId)) continue;
      native.dispose();
      this.threads.delete(threadId);
    }
    for (const view of views) {
      const range = document && view.place && rangeOf(document.lines, view.place);
      const create = (): vscode.CommentThread =>
        this.controller.createCommentThread(
          this.text.uri,
          range ?? new vscode.Range(0, 0, 0, 0),
          [],
        );
      const thread = this.threads.get(view.id) ?? new GutterThread(id, create(), view);
      this.threads.set(view.id, thread);
      thread.show(view, range);
    }
  }
}

/** Shows the threads of every open file that is under review, and lets new ones be started there. */
export class Gutter extends Owner {
  private readonly controller = this.own(
    vscode.comments.createCommentController(CONTROLLER_ID, 'Signoff'),
  );
  private readonly documents = new Map<string, GutterDocument>();

  constructor(private readonly services: Services) {
    super();
    this.controller.options = { prompt: 'Reply…', placeHolder: 'Say what the agent should know' };
    this.own({ dispose: () => this.documents.forEach((document) => document.dispose()) });
    const follow = guarded((text: vscode.TextDocument) => this.follow(text));
    this.own(vscode.workspace.onDidOpenTextDocument(follow));
    this.own(vscode.workspace.onDidCloseTextDocument(follow));
    this.own(
      services.inbox.onDidChange(() =>
        vscode.workspace.textDocuments.forEach((text) => follow(text)),
      ),
    );
  }

  documentAt(uri: vscode.Uri): GutterDocument | undefined {
    return this.documents.get(uri.toString());
  }

  threadOf(native: vscode.CommentThread): GutterThread | undefined {
    return [...(this.documentAt(native.uri)?.threads.values() ?? [])].find(
      (thread) => thread.native === native,
    );
  }

  private follow(text: vscode.TextDocument): void {
    const { store, reviews } = this.services;
    const key = text.uri.toString();
    const file = fileOf(text);
    const known = file === undefined || text.isClosed ? undefined : store.reviewOfSubject(file);
    const id = known && store.summary(known)?.files.includes(file ?? '') ? known : undefined;
    const existing = this.documents.get(key);
    if (existing?.review.id === id) return;
    existing?.dispose();
    this.documents.delete(key);
    if (file === undefined || id === undefined) return;
    this.documents.set(key, new GutterDocument(text, file, reviews.hold(id), this.controller));
    // Setting the provider is the only way to have VS Code ask it again.
    this.controller.commentingRangeProvider = {
      provideCommentingRanges: ({ uri, lineCount }) =>
        this.documentAt(uri) ? [new vscode.Range(0, 0, lineCount - 1, 0)] : [],
    };
  }
}
