import path from 'node:path';
import * as z from 'zod/mini';
import { hashOf } from './blobs';
import { listNames, readJson, replaceFile } from './files';

const foundSchema = z.object({ path: z.string(), score: z.number(), reason: z.string() });

const searchSchema = z.object({
  root: z.string(),
  task: z.string(),
  at: z.number(),
  /** The model and the exclusions. Stages are reused only with the same. */
  way: z.string(),
  /** What each finished stage gave. */
  roots: z.optional(z.array(z.string())),
  candidates: z.optional(z.array(foundSchema)),
  literals: z.optional(z.array(z.string())),
  judged: z.optional(z.array(foundSchema)),
  isFinished: z.optional(z.boolean()),
  /** From the last search that finished. */
  files: z.optional(z.array(foundSchema)),
});

const choicesSchema = z.array(z.tuple([z.string(), z.boolean()]));

export type Search = z.infer<typeof searchSchema>;

/** The same for the same words in the same folder, however they are spaced. */
export function taskKey(root: string, task: string): string {
  return hashOf(JSON.stringify([root, task.normalize('NFC').trim().replace(/\s+/g, ' ')]));
}

/** The search for each task's files, and the files that the person ticked in or out. */
export class Searches {
  private readonly folder: string;

  constructor(home: string) {
    this.folder = path.join(home, 'searches');
  }

  get(root: string, task: string): Search | undefined {
    return this.read(taskKey(root, task));
  }

  /** The newest first. */
  list(root: string): Search[] {
    return listNames(this.folder)
      .flatMap((key) => this.read(key) ?? [])
      .filter((search) => search.root === root)
      .sort((a, b) => b.at - a.at);
  }

  put(search: Search): void {
    replaceFile(this.pathOf(taskKey(search.root, search.task), 'search'), JSON.stringify(search));
  }

  choices(root: string, task: string): Map<string, boolean> {
    return new Map(
      choicesSchema.safeParse(readJson(this.pathOf(taskKey(root, task), 'choices'))).data,
    );
  }

  choose(root: string, task: string, changes: [path: string, isTicked: boolean][]): void {
    const all = new Map([...this.choices(root, task), ...changes]);
    replaceFile(this.pathOf(taskKey(root, task), 'choices'), JSON.stringify([...all]), {
      durable: true,
    });
  }

  /** The patterns that the person left out for this task alone. */
  exclusions(root: string, task: string): string[] {
    return (
      z.array(z.string()).safeParse(readJson(this.pathOf(taskKey(root, task), 'exclusions')))
        .data ?? []
    );
  }

  exclude(root: string, task: string, patterns: string[]): void {
    replaceFile(this.pathOf(taskKey(root, task), 'exclusions'), JSON.stringify(patterns), {
      durable: true,
    });
  }

  private read(key: string): Search | undefined {
    return searchSchema.safeParse(readJson(this.pathOf(key, 'search'))).data;
  }

  private pathOf(key: string, name: string): string {
    return path.join(this.folder, key, `${name}.json`);
  }
}
