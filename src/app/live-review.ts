import { SignoffError } from '../core/errors';
import type { ReviewEvent } from '../core/events';
import { documentTitle } from '../core/markdown/title';
import type { Anchor, Decision, Review, Thread } from '../core/model';
import type { Located } from '../core/progress';
import type { Placed } from '../core/view';
import type { Journal } from '../store/journal';
import type { Store } from '../store/store';
import { LiveDocument, type Version } from './live-document';
import { Placer } from './placer';

/** How many of the texts last shown can still be commented on, while a page catches up. */
const RECENT_TEXTS = 16;

/** A thread, or a draft of one. */
type Anchored = Partial<Pick<Thread, 'file' | 'anchor' | 'anchoredAfter'>>;

/** A review's journal together with its documents as they are now. Every use case works on one. */
export class LiveReview {
  private readonly open = new Map<string, { document: LiveDocument; placer: Placer }>();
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

  get documents(): LiveDocument[] {
    return this.review.documents.flatMap(({ file }) => this.document(file) ?? []);
  }

  document(file: string): LiveDocument | undefined {
    const subject = this.review.documents.find((known) => known.file === file);
    if (subject && !this.open.has(file)) {
      const textOf = (revision: string): string | undefined => this.textOf(revision);
      const document = new LiveDocument(
        file,
        this.review.root,
        () => textOf(subject.revision) ?? '',
      );
      this.open.set(file, { document, placer: new Placer(textOf) });
    }
    return this.open.get(file)?.document;
  }

  place({ file = '', anchor, anchoredAfter }: Anchored): Placed {
    const document = anchor && this.document(file);
    if (!anchor || !document) return {};
    const between = this.revisionsOf(file, anchoredAfter ?? Infinity, Infinity);
    return this.open.get(file)?.placer.place(anchor, between, document.current) ?? {};
  }

  /** A thread's text as a verdict saw it or, if it was gone by then, as it last was. */
  passageAt(
    { file = '', anchor, anchoredAfter }: Thread,
    { round }: Decision,
  ): Located | undefined {
    const placer = this.document(file) && this.open.get(file)?.placer;
    if (!anchor || !placer) return undefined;
    const found = placer.follow(anchor, this.revisionsOf(file, anchoredAfter, round));
    const text = placer.textOf(found.revision);
    return text === undefined ? undefined : { ...found, text };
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
    const changes = [
      this.journal.refresh(),
      ...this.documents.map((document) => document.reload()),
    ];
    return changes.includes(true);
  }

  /** Writes the files' present texts to the journal, where they differ from the last ones there. */
  recordRevisions(): void {
    this.journal.append((review) =>
      review.documents.flatMap(({ file, revision: before }): ReviewEvent[] => {
        const document = this.document(file);
        document?.reload();
        if (!document?.onDisk || document.saved.revision === before) return [];
        return [this.revisedEvent(file, document.saved.text)];
      }),
    );
  }

  /** Notes that the person saved a file over the text `before`. */
  recordEdit(file: string, before: string): void {
    this.recordRevisions();
    const after = this.document(file)?.saved;
    if (!after || after.text === before) return;
    const edit = { before: this.store.blobs.putText(before), after: after.revision };
    this.journal.append(() => [{ type: 'document-edited', file, ...edit }]);
  }

  revisedEvent(file: string, text: string): ReviewEvent {
    const title = documentTitle(file, text);
    return { type: 'document-revised', file, revision: this.store.blobs.putText(text), title };
  }
}
