import path from 'node:path';
import * as z from 'zod/mini';
import { readJson, replaceFile } from './files';

const writtenSchema = z.object({
  /** One for each comment line that Signoff has ever written into the review's files. */
  keys: z.array(z.string()),
  /** The words that each thread was last written as. */
  threads: z.record(z.string(), z.string()),
});

export type WrittenComments = z.infer<typeof writtenSchema>;

export function readWrittenComments(home: string, review: string): WrittenComments {
  return writtenSchema.safeParse(readJson(pathOf(home, review))).data ?? { keys: [], threads: {} };
}

export function addWrittenComments(home: string, review: string, added: WrittenComments): void {
  const { keys, threads } = readWrittenComments(home, review);
  const all: WrittenComments = {
    keys: [...new Set([...keys, ...added.keys])],
    threads: { ...threads, ...added.threads },
  };
  replaceFile(pathOf(home, review), JSON.stringify(all), { durable: true });
}

function pathOf(home: string, review: string): string {
  return path.join(home, 'reviews', review, 'planc.json');
}
