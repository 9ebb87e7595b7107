import path from 'node:path';
import * as vscode from 'vscode';
import { recordCodeEdit } from '../app/changes/code-edits';
import type { Choice } from '../app/decide';
import { deliver, deliverBy, type Route } from '../app/deliver';
import type { LiveReview } from '../app/live-review';
import { SignoffError } from '../core/errors';
import { isCode, type Verdict } from '../core/model';
import { watchFolder, type Disposable } from '../store/watch';
import type { ChangeFollower } from './changes/follower';
import { fileOf, textDocumentsOf, textOf } from './editors';
import { Owner } from './owner';
import { guarded, showError } from './report';

/** Lets a writer finish, and a burst of keystrokes become one update. */
const FILE_SETTLE_MS = 40;
const TYPING_SETTLE_MS = 150;

const UNTRUSTED =
  'Signoff does not run git in an untrusted workspace. Trust the workspace to review its changes.';

export function requireTrust(): void {
  if (!vscode.workspace.isTrusted) throw new SignoffError('conflict', UNTRUSTED);
}

/** A review that this window follows, through its journal, its files and their editors. */
export class WatchedReview extends Owner {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChange = this.changed.event;
  /** Whether a panel shows it. Changes to its files are then the person's feedback. */
  isShown = false;
  private deliveries = 0;
  private firedAt: number;
  private timer?: NodeJS.Timeout;
  /** Listing changes runs git, so it goes on only while something shows them. */
  private viewers = 0;
  private follower?: Promise<ChangeFollower>;
  private readonly watchedFolders = new Set<string>();
  private readonly textsBeforeSave = new Map<string, string>();
  /** After a save `isDirty` is false, even at a version that was typed while the save ran. */
  private readonly aheadOfSave = new WeakMap<vscode.TextDocument, number>();

  constructor(
    readonly live: LiveReview,
    private readonly willDecide: vscode.EventEmitter<LiveReview>,
  ) {
    super();
    this.firedAt = live.journal.position;
    this.own(live.journal.watch(guarded(() => this.refresh())));
    this.own({ dispose: () => clearTimeout(this.timer) });
    this.own({ dispose: () => this.stopFollowing() });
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
    this.refresh();
  }

  get id(): string {
    return this.live.review.id;
  }

  get isDelivering(): boolean {
    return this.deliveries > 0;
  }

  /** Catches up with everything, and tells the listeners if there was something. */
  refresh(force = false): void {
    const { live } = this;
    const reloaded = live.refresh();
    this.followChanges();
    const edited = live.sources.filter((document) => {
      if (!document.isCode) this.watchFolderOf(document.file);
      const dirty = this.dirtyDocumentOf(document.file);
      return document.setUnsaved(dirty && textOf(dirty));
    });
    if (reloaded) live.recordRevisions();
    if (!force && !reloaded && edited.length === 0 && live.journal.position === this.firedAt)
      return;
    this.firedAt = live.journal.position;
    this.changed.fire();
  }

  /** Keeps the review's changes listed, if it has any, until the result is disposed. */
  showChanges(): Disposable {
    this.viewers++;
    this.followChanges();
    return {
      dispose: (): void => {
        if (--this.viewers === 0) this.stopFollowing();
      },
    };
  }

  /** Runs something that alters the changes or their scope, and lists them again. */
  async relist(work?: () => unknown): Promise<void> {
    requireTrust();
    try {
      await (await this.startFollowing()).list(work);
    } finally {
      if (this.viewers === 0) this.stopFollowing();
    }
  }

  private followChanges(): void {
    if (!this.live.review.changes || this.viewers === 0) return;
    this.live.listingProblem = vscode.workspace.isTrusted ? undefined : UNTRUSTED;
    if (vscode.workspace.isTrusted)
      this.startFollowing().then((follower) => follower.followJournal(), showError);
  }

  private startFollowing(): Promise<ChangeFollower> {
    return (this.follower ??= import('./changes/follower').then(
      ({ ChangeFollower }) =>
        new ChangeFollower(this.live, () => this.isDisposed || this.refresh(true)),
    ));
  }

  private stopFollowing(): void {
    void this.follower?.then((follower) => follower.dispose());
    this.follower = undefined;
  }

  /** Stores the person's verdict, and then delivers it. */
  async decide(choice: Choice, routes: Route[]): Promise<void> {
    this.refresh();
    if (choice.verdict !== 'dismissed') {
      await this.saveEdits();
      this.willDecide.fire(this.live);
    }
    const { decide } = await import('../app/decide');
    decide(this.live, choice, await this.snapshotFor(choice.verdict));
    if (choice.verdict === 'dismissed') this.refresh();
    else await this.delivering(() => deliver(this.live, routes));
  }

  /** Tries again, with the waiting caller first unless the person chose the route. */
  async redeliver(routes: Route[], { chosen = false } = {}): Promise<void> {
    await this.delivering(() => (chosen ? deliverBy : deliver)(this.live, routes));
  }

  /** A verdict is given even if no snapshot can be taken. */
  private async snapshotFor(verdict: Verdict): Promise<string | undefined> {
    const isOnChanges = this.live.review.focus === 'changes';
    if (!vscode.workspace.isTrusted || (!isOnChanges && verdict !== 'approved')) return undefined;
    try {
      if (isOnChanges) await (this.follower ? (await this.follower).settled() : this.relist());
      return await (await import('../app/changes/tracking')).snapshotFor(this.live, verdict);
    } catch (error) {
      showError(error);
      return undefined;
    }
  }

  private async delivering(run: () => Promise<void>): Promise<void> {
    this.deliveries++;
    // After the caller has had its turn on the processor: it is what the person waits for.
    this.refreshSoon(FILE_SETTLE_MS);
    try {
      await run();
    } finally {
      this.deliveries--;
      this.refresh(true);
    }
  }

  /** The agent reads the file, so edits go there first, unless that would overwrite a newer text. */
  private async saveEdits(): Promise<void> {
    for (const { file, saved, unsaved } of this.live.sources) {
      if (unsaved?.base.revision !== saved.revision) continue;
      await this.dirtyDocumentOf(file)?.save();
      this.refresh();
    }
    // Such as a revert by the diff editor's own arrow. VS Code refuses to save over a newer text.
    const { review, sources } = this.live;
    if (!review.roundOpen || review.focus === 'documents') return;
    for (const document of vscode.workspace.textDocuments) {
      const file = document.isDirty ? this.fileIn(document) : undefined;
      if (file !== undefined && !sources.some((source) => source.file === file))
        await document.save();
    }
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

  /** The folder and not the file, which a save often replaces. */
  private watchFolderOf(file: string): void {
    const folder = path.dirname(file);
    if (this.watchedFolders.has(folder)) return;
    this.watchedFolders.add(folder);
    this.own(
      watchFolder(folder, (name) => {
        const isOurs = this.live.review.documents.some(
          (known) => path.basename(known.file) === name,
        );
        if (isOurs) this.refreshSoon(FILE_SETTLE_MS);
      }),
    );
  }

  private refreshSoon(delay: number): void {
    clearTimeout(this.timer);
    if (!this.isDisposed)
      this.timer = setTimeout(
        guarded(() => this.refresh()),
        delay,
      );
  }
}
