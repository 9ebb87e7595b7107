import * as vscode from 'vscode';
import { recordCodeEdit } from '../app/changes/code-edits';
import type { ChangeFollower } from '../app/following/change-follower';
import { FollowedReview } from '../app/following/followed-review';
import type { LiveDocument } from '../app/live-document';
import type { LiveReview } from '../app/live-review';
import { SignoffError } from '../core/errors';
import { isCode } from '../core/model';
import { fileOf, textDocumentsOf, textOf } from './editors';
import { THIS_FRONT_END } from './front-end';
import { guarded } from './report';

/** Lets a burst of keystrokes become one update. */
const TYPING_SETTLE_MS = 150;

const UNTRUSTED =
  'Signoff does not run git in an untrusted workspace. Trust the workspace to review its changes.';

export function requireTrust(): void {
  if (!vscode.workspace.isTrusted) throw new SignoffError('conflict', UNTRUSTED);
}

/** A review that this window follows, through its files' editors too. */
export class WatchedReview extends FollowedReview {
  /** Whether a panel shows it. Changes to its files are then the person's feedback. */
  isShown = false;
  private readonly textsBeforeSave = new Map<string, string>();
  /** After a save `isDirty` is false, even at a version that was typed while the save ran. */
  private readonly aheadOfSave = new WeakMap<vscode.TextDocument, number>();

  constructor(
    live: LiveReview,
    private readonly willDecide: vscode.EventEmitter<void>,
  ) {
    super(live, THIS_FRONT_END);
    this.own(vscode.workspace.onDidGrantWorkspaceTrust(guarded(() => this.refresh(true))));
    this.own(
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (this.fileIn(document)) this.refreshSoon(TYPING_SETTLE_MS);
      }),
    );
    this.own(
      vscode.workspace.onWillSaveTextDocument(guarded(({ document }) => this.beforeSave(document))),
    );
    this.own(
      vscode.workspace.onDidSaveTextDocument(guarded((document) => this.afterSave(document))),
    );
  }

  override async saveFirst(files: string[]): Promise<void> {
    const dirty = files.flatMap(textDocumentsOf).filter(({ isDirty }) => isDirty);
    for (const document of dirty) {
      if (!(await document.save()))
        throw new SignoffError(
          'conflict',
          'The file has edits that could not be saved. Save or discard them first.',
        );
    }
    if (dirty.length > 0) await this.relist();
  }

  protected async makeFollower(onListed: () => void): Promise<ChangeFollower> {
    return new (await import('./changes/follower')).WatchingFollower(this.live, onListed);
  }

  protected override gitProblem(): string | undefined {
    return vscode.workspace.isTrusted ? undefined : UNTRUSTED;
  }

  protected override unsavedText({ file }: LiveDocument): string | undefined {
    const dirty = this.dirtyDocumentOf(file);
    return dirty && textOf(dirty);
  }

  /** Such as after a revert by the diff editor's own arrow. */
  protected override unsavedCode(): string[] {
    const { review, listing } = this.live;
    if (!review.roundOpen || review.focus === 'documents' || this.viewers === 0) return [];
    return vscode.workspace.textDocuments
      .flatMap((document) => (document.isDirty && fileOf(document)) || [])
      .filter((file) => isCode(review, file) && listing?.files.has(file));
  }

  /** An edit that would overwrite a newer text is left unsaved. */
  protected override async saveEdits(): Promise<void> {
    for (const { file, saved, unsaved } of this.live.sources) {
      if (unsaved?.base.revision !== saved.revision) continue;
      await this.dirtyDocumentOf(file)?.save();
      this.refresh();
    }
    this.willDecide.fire();
  }

  private beforeSave(document: vscode.TextDocument): void {
    const file = this.fileIn(document);
    const subject = file && this.live.source(file);
    // Between rounds, work on code is the person's own affair and no feedback.
    if (!subject || !(this.live.review.roundOpen || (this.isShown && !subject.isCode))) return;
    subject.reload();
    this.textsBeforeSave.set(file, subject.saved.text);
  }

  private afterSave(document: vscode.TextDocument): void {
    const file = this.fileIn(document);
    if (file === undefined) return;
    const before = this.textsBeforeSave.get(file);
    this.textsBeforeSave.delete(file);
    const subject = this.live.source(file);
    subject?.reload();
    subject?.setUnsaved(undefined);
    const isAhead = !subject?.onDisk?.guessedEncoding && subject?.saved.text !== textOf(document);
    if (isAhead) this.aheadOfSave.set(document, document.version);
    else this.aheadOfSave.delete(document);
    if (before !== undefined && subject?.isCode) recordCodeEdit(this.live, file, before);
    else if (before !== undefined) this.live.recordEdit(file, before);
    if (subject?.isCode) void this.follower?.then((follower) => follower.listSoon());
    this.refresh(true);
  }

  private dirtyDocumentOf(file: string): vscode.TextDocument | undefined {
    return textDocumentsOf(file).find(
      (document) => document.isDirty || this.aheadOfSave.get(document) === document.version,
    );
  }

  private fileIn(document: vscode.TextDocument): string | undefined {
    const file = fileOf(document);
    if (file === undefined) return undefined;
    const { review, listing, sources } = this.live;
    // With nothing to show it the listing is stale, and the file may be in another review by now.
    const isListed = this.viewers > 0 && isCode(review, file) && listing?.files.has(file);
    return isListed || sources.some((source) => source.file === file) ? file : undefined;
  }
}
