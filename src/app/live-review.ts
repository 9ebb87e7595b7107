import { SignoffError } from '../core/errors';
import type { ReviewEvent } from '../core/events';
import { documentTitle } from '../core/markdown/title';
import {
  isCode,
  visibleThreads,
  type Anchor,
  type Decision,
  type Review,
  type Thread,
} from '../core/model';
import { unsentEdits } from '../core/outbox/items';
import type { LineRange, Lines } from '../core/text/lines';
import type { Located } from '../core/thread-states/comparison';
import type { Placed, ThreadView } from '../core/view';
import type { Journal } from '../store/journal';
import type { Store } from '../store/store';
import { saysTheSame } from './bookkeeping';
import type { Listing } from './changes/listing';
import { offBranchProblem } from './changes/off-branch';
import { LiveDocument, versionOf, type Version } from './live-document';
import { Placer } from './placer';

/** How many of the texts last shown can still be commented on, while a page catches up. */
const RECENT_TEXTS = 16;

/** A thread, or a draft of one. */
type Anchored = Partial<
  Pick<Thread, 'file' | 'anchor' | 'side' | 'anchoredAfter' | 'kind' | 'messages'>
>;

/** A review's journal together with its files as they are now. Every use case works on one. */
export class LiveReview {
  /** Its changed files, as `listChanges` last found them. */
  listing?: Listing;
  /** Why they are not being listed. */
  listingProblem?: string;
  /** The changed files that have unsaved edits in an editor. */
  unsavedCode: string[] = [];
  /** By thread: the models' replies that this process is waiting for. */
  readonly asking = new Map<string, NonNullable<ThreadView['asking']>>();
  private readonly open = new Map<string, { document: LiveDocument; placer: Placer }>();
  private branch?: { position: number; isOff: boolean };
  private readonly recentTexts = new Map<string, string>();

  constructor(
    readonly store: Store,
    readonly journal: Journal,
  ) {}

  static load(store: Store, id: string): LiveReview {
    return new LiveReview(store, store.existingJournal(id));
  }

  get review(): Review {
    return this.journal.review;
  }

  /** Whether the code on disk is another branch's, as of the last `refresh`. It then says nothing of a thread. */
  get isOffBranch(): boolean {
    const { position } = this.journal;
    if (this.branch?.position !== position)
      this.branch = { position, isOff: offBranchProblem(this.review) !== undefined };
    return this.branch.isOff;
  }

  get documents(): LiveDocument[] {
    return this.review.documents.flatMap(({ file }) => this.document(file) ?? []);
  }

  /** The documents, and the code that has threads or that the person has edited. */
  get sources(): LiveDocument[] {
    const { documents, edits, withdrawn } = this.review;
    const files = [...documents, ...visibleThreads(this.review)].flatMap(({ file }) => file ?? []);
    for (const [file, log] of edits)
      if (!withdrawn.has(file) && unsentEdits(log).length > 0) files.push(file);
    return [...new Set([...files, ...this.unsavedCode])].flatMap((file) => this.source(file) ?? []);
  }

  document(file: string): LiveDocument | undefined {
    return isCode(this.review, file) ? undefined : this.source(file);
  }

  /** A document, or any file as code. */
  source(file: string): LiveDocument | undefined {
    const subject = this.review.documents.find((known) => known.file === file);
    const asCode = isCode(this.review, file);
    if ((subject ?? asCode) && this.open.get(file)?.document.isCode !== asCode) {
      const textOf = (revision: string): string | undefined => this.textOf(revision);
      const document = new LiveDocument(
        file,
        this.review.root,
        asCode,
        () => textOf(subject?.revision ?? '') ?? '',
      );
      this.open.set(file, { document, placer: new Placer(textOf) });
    }
    return this.open.get(file)?.document;
  }

  place({ file = '', anchor, side, anchoredAfter, kind, messages }: Anchored): Placed {
    const document = anchor && this.source(file);
    if (!anchor || !document) return {};
    const current = document.isCode && this.isOffBranch ? versionOf('') : document.current;
    if (side) return this.placerOf(file)?.placeOld(anchor, current) ?? {};
    const between = this.revisionsOf(file, anchoredAfter ?? Infinity, Infinity);
    const placed = this.placerOf(file)?.place(anchor, between, current) ?? {};
    const wanted = kind === 'replace' && !placed.place ? messages?.[0].text : undefined;
    return (wanted && this.placerOf(file)?.placeReplacement(anchor, wanted, placed.near)) || placed;
  }

  /** A thread's text as a verdict saw it or, if it was gone by then, as it last was. */
  passageAt(
    { file = '', anchor, anchoredAfter }: Thread,
    { round }: Decision,
  ): Located | undefined {
    const placer = this.placerOf(file);
    if (!anchor || !placer) return undefined;
    const found = placer.follow(anchor, this.revisionsOf(file, anchoredAfter, round));
    const text = placer.textOf(found.revision);
    return text === undefined ? undefined : { ...found, text };
  }

  /** For a thread on old code: the lines of `revision` that took its place. */
  counterpartIn({ file = '', anchor }: Thread, revision: string): LineRange | undefined {
    return anchor && this.placerOf(file)?.counterpartIn(anchor, revision);
  }

  linesOf(file: string, revision: string): Lines | undefined {
    return this.placerOf(file)?.linesOf(revision);
  }

  private placerOf(file: string): Placer | undefined {
    return this.source(file) && this.open.get(file)?.placer;
  }

  /** What a file was at the end of each round after `after`, up to `last`. */
  revisionsOf(file: string, after: number, last: number): string[] {
    return this.review.decisions
      .slice(after, last)
      .flatMap(({ revisions }) => revisions[file] ?? []);
  }

  textOf(revision: string): string | undefined {
    return this.recentTexts.get(revision) ?? this.store.blobs.text(revision);
  }

  /** Keeps a text in memory that may never be saved, so that a comment on it can still store it. */
  remember({ revision, text }: Version): void {
    this.recentTexts.delete(revision);
    this.recentTexts.set(revision, text);
    for (const oldest of this.recentTexts.keys()) {
      if (this.recentTexts.size > RECENT_TEXTS) this.recentTexts.delete(oldest);
    }
  }

  /** Stores the text that an anchor points into. An anchor without it could never be placed. */
  keepTextOf({ revision, start, end }: Anchor): void {
    const text = this.textOf(revision);
    if (text === undefined || start > end || end > text.length) {
      throw new SignoffError('conflict', 'The selected text has changed. Select it again.');
    }
    this.store.blobs.putText(text);
  }

  /** Catches up with the journal and the files, and says whether anything may have changed. */
  refresh(): boolean {
    const changes = [this.journal.refresh()];
    const wasOff = this.branch?.isOff;
    this.branch = undefined;
    changes.push(this.isOffBranch !== (wasOff ?? this.isOffBranch));
    // Code that only a draft is on so far is open too.
    const open = [...this.open.values()]
      .map(({ document }) => document)
      .filter((file) => file.isCode);
    for (const source of new Set([...this.sources, ...open])) changes.push(source.reload());
    return changes.includes(true);
  }

  /** Writes the files' present texts to the journal, where they differ from the last ones there. */
  recordRevisions(): void {
    this.journal.append(() => this.revisionEvents());
  }

  revisionEvents({ withBookkeeping = false } = {}): ReviewEvent[] {
    return this.review.documents.flatMap(({ file, revision: before }): ReviewEvent[] => {
      const document = this.document(file);
      document?.reload();
      if (!document?.onDisk || document.saved.revision === before) return [];
      const isNews = withBookkeeping || this.isRevised(file, before, document.saved);
      return isNews ? [this.revisedEvent(file, document.saved.text)] : [];
    });
  }

  /** Between rounds bookkeeping is no revision, so that it opens none and the verdict stands. */
  isRevised(file: string, since: string | undefined, now: Version): boolean {
    return this.review.roundOpen ? since !== now.revision : !saysTheSame(this, file, since, now);
  }

  /** Notes that the person saved a file over the text `before`. */
  recordEdit(file: string, before: string): void {
    this.recordRevisions();
    const source = this.source(file);
    source?.reload();
    if (!source?.onDisk || source.saved.text === before) return;
    const { blobs } = this.store;
    const edit = { before: blobs.putText(before), after: blobs.putText(source.saved.text) };
    if (!this.isRevised(file, edit.before, source.saved)) return;
    this.journal.append(() => [{ type: 'document-edited', file, ...edit }]);
  }

  revisedEvent(file: string, text: string): ReviewEvent {
    const title = documentTitle(file, text);
    return { type: 'document-revised', file, revision: this.store.blobs.putText(text), title };
  }
}
