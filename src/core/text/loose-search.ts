import { occurrences, partitionPoint, type Span } from './span';

/** A run of blanks, or a character beyond ASCII with its accents. */
const VARIABLE = /[^\S\n]+|\P{M}?\p{M}+|[^\0-\x7f]/gu;

/** Finds text that looks the same, whatever kind of space it has and however its accents are stored. */
export class LooseSearch {
  private readonly folded: string;
  /** Each part whose length changed, as a span of the folded text, and by how much its end moved. */
  private readonly shifts: (Span & { shift: number })[] = [];

  constructor(text: string) {
    let shift = 0;
    this.folded = text.replace(VARIABLE, (part, at: number) => {
      const plain = part.trim() ? part.normalize('NFD') : ' ';
      const start = at - shift;
      shift += part.length - plain.length;
      if (part.length + plain.length > 2)
        this.shifts.push({ start, end: start + plain.length, shift });
      return plain;
    });
  }

  /** The spans of the text that read as `quote`. None holds only a part of a letter. */
  find(quote: string): Span[] {
    const wanted = new LooseSearch(quote).folded;
    return occurrences(this.folded, wanted).flatMap((at) => {
      const [start, end] = [this.offsetOf(at), this.offsetOf(at + wanted.length)];
      return start === undefined || end === undefined ? [] : { start, end };
    });
  }

  private offsetOf(place: number): number | undefined {
    const last = this.shifts[partitionPoint(this.shifts, ({ start }) => start >= place) - 1];
    return last && place < last.end ? undefined : place + (last?.shift ?? 0);
  }
}
