import type { ConversationFormat, Origin } from '../../agents/conversation';
import { recordOf, sizeOf } from '../../agents/jsonl';
import type { Entry, Piece } from '../../core/sessions/model';
import { oneLine, truncated } from '../../core/text/words';
import { isLineStart, linesBefore, linesFrom, type Line } from './lines';

export interface Transcript {
  file: string;
  format: ConversationFormat;
}

export interface Head extends Origin {
  title?: string;
}

/** A piece ends at whichever of these it reaches first. */
const PIECE = { entries: 80, characters: 300_000, bytes: 4 * 1024 * 1024 };
const HEAD_BYTES = 4 * 1024 * 1024;
const TAIL_BYTES = 512 * 1024;
const LONGEST_MESSAGE = 100_000;
const LONGEST_TOOL_TEXT = 8000;
const LONGEST_LABEL = 200;

export function entriesOf({ format }: Transcript, { start, text }: Line): Entry[] {
  if (text === undefined)
    return [{ id: String(start), kind: 'notice', text: 'A record here is too large to show.' }];
  const record = recordOf(text);
  const at = new Date(record.timestamp as string | number).getTime() || undefined;
  return format
    .entriesIn(record)
    .map((told, index) => ({ ...told, id: told.id ?? `${start}.${index}`, at }));
}

function label(text: string): string {
  return truncated(oneLine(text.slice(0, 4 * LONGEST_LABEL)), LONGEST_LABEL);
}

function shortened(entry: Entry): Entry {
  const { kind, text, subject, tool } = entry;
  const most = kind === 'tool' || kind === 'result' ? LONGEST_TOOL_TEXT : LONGEST_MESSAGE;
  return {
    ...entry,
    text: truncated(text, most),
    omitted: text.length > most ? text.length - most : undefined,
    subject: subject && label(subject),
    tool: tool && label(tool),
  };
}

/** Takes from `lines` until a piece is full. `isWhole` if they ran out first. */
function gather(
  transcript: Transcript,
  lines: Iterable<Line>,
  position: number,
): Omit<Piece, 'isLast'> & { isWhole: boolean } {
  const taken: (Omit<Line, 'text'> & { entries: Entry[] })[] = [];
  let [count, characters, bytes, isWhole] = [0, 0, 0, true];
  for (const line of lines) {
    isWhole = count < PIECE.entries && characters < PIECE.characters && bytes < PIECE.bytes;
    if (!isWhole) break;
    const entries = entriesOf(transcript, line).map(shortened);
    taken.push({ start: line.start, end: line.end, entries });
    count += entries.length;
    characters += entries.reduce((sum, { text }) => sum + text.length, 0);
    bytes += line.end - line.start;
  }
  taken.sort((a, b) => a.start - b.start);
  return {
    entries: taken.flatMap(({ entries }) => entries),
    start: taken[0]?.start ?? position,
    end: taken.at(-1)?.end ?? position,
    isWhole,
  };
}

/** The piece that ends at `before`, or begins at `from`, or else the last. */
export function readPiece(
  transcript: Transcript,
  { before, from }: { before?: number; from?: number },
): Piece {
  const { file } = transcript;
  const position = before ?? from;
  if (position === undefined || !isLineStart(file, position)) {
    const { entries, start, end } = gather(transcript, linesBefore(file, sizeOf(file)), 0);
    return { entries, start, end, isLast: true, isFresh: true };
  }
  const lines = before === undefined ? linesFrom(file, position) : linesBefore(file, position);
  const { isWhole, ...piece } = gather(transcript, lines, position);
  return { ...piece, isLast: before === undefined && isWhole };
}

export function lastEntry(transcript: Transcript): Entry | undefined {
  const size = sizeOf(transcript.file);
  for (const line of linesBefore(transcript.file, size)) {
    const last = entriesOf(transcript, line).at(-1);
    if (last || size - line.start > TAIL_BYTES) return last;
  }
  return undefined;
}

/** Whose it is, and its first prompt. A command such as `/clear` counts only if it got an answer. */
export function readHead(transcript: Transcript): Head {
  const { file, format } = transcript;
  let origin: Origin = {};
  let command: string | undefined;
  for (const line of linesFrom(file, 0)) {
    if (origin.cwd === undefined) origin = format.originIn(recordOf(line.text ?? ''), file);
    for (const { kind, text } of entriesOf(transcript, line)) {
      if (kind === 'prompt' && !text.startsWith('/')) return { ...origin, title: label(text) };
      if (kind === 'prompt') command = text;
      if (kind === 'reply' || kind === 'tool') return { ...origin, title: label(command ?? text) };
    }
    if (line.end > HEAD_BYTES) return { ...origin, title: label(command ?? 'A long session') };
  }
  return origin;
}
