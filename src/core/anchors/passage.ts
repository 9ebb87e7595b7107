import { Lines } from '../text/lines';
import { partitionPoint, type Span } from '../text/span';

/** A word, a Chinese or Japanese character, or one mark. */
export interface Token extends Span {
  text: string;
}

/** A line that says something. Its span leaves out the markers before it and the space after. */
export interface Row extends Span {
  text: string;
}

const TOKEN =
  /\w+(?![^\0-\x7f])|[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|(?:(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])[\p{L}\p{N}\p{M}_])+|\S/gu;

/** What indenting, renumbering, ticking off or wrapping puts at the start of a line. */
const MARKERS = /^\s*(?:(?:>|\/\/+|(?:[-+*]|#{1,6}|\d{1,9}[.)]|\[[ xX]\])(?=\s))\s*){0,8}/;

export function tokensIn(text: string, offset = 0): Token[] {
  const tokens: Token[] = [];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    tokens.push({ text: token, start: offset + index, end: offset + index + token.length });
  }
  return tokens;
}

/** Work on a span is in proportion to its rows, so a huge line is taken as if it were wrapped. */
const MAX_ROW_LENGTH = 3000;

function rowEnd(line: string, from: number): number {
  if (line.length - from <= MAX_ROW_LENGTH) return line.length;
  const [half, limit] = [from + MAX_ROW_LENGTH / 2, from + MAX_ROW_LENGTH];
  const space = line.slice(half, limit).search(/(?<=\S)\s/);
  return space < 0 ? limit : half + space;
}

export function isWord({ text }: Token): boolean {
  return /[\p{L}\p{N}]/u.test(text);
}

/** One revision of a text, as the rows and tokens that anchors follow. */
export class Passage {
  readonly lines: Lines;
  readonly rows: Row[] = [];
  private readonly tokens: (Token[] | undefined)[] = [];

  constructor(readonly text: string) {
    this.lines = new Lines(text);
    let offset = 0;
    for (const line of text.split('\n')) {
      const whole = line.trimEnd();
      const markers = MARKERS.exec(whole)?.[0].length ?? 0;
      for (let from = markers; from < whole.length;) {
        const to = rowEnd(whole, from);
        this.rows.push({ text: whole.slice(from, to), start: offset + from, end: offset + to });
        from = to;
        while (/\s/.test(whole.charAt(from))) from++;
      }
      offset += line.length + 1;
    }
  }

  tokensOf(index: number): Token[] {
    const row = this.rows[index];
    return row ? (this.tokens[index] ??= tokensIn(row.text, row.start)) : [];
  }

  /** Whether only a line break, and no empty line or list marker, lies above (-1) or below a row. */
  isWrappedAt(index: number, direction: -1 | 1): boolean {
    const upper = direction > 0 ? index : index - 1;
    const [above, below] = [this.rows[upper], this.rows[upper + 1]];
    return !!above && !!below && /^[ \t]*\n[ \t>/]*$/.test(this.text.slice(above.end, below.start));
  }

  /** The indexes of the rows that overlap a span. */
  rowsIn({ start, end }: Span): Span {
    return {
      start: partitionPoint(this.rows, (row) => row.end > start),
      end: partitionPoint(this.rows, (row) => row.start >= end),
    };
  }

  /** The tokens that overlap a span. */
  tokensAt(span: Span): Token[] {
    const rows = this.rowsIn(span);
    const tokens: Token[] = [];
    for (let index = rows.start; index < rows.end; index++) {
      const all = this.tokensOf(index);
      const from = partitionPoint(all, ({ end }) => end > span.start);
      const to = partitionPoint(all, ({ start }) => start >= span.end);
      for (let at = from; at < to; at++) tokens.push(all[at] as Token);
    }
    return tokens;
  }
}
