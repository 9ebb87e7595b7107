import { computed, signal } from '@preact/signals';
import { describeError } from '../../src/core/errors';
import { diffRows, type DiffRow, type RowOptions } from '../../src/core/files/diff-rows';
import { FileDiff } from '../../src/core/files/file-diff';
import { spotOf, type Spot } from '../../src/core/files/spots';
import type { ChangedFileView } from '../../src/core/files/view';
import type { LineRange } from '../../src/core/text/lines';
import { call } from '../state/host';
import { width } from '../state/layout';
import { cardsByFile, fileIndexes, files, isSameList, type CodeCard } from './cards';

/** A diff with more changed lines is most often generated, and is read only when asked for. */
const MOST_UNASKED_LINES = 2000;
/** How many files keep their texts once they are out of sight. */
const MOST_HELD = 200;
const LINES_AROUND_CARD = 2;

export const wantsSplit = signal(true);
export const isSplit = computed(() => wantsSplit.value && width.value !== 'narrow');

/** Whether the list of all comments is shown in place of the files. */
export const showsList = signal(false);

export interface PlacedCard {
  card: CodeCard;
  spot?: Spot;
}

/** Those whose texts are in memory, with the one read longest ago first. */
const held = new Set<FileModel>();

/** What the tab knows of one changed file. It outlasts the file's elements, which come and go. */
export class FileModel {
  /** As last measured, for while it is out of the page. */
  readonly size: { height?: number } = {};
  isInPage = false;

  /** `version` is that of the file when it was read. */
  readonly loaded = signal<{ diff?: FileDiff; version: string; problem?: string } | undefined>(
    undefined,
  );
  readonly wantsLarge = signal(false);
  private readonly foldChoice = signal<{ when: string; isFolded: boolean } | undefined>(undefined);
  /** Lines of the old side, which stays as it is while the agent works. */
  private readonly unfolded = signal<{ revision?: string; ranges: LineRange[] }>({ ranges: [] });
  private reading?: { key: string; done: Promise<void> };
  private lastCards: CodeCard[] = [];

  constructor(readonly file: string) {}

  readonly entry = computed<ChangedFileView | undefined>(
    () => files.value[fileIndexes.value.get(this.file) ?? -1],
  );
  readonly diff = computed(() => (this.entry.value?.lines ? this.loaded.value?.diff : undefined));

  readonly cards = computed(() => {
    const cards = cardsByFile.value.get(this.file) ?? [];
    return isSameList(cards, this.lastCards) ? this.lastCards : (this.lastCards = cards);
  });

  /** Viewing a file folds it, and a change to a viewed file opens it, whatever was chosen before. */
  private readonly foldCause = computed(
    () => `${this.entry.value?.viewed} ${this.entry.value?.version}`,
  );
  readonly isFolded = computed(() =>
    this.foldChoice.value?.when === this.foldCause.value
      ? this.foldChoice.value.isFolded
      : this.entry.value?.viewed === true,
  );

  readonly isHeldBack = computed(() => {
    const { added = 0, removed = 0 } = this.entry.value?.lines ?? {};
    return added + removed > MOST_UNASKED_LINES && !this.wantsLarge.value && !this.diff.value;
  });

  readonly showsDiff = computed(
    () => this.entry.value?.lines !== undefined && !this.isFolded.value && !this.isHeldBack.value,
  );

  /** A file with one side has nothing to put beside it. */
  readonly isSplit = computed(
    () => isSplit.value && !!this.diff.value?.old && !!this.diff.value.new,
  );

  readonly placedCards = computed<PlacedCard[]>(() => {
    const diff = this.showsDiff.value ? this.diff.value : undefined;
    return this.cards.value.map((card) => ({ card, spot: diff && spotOf(diff, card) }));
  });

  readonly rows = computed(() => this.rowsAs({ isSplit: this.isSplit.value }));
  /** The order in which the keyboard goes through the lines, however they are shown. */
  readonly unifiedRows = computed(() =>
    this.isSplit.value ? this.rowsAs({ isSplit: false }) : this.rows.value,
  );

  setFolded(isFolded: boolean): void {
    this.foldChoice.value = { when: this.foldCause.value, isFolded };
  }

  unfold(oldLines: LineRange): void {
    const revision = this.diff.value?.old?.revision;
    this.unfolded.value = { revision, ranges: [...this.unfoldedRanges(), oldLines] };
  }

  /** Reads the texts, unless they are read as they are now. The earlier ones stay until then. */
  read({ again = false } = {}): Promise<void> {
    const entry = this.entry.peek();
    if (!entry || !this.showsDiff.peek()) return Promise.resolve();
    const { textsKey: key, version } = entry;
    if (this.reading?.key === key && !again) return this.reading.done;
    const finish = (result: { diff?: FileDiff; problem?: string }): void => {
      if (this.reading?.done === done) this.loaded.value = { ...result, version };
    };
    const done: Promise<void> = call('readChange', { file: this.file }).then(
      (texts) => finish({ diff: new FileDiff(texts) }),
      (error: unknown) => finish({ problem: describeError(error) }),
    );
    this.reading = { key, done };
    this.hold();
    return done;
  }

  private hold(): void {
    held.delete(this);
    for (const model of held) {
      if (held.size < MOST_HELD) break;
      if (model.isInPage) continue;
      held.delete(model);
      model.loaded.value = model.reading = undefined;
    }
    held.add(this);
  }

  private unfoldedRanges(): LineRange[] {
    const { revision, ranges } = this.unfolded.value;
    return revision === this.diff.value?.old?.revision ? ranges : [];
  }

  private rowsAs(form: Pick<RowOptions, 'isSplit'>): DiffRow[] {
    const diff = this.diff.value;
    if (!diff || !this.showsDiff.value) return [];
    const commented = this.placedCards.value
      .flatMap(({ spot }) => spot ?? [])
      .map(({ side, startLine, endLine }) => ({
        side,
        startLine: startLine - LINES_AROUND_CARD,
        endLine: endLine + LINES_AROUND_CARD,
      }));
    const opened = this.unfoldedRanges().map((range) => ({ ...range, side: 'old' as const }));
    return diffRows(diff.hunks, diff.new?.texts.length ?? 0, {
      ...form,
      kept: [...commented, ...opened],
    });
  }
}

const models = new Map<string, FileModel>();

export function modelOf(file: string): FileModel {
  const model = models.get(file) ?? new FileModel(file);
  models.set(file, model);
  return model;
}
