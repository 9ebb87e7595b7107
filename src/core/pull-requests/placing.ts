import { SpanMapper } from '../anchors/span-mapper';
import { Lines, type LineRange } from '../text/lines';
import { occurrences, type Span } from '../text/span';
import { excerptOf, readsAs, rowsAt, type DiffSide, type Hunk } from './patch';

export interface Passage extends Span {
  lines: Lines;
}

export interface DiffSpot extends LineRange {
  side: DiffSide;
}

/** The whole lines that a passage touches. */
export function linesAround({ lines, ...span }: Passage): Span & LineRange & { text: string } {
  const range = lines.rangeOf(span);
  const { start, end } = lines.spanOf(range.startLine, range.endLine);
  return { ...range, start, end, text: lines.text.slice(start, end) };
}

/** One side of a file in a pull request, in which passages of other versions of the file are found. */
export class DiffText {
  private readonly lines: Lines;
  private readonly mappers = new Map<string, SpanMapper>();

  /** Without the `whole` text, there is only what the diff shows of it. */
  constructor(
    private readonly hunks: readonly Hunk[],
    private readonly side: DiffSide,
    readonly whole: string | undefined,
  ) {
    this.lines = new Lines(whole ?? excerptOf(hunks, side));
  }

  /**
   * Where a comment on the passage goes. Its lines must read just the same there: a colleague
   * cannot see local work, and a suggestion replaces whole lines.
   */
  find(passage: Passage): DiffSpot | 'not in the diff' | 'not there' {
    const own = linesAround(passage);
    const span = this.map(passage.lines.text, own);
    const found = span && linesAround({ lines: this.lines, ...span });
    if (found?.text !== own.text) return this.whole === undefined ? 'not in the diff' : 'not there';
    const { startLine, endLine } = found;
    // In an excerpt, a line that the file has twice could be taken for the other.
    const isDoubtful =
      this.whole === undefined &&
      startLine !== own.startLine &&
      occurrences(passage.lines.text, own.text, 2).length !== 1;
    const rows = rowsAt(this.hunks, this.side, found);
    if (isDoubtful || !rows || !readsAs(rows, own.text)) return 'not in the diff';
    // GitHub wants a line that did not change to be named on the right.
    if (this.side === 'LEFT' && rows.every((row) => row.RIGHT)) return 'not in the diff';
    return { side: this.side, startLine, endLine };
  }

  private map(text: string, { start, end }: Span): Span | null {
    if (text === this.lines.text) return { start, end };
    const mapper = this.mappers.get(text) ?? new SpanMapper(text, this.lines.text);
    this.mappers.set(text, mapper);
    return mapper.map({ start, end });
  }
}
