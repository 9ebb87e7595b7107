import { occurrences, partitionPoint, type Span } from './span';

export interface LineRange {
  startLine: number;
  endLine: number;
}

/** Converts between offsets and lines, which count from 1. */
export class Lines {
  private readonly starts: number[];

  constructor(readonly text: string) {
    this.starts = [0, ...occurrences(text, '\n').map((at) => at + 1)];
  }

  /** A final line end closes the last line; it does not start another. */
  get count(): number {
    return this.starts.length - (this.text.endsWith('\n') ? 1 : 0);
  }

  lineAt(offset: number): number {
    return partitionPoint(this.starts, (start) => start > offset);
  }

  startOf(line: number): number {
    return this.starts[line - 1] ?? this.text.length;
  }

  /** The offset of the line's line end. */
  endOf(line: number): number {
    return (this.starts[line] ?? this.text.length + 1) - 1;
  }

  spanOf(startLine: number, endLine = startLine): Span {
    return { start: this.startOf(startLine), end: this.endOf(endLine) };
  }

  rangeOf({ start, end }: Span): LineRange {
    return { startLine: this.lineAt(start), endLine: this.lineAt(Math.max(start, end - 1)) };
  }
}

export function formatLines({ startLine, endLine }: LineRange): string {
  return startLine === endLine ? `${startLine}` : `${startLine}-${endLine}`;
}
