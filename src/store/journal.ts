import fs from 'node:fs';
import path from 'node:path';
import { SignoffError, systemCode } from '../core/errors';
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
  /** Whether it holds something that only a later version understands. */
  isNewer = false;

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
      if (!this.write(events)) continue;
      this.refresh();
      this.onAppend(this);
      return events;
    }
  }

  /** For what is stored beside the journal, and would be out of everyone's sight without it. */
  requireStored(): void {
    if (!fs.existsSync(this.folder)) throw this.removed();
  }

  /** Calls back when there may be something to `refresh`. */
  watch(onChange: () => void): Disposable {
    return watchFolder(this.folder, onChange);
  }

  /** False if another writer took the number. */
  private write(events: ReviewEvent[]): boolean {
    const entry = JSON.stringify({ v: JOURNAL_VERSION, at: Date.now(), events });
    try {
      const needsFolder = this.position > 0;
      return createOnce(entryPath(this.folder, this.position + 1), entry, { needsFolder });
    } catch (error) {
      if (systemCode(error) !== 'ENOENT') throw error;
      throw this.removed();
    }
  }

  private removed(): SignoffError {
    return new SignoffError(
      'not-found',
      `Review ${this.review.id} has been removed from the store. Copy what you typed, and start a new review.`,
    );
  }

  private read(number: number): void {
    const file = entryPath(this.folder, number);
    const entry = parseEntry(readEntry(file));
    if (entry.damaged) this.damaged.push(file);
    this.isNewer ||= entry.isNewer;
    applyEntry(this.review, entry);
    this.position = number;
  }
}

/** A bad block is damage. Any other failure may pass, and skipping the entry could undo a verdict. */
function readEntry(file: string): unknown {
  try {
    return readJson(file);
  } catch (error) {
    if (systemCode(error) === 'EIO') return null;
    throw error;
  }
}
