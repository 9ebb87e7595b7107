import { changedWords } from '../changes/words';
import type { Change } from '../diff';
import { splitLines } from '../text/line-edits';
import { Lines } from '../text/lines';
import type { Span } from '../text/span';
import type { Side } from './diff-rows';
import { hunksBetween } from './hunks';
import type { FileTexts } from './view';

/** A hunk's words are compared this many lines at a time, and only once they are shown. */
const WORD_GROUP_LINES = 20;
const MOST_COMPARED_LENGTH = 8000;

export interface SideText {
  revision: string;
  lines: Lines;
  /** The text of each line. */
  texts: string[];
}

/** For each line, the parts of it that spans of the joined lines cover. */
function marksByLine(lines: string[], spans: Span[]): Span[][] {
  let next = 0;
  return lines.map((text) => {
    const [base, indent] = [next, text.length - text.trimStart().length];
    next += text.length + 1;
    const marks = spans
      .map(({ start, end }) => ({
        start: Math.max(indent, start - base),
        end: Math.min(text.length, end - base),
      }))
      .filter(({ start, end }) => start < end);
    // A line that is new throughout says so by its colour.
    const [{ start, end } = { start: 0, end: 0 }] = marks;
    return end - start >= text.trim().length ? [] : marks;
  });
}

/** The two sides of a changed file, and how they differ. */
export class FileDiff {
  readonly old?: SideText;
  readonly new?: SideText;
  readonly hunks: Change[];
  private readonly words = new Map<string, Record<Side, Span[][]>>();

  constructor({ before, after }: FileTexts) {
    [this.old, this.new] = [before, after].map(
      (side) =>
        side && {
          revision: side.revision,
          lines: new Lines(side.text),
          texts: splitLines(side.text),
        },
    );
    this.hunks = hunksBetween(before?.text ?? '', after?.text ?? '');
  }

  /** The words that changed in one of a hunk's lines, as spans of that line. */
  changedWordsIn(hunk: Change, side: Side, line: number): Span[] {
    const index = line - 1 - (side === 'old' ? hunk.before : hunk.after);
    const skipped = index - (index % WORD_GROUP_LINES);
    const key = `${hunk.before} ${skipped}`;
    const marks = this.words.get(key) ?? this.compareWords(hunk, skipped);
    this.words.set(key, marks);
    return marks[side][index - skipped] ?? [];
  }

  private compareWords(hunk: Change, skipped: number): Record<Side, Span[][]> {
    const groupOf = (side: SideText | undefined, from: number, to: number): string[] =>
      side?.texts.slice(from + skipped, Math.min(to, from + skipped + WORD_GROUP_LINES)) ?? [];
    const removed = groupOf(this.old, hunk.before, hunk.beforeEnd);
    const added = groupOf(this.new, hunk.after, hunk.afterEnd);
    const [before, after] = [removed.join('\n'), added.join('\n')];
    if (!before || !after || before.length + after.length > MOST_COMPARED_LENGTH)
      return { old: [], new: [] };
    const changes = changedWords(before, after);
    return {
      old: marksByLine(
        removed,
        changes.map(({ old }) => old),
      ),
      new: marksByLine(
        added,
        changes.map(({ now }) => now),
      ),
    };
  }
}

export interface Piece {
  text: string;
  scope: string;
  isMarked: boolean;
}

/** A line's syntax tokens, cut wherever a mark begins or ends. The marks are in order. */
export function piecesOf(tokens: Omit<Piece, 'isMarked'>[], marks: Span[]): Piece[] {
  const edges = marks.flatMap(({ start, end }) => [start, end]);
  const pieces: Piece[] = [];
  let [offset, passed] = [0, 0];
  for (const { text, scope } of tokens) {
    const [base, end] = [offset, offset + text.length];
    while (offset < end) {
      while ((edges[passed] ?? Infinity) <= offset) passed++;
      const to = Math.min(end, edges[passed] ?? Infinity);
      pieces.push({
        text: text.slice(offset - base, to - base),
        scope,
        isMarked: passed % 2 === 1,
      });
      offset = to;
    }
  }
  return pieces;
}
