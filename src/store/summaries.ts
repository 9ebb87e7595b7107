import fs from 'node:fs';
import path from 'node:path';
import * as z from 'zod/mini';
import { summarise, summarySchema, type Summary } from '../core/summary';
import { makeFolder, readJson, replaceFile, unlessMissing } from './files';
import { entryPath, type Journal } from './journal';
import { watchFolder, type Disposable } from './watch';

const cachedSchema = z.object({ position: z.int(), summary: summarySchema });

/**
 * A cache that lets reviews be listed without folding them. As every writer updates it, its folder
 * is also the one place to watch for a change in any review.
 */
export class Summaries {
  constructor(private readonly folder: string) {}

  /** `undefined` unless it is up to date with the journal in `eventsFolder`. */
  read(id: string, eventsFolder: string): Summary | undefined {
    const cached = cachedSchema.safeParse(readJson(this.pathOf(id))).data;
    const has = (number: number): boolean => fs.existsSync(entryPath(eventsFolder, number));
    return cached && has(cached.position) && !has(cached.position + 1) ? cached.summary : undefined;
  }

  write({ review, position }: Journal): Summary {
    const summary = summarise(review);
    try {
      replaceFile(this.pathOf(review.id), JSON.stringify({ position, summary }));
    } catch {
      // The events are safe, and the next reader folds them.
    }
    return summary;
  }

  /** Tells the watchers of a change that is not in the journal. */
  touch(id: string): void {
    unlessMissing(() => fs.utimesSync(this.pathOf(id), new Date(), new Date()));
  }

  remove(id: string): void {
    fs.rmSync(this.pathOf(id), { force: true });
  }

  /** Calls back with the id of a review that changed, or with none if any may have. */
  watch(onChange: (id?: string) => void): Disposable {
    makeFolder(this.folder);
    const changedAt = (): number | undefined =>
      unlessMissing(() => fs.statSync(this.folder))?.mtimeMs;
    let seen = changedAt();
    return watchFolder(this.folder, (name) => {
      const [before, now] = [seen, changedAt()];
      seen = now;
      if (name?.endsWith('.json')) onChange(path.basename(name, '.json'));
      else if (now !== before) onChange();
    });
  }

  private pathOf(id: string): string {
    return path.join(this.folder, `${id}.json`);
  }
}
