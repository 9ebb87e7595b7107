import * as vscode from 'vscode';
import { disposeAll, Owner } from '../../app/owner';
import { isCode } from '../../core/model';
import { isInside } from '../../workspace/paths';
import { oldTextAt } from '../changes/old-text';
import { fileOf } from '../editors';
import { workspaceFolders } from '../folders';
import { guarded } from '../report';
import type { Services } from '../services';
import { GutterDocument, type GutterTarget } from './document';
import type { GutterThread } from './thread';

/** Two, as the buttons of a new thread can be told apart by nothing else. */
export const CONTROLLER_IDS = { document: 'signoff', code: 'signoff-code' };

/**
 * VS Code rebuilds an editor's threads when it opens, for a new controller and at each announcement.
 * Rebuilds that overlap leave a thread in the editor several times, so ours comes last and alone.
 */
const ANNOUNCE_AFTER_MS = 150;

/** Shows the threads of every open file that is under review, and lets new ones be started there. */
export class Gutter extends Owner {
  private readonly controllers = new Map<boolean, vscode.CommentController>();
  private readonly documents = new Map<string, GutterDocument>();
  private announcing?: NodeJS.Timeout;

  constructor(private readonly services: Services) {
    super();
    this.own({ dispose: () => disposeAll(this.documents.values()) });
    this.own({ dispose: () => clearTimeout(this.announcing) });
    const follow = guarded((text: vscode.TextDocument) => void this.follow(text));
    // A document that has just opened is asked about anyway.
    const followAgain = guarded((text: vscode.TextDocument) => {
      if (this.follow(text)) this.announceSoon();
    });
    const followAll = (): void =>
      vscode.workspace.textDocuments.forEach((text) => followAgain(text));
    this.own(vscode.workspace.onDidOpenTextDocument(follow));
    this.own(vscode.workspace.onDidCloseTextDocument(follow));
    this.own(services.inbox.onDidChange(followAll));
    this.own(services.currentChanges.onDidChange(followAll));
  }

  documentAt(uri: vscode.Uri): GutterDocument | undefined {
    return this.documents.get(uri.toString());
  }

  threadOf(native: vscode.CommentThread): GutterThread | undefined {
    return [...(this.documentAt(native.uri)?.threads.values() ?? [])].find(
      (thread) => thread.native === native,
    );
  }

  /** Opens a thread wherever it is shown. */
  expand(id: string): void {
    for (const { threads } of this.documents.values()) {
      const native = threads.get(id)?.native;
      if (native) native.collapsibleState = vscode.CommentThreadCollapsibleState.Expanded;
    }
  }

  /** Returns whether the document's target changed. */
  private follow(text: vscode.TextDocument): boolean {
    const key = text.uri.toString();
    const target = text.isClosed ? undefined : this.targetOf(text);
    const existing = this.documents.get(key);
    if (JSON.stringify(existing?.target) === JSON.stringify(target)) return false;
    existing?.dispose();
    this.documents.delete(key);
    if (target) {
      const hold = this.services.reviews.hold(target.review);
      this.documents.set(
        key,
        new GutterDocument(text, target, hold, this.controllerFor(target.isCode)),
      );
    }
    return true;
  }

  private targetOf(text: vscode.TextDocument): GutterTarget | undefined {
    const { store, currentChanges } = this.services;
    const old = oldTextAt(text.uri);
    if (old?.revision !== undefined && store.summary(old.review)) {
      return { review: old.review, file: old.file, isCode: true, oldRevision: old.revision };
    }
    const file = fileOf(text);
    if (file === undefined) return undefined;
    const live = currentChanges.review?.live;
    const asCode = live && { review: live.review.id, file, isCode: isCode(live.review, file) };
    if (live?.listing?.files.has(file)) return asCode;
    const known = store.reviewOfSubject(file);
    if (known && store.summary(known)?.files.includes(file))
      return { review: known, file, isCode: false };
    const folders = live ? [...(live.review.changes?.folders ?? []), ...workspaceFolders()] : [];
    return folders.some((folder) => isInside(folder, file)) ? asCode : undefined;
  }

  private controllerFor(forCode: boolean): vscode.CommentController {
    const known = this.controllers.get(forCode);
    if (known) return known;
    const id = forCode ? CONTROLLER_IDS.code : CONTROLLER_IDS.document;
    const controller = this.own(vscode.comments.createCommentController(id, 'Signoff'));
    controller.options = { prompt: 'Reply…', placeHolder: 'Say what the agent should know' };
    this.controllers.set(forCode, controller);
    this.announceSoon();
    return controller;
  }

  private announceSoon(): void {
    clearTimeout(this.announcing);
    this.announcing = setTimeout(() => this.announceRanges(), ANNOUNCE_AFTER_MS);
  }

  /** Setting the provider is the only way to have VS Code ask it again. */
  private announceRanges(): void {
    for (const [forCode, controller] of this.controllers) {
      controller.commentingRangeProvider = {
        provideCommentingRanges: ({ uri, lineCount }) =>
          this.documentAt(uri)?.controller === controller
            ? { enableFileComments: forCode, ranges: [new vscode.Range(0, 0, lineCount - 1, 0)] }
            : [],
      };
    }
  }
}
