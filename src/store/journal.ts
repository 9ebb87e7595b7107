import fs from 'node:fs';
import path from 'node:path';
import { JOURNAL_VERSION, parseEntry, type ReviewEvent } from '../core/events';
import { applyEntry, emptyReview } from '../core/fold';
import type { Review } from '../core/model';
import { createOnce, listNames, readJson } from './files';
import { watchFolder, type Disposable } from './watch';

export function entryPath(folder: string, number: number): string {
  return path.join(folder, `${String(number).padStart(8, '0')}.json`);
}

/**
 * One review's events: a folder of numbered entries, each a file that is created once and never
 * changed. Taking the next number is the only way to write, which orders all writers.
 */
export class Journal {
  readonly review: Review;
  /** The files of entries that could not be read whole. */
  readonly damaged: string[] = [];
  /** The number of the last entry folded into `review`. */
  position = 0;

  constructor(
    id: string,
    private readonly folder: string,
    private readonly onAppend: (journal: Journal) => void,
  ) {
    this.review = emptyReview(id);
    const numbers = listNames(folder, '.json').map(Number).filter(Number.isInteger);
    for (const number of numbers.sort((a, b) => a - b)) {
      // A listing can miss entries that are written while it is made.
      if (number > this.position + 1) this.refresh();
      if (number > this.position + 1) this.damaged.push(entryPath(folder, this.position + 1));
      if (number > this.position) this.read(number);
    }
  }

  /** Folds in what others have written, and says whether there was anything. */
  refresh(): boolean {
    const before = this.position;
    while (fs.existsSync(entryPath(this.folder, this.position + 1))) this.read(this.position + 1);
    return this.position > before;
  }

  /**
   * Appends the events that `decide` makes of the current state, all or none, and returns once they
   * are on disk. If another writer gets in between, `decide` is asked again.
   */
  append(decide: (review: Review) => ReviewEvent[]): ReviewEvent[] {
    for (;;) {
      this.refresh();
      const events = decide(this.review);
      if (events.length === 0) return events;
      const entry = { v: JOURNAL_VERSION, at: Date.now(), events };
      if (!createOnce(entryPath(this.folder, this.position + 1), JSON.stringify(entry))) continue;
      this.refresh();
      this.onAppend(this);
      return events;
    }
  }

  /** Calls back when there may be something to `refresh`. */
  watch(onChange: () => void): Disposable {
    return watchFolder(this.folder, onChange);
  }

  private read(number: number): void {
    const file = entryPath(this.folder, number);
    const entry = parseEntry(readJson(file));
    if (entry.damaged) this.damaged.push(file);
    applyEntry(this.review, entry);
    this.position = number;
  }
}
