import path from 'node:path';
import * as z from 'zod/mini';
import { readJson, replaceFile } from './files';

const writtenSchema = z.object({
  /** One for each comment line that Signoff has ever written into the review's files. */
  keys: z.array(z.string()),
  /** The words that each thread has been written as. An undo can bring back any of them. */
  lines: z.array(z.object({ thread: z.string(), text: z.string() })),
});

export type WrittenComments = z.infer<typeof writtenSchema>;

export function readWrittenComments(home: string, review: string): WrittenComments {
  return writtenSchema.safeParse(readJson(pathOf(home, review))).data ?? { keys: [], lines: [] };
}

export function addWrittenComments(home: string, review: string, added: WrittenComments): void {
  const { keys, lines } = readWrittenComments(home, review);
  const all: WrittenComments = {
    keys: [...new Set([...keys, ...added.keys])],
    lines: [...lines, ...added.lines],
  };
  replaceFile(pathOf(home, review), JSON.stringify(all), { durable: true });
}

function pathOf(home: string, review: string): string {
  return path.join(home, 'reviews', review, 'planc.json');
}
