import path from 'node:path';
import { SignoffError } from '../../core/errors';
import type { Verdict } from '../../core/model';
import { WRITTEN } from '../../core/rigs/written-out';
import { watchFolder, type Disposable } from '../../store/watch';
import type { Choice } from '../decide';
import { deliver, deliverBy, type Route } from '../deliver';
import type { LiveDocument } from '../live-document';
import type { LiveReview } from '../live-review';
import { Owner } from '../owner';
import type { AnswerFollower } from './answer-follower';
import type { ChangeFollower } from './change-follower';
import { Emitter, reporting, type FrontEnd } from './front-end';

/** Lets a writer finish. */
const FILE_SETTLE_MS = 40;

/** A review that a window or a server follows, through its journal and its files. */
export abstract class FollowedReview extends Owner {
  readonly onDidChange: Emitter['event'];
  /** Listing changes runs git, so it goes on only while something shows them. */
  protected viewers = 0;
  protected follower?: Promise<ChangeFollower>;
  private documentRevisions?: string;
  private answerFollower?: Promise<AnswerFollower>;
  private readonly changed: Emitter;
  private deliveries = 0;
  private firedAt: number;
  private timer?: NodeJS.Timeout;
  private readonly watchedFolders = new Set<string>();

  constructor(
    readonly live: LiveReview,
    readonly frontEnd: FrontEnd,
  ) {
    super();
    this.changed = this.own(new Emitter(frontEnd));
    this.onDidChange = this.changed.event;
    this.firedAt = live.journal.position;
    const showing = { type: 'showing', review: live.review.id } as const;
    this.own(live.store.presence.announce(showing, { mayFail: true }));
    this.own(live.journal.watch(reporting(frontEnd, () => this.refresh())));
    this.own({ dispose: () => clearTimeout(this.timer) });
    this.own({ dispose: () => this.stopFollowing() });
  }

  protected abstract makeFollower(onListed: () => void): Promise<ChangeFollower>;

  /** Why git may not be run, if it may not. */
  protected gitProblem?(): string | undefined;

  /** An editor's text for a file, where that is not saved. */
  protected unsavedText?(document: Pick<LiveDocument, 'file'>): string | undefined;

  /** The changed files that have unsaved edits in an editor. */
  protected unsavedCode?(): string[];

  /** Saves editors' texts, as the agent reads the files. */
  protected saveEdits?(): Promise<void>;

  /** Saves editors' texts, which would otherwise overwrite what is about to be written. */
  saveFirst?(files: string[]): Promise<void>;

  get id(): string {
    return this.live.review.id;
  }

  get isDelivering(): boolean {
    return this.deliveries > 0;
  }

  /** Catches up with everything, and tells the listeners if there was something. */
  refresh(force = false): void {
    const { live } = this;
    const wasUnsaved = live.unsavedCode;
    live.unsavedCode = this.unsavedCode?.() ?? [];
    for (const file of wasUnsaved)
      if (!live.unsavedCode.includes(file)) live.source(file)?.setUnsaved(undefined);
    const reloaded = live.refresh() || wasUnsaved.length !== live.unsavedCode.length;
    this.followChanges();
    this.followDocuments();
    this.followAnswers();
    const edited = live.sources.filter((document) => {
      if (!document.isCode) this.watchFolderOf(document.file);
      return document.setUnsaved(this.unsavedText?.(document));
    });
    // A review can be read even when the store cannot be written.
    if (reloaded) reporting(this.frontEnd, () => live.recordRevisions())();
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
    const problem = this.gitProblem?.();
    if (problem !== undefined) throw new SignoffError('conflict', problem);
    try {
      await (await this.startFollowing()).list(work);
    } finally {
      if (this.viewers === 0) this.stopFollowing();
    }
  }

  /** Brings up to date what answers say of files, without waiting for the next look at them. */
  async recheckAnswers(): Promise<void> {
    this.followAnswers();
    (await this.answerFollower)?.look();
  }

  private followAnswers(): void {
    const { live, frontEnd } = this;
    const { checklist, answers } = live.review;
    if (this.answerFollower) return;
    if (!checklist && ![...answers.values()].some(({ entries }) => entries.has(WRITTEN))) return;
    const run = reporting(frontEnd, (look: () => void) => {
      look();
      if (live.journal.position !== this.firedAt) this.refresh();
    });
    this.answerFollower = import('./answer-follower').then(({ AnswerFollower }) =>
      this.own(new AnswerFollower(live, (file) => this.unsavedText?.({ file }), run)),
    );
    this.answerFollower.catch(frontEnd.report);
  }

  private followChanges(): void {
    if (!this.live.review.changes || this.viewers === 0) return;
    this.live.listingProblem = this.gitProblem?.();
    if (this.live.listingProblem === undefined)
      this.startFollowing().then((follower) => follower.followJournal(), this.frontEnd.report);
  }

  /** The list has the documents that changed, and they may be outside the folders that it watches. */
  private followDocuments(): void {
    const before = this.documentRevisions;
    this.documentRevisions = this.live.documents.map(({ saved }) => saved.revision).join();
    if (before !== undefined && before !== this.documentRevisions)
      this.follower?.then((follower) => follower.listSoon(), this.frontEnd.report);
  }

  private startFollowing(): Promise<ChangeFollower> {
    return (this.follower ??= this.makeFollower(() => this.isDisposed || this.refresh(true)));
  }

  private stopFollowing(): void {
    void this.follower?.then((follower) => follower.dispose());
    this.follower = undefined;
  }

  /** Stores the person's verdict, and then delivers it. */
  async decide(choice: Choice, routes: Route[]): Promise<void> {
    this.refresh();
    const typed = this.live.sources.filter(
      ({ unsaved, saved }) => unsaved?.base.revision === saved.revision,
    );
    // Saving turns what the person typed into a revision that no page has shown yet.
    const seen = choice.seen && {
      ...choice.seen,
      revisions: [...choice.seen.revisions, ...typed.map(({ saved }) => saved.revision)],
      edited: typed.map(({ file }) => file),
    };
    if (choice.verdict !== 'dismissed') await this.saveEdits?.();
    await this.recheckAnswers();
    const { decide } = await import('../decide');
    decide(this.live, { ...choice, seen }, await this.snapshotFor(choice.verdict));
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
    if (this.gitProblem?.() || (!isOnChanges && verdict !== 'approved')) return undefined;
    try {
      if (isOnChanges) await (this.follower ? (await this.follower).settled() : this.relist());
      return await (await import('../changes/tracking')).snapshotFor(this.live, verdict);
    } catch (error) {
      this.frontEnd.report(error);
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

  protected refreshSoon(delay: number): void {
    clearTimeout(this.timer);
    if (!this.isDisposed)
      this.timer = setTimeout(
        reporting(this.frontEnd, () => this.refresh()),
        delay,
      );
  }
}
