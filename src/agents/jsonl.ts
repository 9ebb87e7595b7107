import fs from 'node:fs';
import { asString, isRecord } from '../core/json';

export type JsonRecord = Record<string, unknown>;

const FIRST_TAIL_BYTES = 64 * 1024;
/** Room for the largest plan, escaped. */
const MOST_TAIL_BYTES = 32 * 1024 * 1024;

/** Nothing if the file cannot be read: a transcript is a help, and never needed. */
export function bytesIn(file: string, start: number, end: number): Buffer {
  try {
    const bytes = Buffer.alloc(Math.max(0, end - start));
    const descriptor = fs.openSync(file, 'r');
    try {
      return bytes.subarray(0, fs.readSync(descriptor, bytes, 0, bytes.length, start));
    } finally {
      fs.closeSync(descriptor);
    }
  } catch {
    return Buffer.alloc(0);
  }
}

export function sizeOf(file: string): number {
  try {
    return fs.statSync(file).size;
  } catch {
    return 0;
  }
}

/** An empty record for a line that is cut short, or anything else that is not an object. */
export function recordOf(line: string): JsonRecord {
  try {
    return asRecord(JSON.parse(line));
  } catch {
    return {};
  }
}

export function asRecord(value: unknown): JsonRecord {
  return isRecord(value) ? value : {};
}

export function recordsOf(list: unknown): JsonRecord[] {
  return Array.isArray(list) ? list.filter(isRecord) : [];
}

/** The records that hold one of `words`, the last first. Only as much is read as is asked for. */
export function* recordsFromEnd(file: string, words: string[]): Generator<JsonRecord> {
  let end = sizeOf(file);
  for (let length = FIRST_TAIL_BYTES; end > 0 && length <= MOST_TAIL_BYTES; length *= 2) {
    const start = Math.max(0, end - length);
    const bytes = bytesIn(file, start, end);
    const cut = start === 0 ? 0 : bytes.indexOf('\n');
    if (cut < 0) continue;
    // Only the lines that are wanted are decoded, as a hook does this at the end of each turn.
    for (let rest = bytes.subarray(cut); ;) {
      const found = Math.max(...words.map((word) => rest.lastIndexOf(word)));
      if (found < 0) break;
      const [from, to] = [rest.lastIndexOf('\n', found) + 1, rest.indexOf('\n', found)];
      yield recordOf(rest.toString('utf8', from, to < 0 ? rest.length : to));
      rest = rest.subarray(0, from);
    }
    end = start + cut;
  }
}

/** Returns a check for whether such a record has been added since now. */
export function watchFor(file: string, isIt: (record: JsonRecord) => boolean): () => boolean {
  let position = sizeOf(file);
  let isFound = false;
  return () => {
    const added = bytesIn(file, position, sizeOf(file));
    const whole = added.subarray(0, added.lastIndexOf('\n') + 1);
    position += whole.length;
    return (isFound ||= whole.toString().split('\n').map(recordOf).some(isIt));
  };
}

/** When a record was written, in milliseconds since the epoch. `NaN` if it does not say. */
export function timeOf(timestamp: unknown): number {
  return Date.parse(asString(timestamp) ?? '');
}

/** The words of a message's content: a string, or a list of parts. */
export function textIn(content: unknown): string {
  const parts = recordsOf(content).filter(({ type }) => type === 'text');
  return typeof content === 'string' ? content : parts.map(({ text }) => asString(text)).join('\n');
}

/** The same for parts that do not say their type, or say it in another way. */
export function textOfParts(content: unknown): string {
  const texts = recordsOf(content).map(({ text }) => asString(text) ?? '');
  return asString(content) ?? texts.join('');
}

/** Gives `take` each whole line from `reading.position` on, and moves that past it. */
export async function readLinesOn(
  file: string,
  reading: { position: number },
  take: (line: Buffer) => void,
): Promise<void> {
  let pending: Buffer[] = [];
  const chunks = fs.createReadStream(file, { start: reading.position, highWaterMark: 1 << 20 });
  for await (const chunk of chunks as AsyncIterable<Buffer>) {
    let start = 0;
    for (let end = chunk.indexOf('\n'); end >= 0; end = chunk.indexOf('\n', (start = end + 1))) {
      const line = Buffer.concat([...pending, chunk.subarray(start, end)]);
      pending = [];
      reading.position += line.length + 1;
      take(line);
    }
    pending.push(chunk.subarray(start));
  }
}
