import { commonRuns, type Match } from './diff';
import { Lines } from './text/lines';
import { occurrences, partitionPoint, type Span } from './text/span';

/** The share of a line's words, and of a span's, that must remain for it to be the same text. */
const MIN_LINE_SIMILARITY = 0.6;
const MIN_SPAN_SURVIVAL = 0.5;
/** A line shorter than this is too ordinary to be recognised in another place. */
const MIN_MOVED_LENGTH = 12;
/** How many changed lines are searched for a line's new wording. */
const MAX_CANDIDATES = 200;

interface Word extends Span {
  text: string;
}

/**
 * Finds spans of one text in a later one. A span is placed only where its own lines can be
 * recognised; otherwise it is outdated (null), which is better than being on the wrong text.
 */
export class SpanMapper {
  private readonly before: Lines;
  private readonly after: Lines;
  private readonly beforeLines: string[];
  private readonly afterLines: string[];
  private readonly runs: Match[];
  private readonly keptAfter = new Set<number>();

  constructor(before: string, after: string) {
    this.before = new Lines(before);
    this.after = new Lines(after);
    this.beforeLines = before.split('\n');
    this.afterLines = after.split('\n');
    this.runs = commonRuns(this.beforeLines, this.afterLines);
    for (const { after: first, length } of this.runs) {
      for (let index = first; index < first + length; index++) this.keptAfter.add(index);
    }
  }

  map(span: Span): Span | null {
    const { startLine, endLine } = this.before.rangeOf(span);
    const found: number[] = [];
    for (let line = startLine; line <= endLine; line++) {
      const isFiller = startLine < endLine && !this.beforeLines[line - 1]?.trim();
      const index = isFiller ? undefined : this.findLine(line - 1);
      if (index !== undefined && index + 1 > (found.at(-1) ?? 0)) found.push(index + 1);
    }
    const [first, last] = [found[0], found.at(-1)];
    if (first === undefined || last === undefined) return null;
    // Lines that were torn far apart are not one passage any more.
    if (last - first > 2 * (endLine - startLine) + 10) return null;
    return this.mapWithin(
      span,
      this.before.spanOf(startLine, endLine),
      this.after.spanOf(first, last),
    );
  }

  /** Where a line went: kept, moved or reworded. Indexes count from 0. */
  private findLine(index: number): number | undefined {
    const next = partitionPoint(this.runs, (run) => run.before + run.length > index);
    const run = this.runs[next];
    if (run && run.before <= index) return run.after + index - run.before;
    return this.findMovedLine(index) ?? this.findRewordedLine(index, this.runs[next - 1], run);
  }

  private findMovedLine(index: number): number | undefined {
    const line = this.beforeLines[index] ?? '';
    if (line.trim().length < MIN_MOVED_LENGTH) return undefined;
    const at = this.afterLines.indexOf(line);
    const isUnique =
      at === this.afterLines.lastIndexOf(line) &&
      this.beforeLines.indexOf(line) === this.beforeLines.lastIndexOf(line);
    return at >= 0 && isUnique && !this.keptAfter.has(at) ? at : undefined;
  }

  private findRewordedLine(index: number, previous?: Match, next?: Match): number | undefined {
    const changed = (side: 'before' | 'after', lines: string[]): Span => ({
      start: previous ? previous[side] + previous.length : 0,
      end: next?.[side] ?? lines.length,
    });
    const { beforeLines, afterLines } = this;
    const best = mostSimilar(beforeLines[index], afterLines, changed('after', afterLines));
    if (best === undefined) return undefined;
    // The choice must be mutual, or a deleted step would take the place of its neighbour.
    const back = mostSimilar(afterLines[best], beforeLines, changed('before', beforeLines));
    return back === index ? best : undefined;
  }

  /** Places a span, given the lines that held it and the lines that they became. */
  private mapWithin(span: Span, from: Span, to: Span): Span | null {
    const oldText = this.before.text.slice(from.start, from.end);
    const newText = this.after.text.slice(to.start, to.end);
    const shift = to.start - from.start;
    if (oldText === newText) {
      return { start: span.start + shift, end: Math.min(span.end + shift, this.after.text.length) };
    }
    if (span.start <= from.start && span.end >= from.end) return to;

    const quote = this.before.text.slice(span.start, span.end);
    const [at, again] = occurrences(newText, quote, 2);
    if (at !== undefined && again === undefined && occurrences(oldText, quote, 2).length === 1) {
      return { start: to.start + at, end: to.start + at + quote.length };
    }
    return mapByWords(span, wordsOf(oldText, from.start), wordsOf(newText, to.start));
  }
}

function wordsOf(text: string, offset = 0): Word[] {
  return [...text.matchAll(/[\p{Script=Han}\p{Script=Hiragana}]|[\p{L}\p{N}_]+|\S/gu)].map(
    ({ 0: word, index }) => ({
      text: word,
      start: offset + index,
      end: offset + index + word.length,
    }),
  );
}

/** The one line in `range` that is most like `line`, if it is alike enough. */
function mostSimilar(line = '', lines: string[], range: Span): number | undefined {
  const vocabulary = (text: string): Set<string> => new Set(wordsOf(text).map(({ text }) => text));
  const words = vocabulary(line);
  let best: { index?: number; score: number } = { score: 0 };
  for (
    let index = range.start;
    index < Math.min(range.end, range.start + MAX_CANDIDATES);
    index++
  ) {
    const others = vocabulary(lines[index] ?? '');
    const shared = [...others].filter((word) => words.has(word)).length;
    const score = (2 * shared) / (words.size + others.size || 1);
    if (score >= best.score) best = { index: score > best.score ? index : undefined, score };
  }
  return best.score >= MIN_LINE_SIMILARITY ? best.index : undefined;
}

function mapByWords(span: Span, before: Word[], after: Word[]): Span | null {
  const overlaps = (word: Word): boolean => word.start < span.end && word.end > span.start;
  const textsOf = (words: Word[]): string[] => words.map(({ text }) => text);
  const survivors: Span[] = [];
  for (const run of commonRuns(textsOf(before), textsOf(after))) {
    for (let step = 0; step < run.length; step++) {
      const [old, now] = [before[run.before + step], after[run.after + step]];
      if (!old || !now || !overlaps(old)) continue;
      survivors.push({
        start: now.start + Math.max(0, span.start - old.start),
        end: now.end - Math.max(0, old.end - span.end),
      });
    }
  }
  const [first, last] = [survivors[0], survivors.at(-1)];
  const enough = survivors.length >= MIN_SPAN_SURVIVAL * before.filter(overlaps).length;
  return first && last && enough ? { start: first.start, end: last.end } : null;
}
