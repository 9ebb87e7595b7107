import fs from 'node:fs/promises';
import path from 'node:path';
import { matchesFile, mayMatchBelow } from '../../core/library/glob';
import type { Plan } from '../../core/library/query';
import { isMarkdownPath } from '../../core/markdown/title';
import { composed } from '../../workspace/names';
import { readPlan, statPlan } from './read-plan';
import { namesBelow, type Source } from './sources';

/** A glob that takes in a whole disk stops here. */
export const MAX_FOLDERS = 20_000;
export const MAX_PLANS = 50_000;
const PARALLEL_READS = 16;

/** The plans in some sources. A file is read again only when it has changed. */
export class PlanIndex {
  /** Whether a limit kept some plans out. */
  isCutShort = false;
  private sources: readonly Source[] = [];
  private readonly entries = new Map<string, { stamp: string; plan: Plan }>();
  private readonly folders = new Set<string>();
  private lastJob: Promise<unknown> = Promise.resolve();

  get plans(): Plan[] {
    return Array.from(this.entries.values(), ({ plan }) => plan);
  }

  plan(file: string): Plan | undefined {
    return this.entries.get(file)?.plan;
  }

  /** Looks through all of the sources, which replace the earlier ones. */
  scan(sources: readonly Source[]): Promise<boolean> {
    return this.inTurn(async () => {
      this.sources = sources;
      this.isCutShort = false;
      this.folders.clear();
      const files = new Set(this.entries.keys());
      await this.collect([...new Set(sources.map(({ root }) => root))], files);
      return this.readAll(files);
    });
  }

  /** Whether a change at this path could matter. It asks nothing of the disk. */
  concerns(target: string): boolean {
    return this.sourceOf(target) !== undefined || this.mayHoldPlans(target);
  }

  /** Catches up with files or folders that were made, changed or removed. Says if a plan was. */
  update(changed: readonly string[]): Promise<boolean> {
    const targets = changed.map((target) => composed(target));
    return this.inTurn(async () => {
      const files = new Set(targets);
      const known = targets.filter((target) => this.folders.has(target));
      for (const prefix of known.map((folder) => folder + path.sep)) {
        for (const file of this.entries.keys()) if (file.startsWith(prefix)) files.add(file);
      }
      await this.collect(
        targets.filter((target) => this.mayHoldPlans(target)),
        files,
      );
      return this.readAll(files);
    });
  }

  /** One job at a time, or a slow read could overwrite a later one. */
  private inTurn<T>(job: () => Promise<T>): Promise<T> {
    const result = this.lastJob.then(job, job);
    this.lastJob = result;
    return result;
  }

  /** Adds the files that match, in these folders and below. Links to folders are not followed. */
  private async collect(start: string[], files: Set<string>): Promise<void> {
    const seen = new Set(start);
    for (let level = start; level.length > 0;) {
      const next: string[] = [];
      await inParallel(level, async (folder) => {
        const children = await fs.readdir(folder, { withFileTypes: true }).catch(() => undefined);
        if (children) this.folders.add(folder);
        for (const child of children ?? []) {
          const inner = path.join(folder, composed(child.name));
          if (!child.isDirectory()) {
            if (this.sourceOf(inner)) files.add(inner);
          } else if (!seen.has(inner) && this.mayHoldPlans(inner)) {
            if (seen.add(inner).size <= MAX_FOLDERS) next.push(inner);
            else this.isCutShort = true;
          }
        }
      });
      level = next;
    }
  }

  private async readAll(files: Set<string>): Promise<boolean> {
    let changed = false;
    await inParallel([...files], async (file) => {
      if (await this.read(file)) changed = true;
    });
    return changed;
  }

  private async read(file: string): Promise<boolean> {
    const source = this.sourceOf(file);
    const stats = source && (await statPlan(file));
    if (!stats) return this.entries.delete(file);
    const stamp = [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs, source.agent].join();
    const known = this.entries.get(file);
    if (known?.stamp === stamp) return false;
    if (!known && this.entries.size >= MAX_PLANS) this.isCutShort = true;
    else this.entries.set(file, { stamp, plan: await readPlan(file, stats, source.agent) });
    return true;
  }

  private sourceOf(file: string): Source | undefined {
    return isMarkdownPath(file) ? this.findSource(file, matchesFile) : undefined;
  }

  private mayHoldPlans(folder: string): boolean {
    return this.findSource(folder, mayMatchBelow) !== undefined;
  }

  private findSource(target: string, matches: typeof matchesFile): Source | undefined {
    return this.sources.find((source) => {
      const names = namesBelow(source, target);
      return names !== undefined && matches(source.segments, names);
    });
  }
}

/** A few at a time: thousands of open files would pass the system's limit. */
async function inParallel<T>(items: T[], run: (item: T) => Promise<void>): Promise<void> {
  const remaining = items.values();
  const work = async (): Promise<void> => {
    for (const item of remaining) await run(item);
  };
  await Promise.all(Array.from({ length: PARALLEL_READS }, work));
}
