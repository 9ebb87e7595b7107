/* A file's whole lines, from any place and in either direction, with little of it in memory. */
import { bytesIn } from '../../agents/jsonl';

export interface Line {
  start: number;
  /** After its line end. */
  end: number;
  /** Absent if it is too long to hold. */
  text?: string;
}

const CHUNK_BYTES = 64 * 1024;
const LONGEST_LINE_BYTES = 8 * 1024 * 1024;

/** `last` is the chunk that was read last. A line that is not all in it is read again. */
function lineAt(file: string, start: number, end: number, last: [number, Buffer]): Line {
  const [from, chunk] = last;
  if (end - start > LONGEST_LINE_BYTES) return { start, end };
  const isInChunk = start >= from && end <= from + chunk.length;
  const bytes = isInChunk ? chunk.subarray(start - from, end - from) : bytesIn(file, start, end);
  return { start, end, text: bytes.toString() };
}

/** A last line that is still being written is left out. */
export function* linesFrom(file: string, position: number): Generator<Line> {
  for (let [start, from] = [position, position]; ;) {
    const chunk = bytesIn(file, from, from + CHUNK_BYTES);
    if (chunk.length === 0) return;
    for (let at = chunk.indexOf('\n'); at >= 0; at = chunk.indexOf('\n', at + 1)) {
      yield lineAt(file, start, from + at + 1, [from, chunk]);
      start = from + at + 1;
    }
    from += chunk.length;
  }
}

/** Those that end by `position`, the last first. */
export function* linesBefore(file: string, position: number): Generator<Line> {
  let end: number | undefined;
  for (let to = position; to > 0; to -= CHUNK_BYTES) {
    const from = Math.max(0, to - CHUNK_BYTES);
    const chunk = bytesIn(file, from, to);
    for (let at = chunk.lastIndexOf('\n'); at >= 0; at = chunk.subarray(0, at).lastIndexOf('\n')) {
      if (end !== undefined) yield lineAt(file, from + at + 1, end, [from, chunk]);
      end = from + at + 1;
    }
    if (from === 0 && end !== undefined) yield lineAt(file, 0, end, [from, chunk]);
  }
}

export function isLineStart(file: string, position: number): boolean {
  return position === 0 || bytesIn(file, position - 1, position).toString() === '\n';
}
