import { tokensIn } from '../anchors/passage';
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
const LEAST_LIKENESS = 0.5;

export interface SideText {
  revision: string;
  lines: Lines;
  /** The text of each line. */
  texts: string[];
}

/** The share of their tokens that two lines have in common. */
function likeness(a: Set<string>, b: Set<string>): number {
  return (2 * [...a].filter((token) => b.has(token)).length) / (a.size + b.size || 1);
}

/** The indexes of each removed line and the added one that it became. No two pairs cross. */
function pairLines(removed: string[], added: string[]): [number, number][] {
  const tokensOf = (line: string): Set<string> => new Set(tokensIn(line).map(({ text }) => text));
  const [old, now] = [removed.map(tokensOf), added.map(tokensOf)];
  const candidates = old
    .flatMap((a, from) => now.map((b, to) => ({ from, to, score: likeness(a, b) })))
    .filter(({ score }) => score >= LEAST_LIKENESS)
    .sort((a, b) => b.score - a.score || Math.abs(a.from - a.to) - Math.abs(b.from - b.to));
  const pairs: [number, number][] = [];
  for (const { from, to } of candidates) {
    const keepsOrder = pairs.every(([left, right]) => (from - left) * (to - right) > 0);
    if (keepsOrder) pairs.push([from, to]);
  }
  return pairs;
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
    const marks: Record<Side, Span[][]> = { old: [], new: [] };
    if ([...removed, ...added].join('').length > MOST_COMPARED_LENGTH) return marks;
    // A line with no partner is new or gone throughout, and says so by its colour.
    for (const [from, to] of pairLines(removed, added)) {
      const changes = changedWords(removed[from] ?? '', added[to] ?? '');
      marks.old[from] = changes.map(({ old }) => old).filter(({ start, end }) => start < end);
      marks.new[to] = changes.map(({ now }) => now).filter(({ start, end }) => start < end);
    }
    return marks;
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
