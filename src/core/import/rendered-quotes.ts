import { SignoffError } from '../errors';
import { isBlock } from '../markdown/html';
import { parseMarkdown } from '../markdown/parse';
import { withWholeMarks } from '../markdown/selection';
import { sourceOffset, textRun, walk, type Node, type TextRun } from '../markdown/tree';
import { partitionPoint, type Span } from '../text/span';

/** A renderer may set these where the source has the plain ones. */
const TYPOGRAPHY: Record<string, string> = {
  '“': '"',
  '”': '"',
  '‘': "'",
  '’': "'",
  '…': '...',
  '—': '---',
  '–': '--',
};

/** How many of a quote's occurrences are tried for one that is spaced as it is. */
const MOST_PLACES = 100;

/** Finds the source of text that was selected in a rendered document, where it has no marks. */
export class RenderedQuotes {
  /** Each word as it is shown. */
  private readonly words: { run: TextRun; index: number; at: number }[] = [];
  /** Renderers differ in the space that they put between blocks and cells, so this has none. */
  private text = '';
  /** The places in `text` that had space, or the edge of a block, before them. */
  private readonly gaps = new Set<number>();

  /** Markdown that is nested too deep to be shown is searched as it is written. */
  static of(source: string, isMarkdown: boolean): RenderedQuotes {
    try {
      if (isMarkdown) return new RenderedQuotes(parseMarkdown(source).blocks);
    } catch (error) {
      if (!(error instanceof SignoffError)) throw error;
    }
    return new RenderedQuotes([textRun(source, 0, source.length)]);
  }

  constructor(private readonly blocks: readonly Node[]) {
    const lines = new Set<Node>();
    walk(blocks, (node) => {
      if (node.type === 'code') for (const line of node.lines) lines.add(line);
      if (isBlock(node) || lines.has(node)) this.gaps.add(this.text.length);
      if (node.type !== 'text') return;
      for (const { 0: word, index } of node.value.matchAll(/\S+|\s+/g)) {
        if (!word.trim()) this.gaps.add(this.text.length);
        else {
          this.words.push({ run: node, index, at: this.text.length });
          this.text += word;
        }
      }
    });
  }

  /** Plannotator's formats give a quote no position, and mean its first occurrence. */
  spanOf(quote: string): Span | undefined {
    return this.spansOf(quote, 1)[0];
  }

  /** Those that are spaced as the quote is, if any are. */
  spansOf(quote: string, most = MOST_PLACES): Span[] {
    const plain = quote.replace(/[“”‘’…—–]/g, (mark) => TYPOGRAPHY[mark] ?? mark);
    const exact = this.placesOf(quote);
    const [spelling, found] =
      exact.length > 0 || plain === quote ? [quote, exact] : [plain, this.placesOf(plain)];
    const spaced = found.filter((each) => this.isSpacedLike(spelling, each));
    return (spaced.length > 0 ? spaced : found).slice(0, most).map((at) =>
      this.withWholeMarks({
        start: this.offsetOf(at, 'start'),
        end: this.offsetOf(at + squeezed(spelling).length, 'end'),
      }),
    );
  }

  /** How many characters are shown before a place in the source, with each run of space as one. */
  shownBefore(offset: number): number {
    const startOf = ({ run, index }: { run: TextRun; index: number }): number =>
      sourceOffset(run, index, 'start');
    const count = partitionPoint(this.words, (word) => startOf(word) >= offset);
    const [last, end = this.text.length] = [this.words[count - 1], this.words[count]?.at];
    const at = last ? Math.min(end, last.at + offset - startOf(last)) : 0;
    return at + [...this.gaps].filter((gap) => gap > 0 && gap <= at).length;
  }

  private withWholeMarks(span: Span): Span {
    const first = partitionPoint(this.blocks, ({ end }) => end > span.start);
    const last = partitionPoint(this.blocks, ({ start }) => start >= span.end);
    return withWholeMarks(this.blocks.slice(first, last), span);
  }

  private placesOf(quote: string): number[] {
    const [wanted, found] = [squeezed(quote), [] as number[]];
    for (let at = -1; wanted && found.length <= MOST_PLACES; found.push(at))
      if ((at = this.text.indexOf(wanted, at + 1)) < 0) break;
    return found;
  }

  /** Tells "a part" from "apart". */
  private isSpacedLike(quote: string, start: number): boolean {
    let at = start;
    return quote
      .trim()
      .split(/\s+/)
      .every((word, index) => {
        if (index > 0 && !this.gaps.has(at)) return false;
        const end = at + word.length;
        while (++at < end) if (this.gaps.has(at)) return false;
        return true;
      });
  }

  private offsetOf(place: number, side: keyof Span): number {
    const inside = side === 'start' ? place : place - 1;
    const word = this.words[partitionPoint(this.words, ({ at }) => at > inside) - 1];
    return word ? sourceOffset(word.run, word.index + place - word.at, side) : 0;
  }
}

function squeezed(text: string): string {
  return text.replace(/\s+/g, '');
}
