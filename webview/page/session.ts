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
import { clearedEntries, entryOf, fieldsIn, idOf, proposalEntries, typedIn } from './proposals';

const STORAGE_WRITE_MS = 300;
const MAX_ITEMS = 500;

export interface Loaded {
  revision: string;
  html: string;
  source: string;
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
  /**
   * By field: its latest text in the answer. Once that is submitted or sent, going back to what the
   * page began with is a change too.
   */
  private readonly told = new Map<string, string>();
  private proposals = 0;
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
    const page = { storage: this.storage, typed: typedIn(this.items), scrollY: this.scrollY };
    this.noteTold(page.typed);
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
    else if (message.type === 'cleared') this.change(clearedEntries(this.items, message.field));
    else if (message.type === 'proposal' && this.link.isInUse) this.accept(message);
    else if (message.type === 'proposal') this.offered.value = message;
  }

  accept(proposal: From<'proposal'>): void {
    this.offered.value = undefined;
    this.hasUnrecorded.value = false;
    const [stamp, round] = [`${Date.now()}.${++this.proposals}`, review.value.nextRound];
    if (!this.change(proposalEntries(this.items, proposal, { stamp, round }))) return;
    this.noteTold(proposal.covers);
    announcement.value = 'The page has proposed an answer. It goes with your verdict.';
  }

  discard(item: PageItem): void {
    for (const id of [item.id, ...fieldsIn(item).map(idOf)]) this.told.delete(id);
    this.change([[item.id, null]]);
    this.offerUndo(item);
  }

  private offerUndo(item: PageItem, text = 'Taken out of the feedback.'): void {
    const undo = (): void => {
      this.change([[item.id, entryOf(item)]]);
      this.noteTold(fieldsIn(item));
    };
    showToast({ text, undo });
  }

  private noteTold(fields: Typed[]): void {
    for (const field of fields) this.told.set(idOf(field), field.text);
  }

  private record({ source, selector, serial, about, change, isTakenBack }: From<'typed'>): void {
    if (!this.wasUsed) return;
    if (!change) return void (this.hasUnrecorded.value = true);
    const id = itemId(source, selector, serial);
    const item = this.items.find((known) => known.id === id);
    const { text, shown: note } = change;
    const was = item?.was ?? this.told.get(id) ?? change.was;
    const entry = text === was ? null : { text, was, about, note, number: review.value.nextRound };
    if (!this.change([[id, entry]], { isBatched: true })) return;
    this.told.set(id, text);
    if (isTakenBack && item) this.offerUndo(item, 'What you took back in the page is not sent.');
  }

  /** Says whether the answer had room. */
  private change(entries: AnswerChange['entries'], options?: { isBatched: boolean }): boolean {
    if (entries.length === 0) return true;
    try {
      for (const [, entry] of entries)
        checkSize(
          "page's answer",
          'What the page handed over',
          (entry?.text?.length ?? 0) + (entry?.was?.length ?? 0),
        );
      if (this.items.length >= MAX_ITEMS && entries.some(([, entry]) => entry))
        throw new Error(
          `The page's answer has reached the limit of ${MAX_ITEMS} parts. Take some out, or send it.`,
        );
    } catch (error) {
      showToast({ text: describeError(error), isError: true });
      return false;
    }
    setEntries({ key: pageKey(this.file), file: this.file }, entries, options);
    return true;
  }

  private keepStorage(items: Record<string, string>): void {
    this.storage = items;
    this.storageTimer ??= setTimeout(() => {
      this.storageTimer = undefined;
      attempt(call('keepStorage', { file: this.file, items: this.storage ?? {} }));
    }, STORAGE_WRITE_MS);
  }
}
