import { signal } from '@preact/signals';
import type { AnswerChange } from '../../src/core/answers';
import { describeError } from '../../src/core/errors';
import { checkSize } from '../../src/core/limits';
import { itemsOf, pageKey, type PageItem } from '../../src/core/pages/answers';
import { itemId } from '../../src/core/pages/item-id';
import { FrameLink } from '../sandbox/frame';
import type { From, FromFrame, Theme, Typed } from '../sandbox/messages';
import { frameSource } from '../sandbox/source';
import { answerOf, setEntries } from '../state/answers';
import { call } from '../state/host';
import { announcement, attempt, showToast } from '../state/notices';
import { review } from '../state/review';

const STORAGE_WRITE_MS = 300;
const MOST_ITEMS = 500;

export interface Loaded {
  revision: string;
  html: string;
  source: string;
}

function typedIn(items: PageItem[]): Typed[] {
  return items.flatMap(({ id, source, name, about, text, was = '' }) =>
    source === 'field' || source === 'edit'
      ? [{ source, selector: name, serial: id.slice(id.lastIndexOf('\n') + 1), about, text, was }]
      : [],
  );
}

/** One agent's page: what is loaded in its frame, and what the person has done there. */
export class PageSession {
  readonly link = new FrameLink();
  readonly loaded = signal<Loaded | undefined>(undefined);
  /** How many documents have finished loading in the frame. It is 0 while one is on its way. */
  readonly loads = signal(0);
  /** What a script proposed when the person was not in the page. It counts only once they take it. */
  readonly offered = signal<From<'proposal'> | undefined>(undefined);
  /** Something was typed that is in no answer, such as a password. */
  private readonly hasUnrecorded = signal(false);
  /** Fields that a proposal holds, for putting back while that is unsent. */
  private covered: Typed[] = [];
  private storage?: Record<string, string>;
  private storageTimer?: number;
  private scrollY = 0;
  private wasUsed = false;
  private reloads = 0;

  constructor(readonly file: string) {}

  /** What the next verdict takes along. */
  get items(): PageItem[] {
    return itemsOf(answerOf(pageKey(this.file)));
  }

  /** Whether loading the page again could disturb something that the person is writing. */
  get isDirty(): boolean {
    return this.hasUnrecorded.value || this.items.some(({ source }) => source !== 'kept');
  }

  async load(revision: string, html: string, theme: Theme): Promise<void> {
    this.storage ??= await call('readStorage', { file: this.file });
    const page = {
      storage: this.storage,
      typed: [...(this.isDirty ? this.covered : []), ...typedIn(this.items)],
      scrollY: this.scrollY,
    };
    // The count makes the same page load again.
    const source = `${frameSource(html, { theme, page })}<!--${++this.reloads}-->`;
    this.hasUnrecorded.value = false;
    this.loads.value = 0;
    this.loaded.value = { revision, html, source };
  }

  hear(message: FromFrame): void {
    this.wasUsed ||= this.link.isInUse;
    if (message.type === 'loaded') this.loads.value++;
    else if (message.type === 'scrolled') this.scrollY = message.y;
    else if (message.type === 'storage') this.keepStorage(message.items);
    else if (message.type === 'typed') this.record(message);
    else if (message.type === 'proposal' && this.link.isInUse) this.accept(message);
    else if (message.type === 'proposal') this.offered.value = message;
  }

  accept({ source, name, serial, about, text, covers }: From<'proposal'>): void {
    this.offered.value = undefined;
    this.hasUnrecorded.value = false;
    const covered = this.items.filter(
      (item) => (item.source === 'field' || item.source === 'form') && covers.includes(item.id),
    );
    this.covered = [
      ...(this.items.some(({ source: each }) => each !== 'field') ? this.covered : []),
      ...typedIn(covered),
    ];
    // With its round, the same answer is news again in the next one.
    const entry = { text, about, number: review.value.nextRound };
    this.change([
      ...covered.map(({ id }): [string, null] => [id, null]),
      [itemId(source, name, serial), entry],
    ]);
    announcement.value = 'The page has proposed an answer. It goes with your verdict.';
  }

  discard({ id, text, about, was, number }: PageItem): void {
    const entry = { text, about, was, number };
    this.change([[id, null]]);
    showToast({ text: 'Taken out of the feedback.', undo: () => this.change([[id, entry]]) });
  }

  private record({ source, selector, serial, about, change }: From<'typed'>): void {
    if (!this.wasUsed) return;
    if (!change) return void (this.hasUnrecorded.value = true);
    const entry =
      change.text === change.was ? null : { ...change, about, number: review.value.nextRound };
    this.change([[itemId(source, selector, serial), entry]], { isBatched: true });
  }

  private change(entries: AnswerChange['entries'], options?: { isBatched: boolean }): void {
    try {
      for (const [, entry] of entries)
        checkSize(
          "page's answer",
          'What the page handed over',
          (entry?.text?.length ?? 0) + (entry?.was?.length ?? 0),
        );
      if (this.items.length >= MOST_ITEMS && entries.some(([, entry]) => entry))
        throw new Error(
          `The page's answer has reached the limit of ${MOST_ITEMS} parts. Take some out, or send it.`,
        );
    } catch (error) {
      return showToast({ text: describeError(error), isError: true });
    }
    setEntries({ key: pageKey(this.file), file: this.file }, entries, options);
  }

  private keepStorage(items: Record<string, string>): void {
    this.storage = items;
    this.storageTimer ??= setTimeout(() => {
      this.storageTimer = undefined;
      attempt(call('keepStorage', { file: this.file, items: this.storage ?? {} }));
    }, STORAGE_WRITE_MS);
  }
}
