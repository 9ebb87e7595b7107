import { fenced } from '../packet';
import { toLf } from '../text/line-ends';
import { Lines } from '../text/lines';
import { occurrences, type Span } from '../text/span';
import type { CritComment } from './crit-file';
import { labelled, unlabelled, withLooseQuote, type Words } from './kind-labels';
import { RenderedQuotes } from './rendered-quotes';

/* crit comments on whole lines, and a thread is on any span. These convert between the two. */

/** The third group is all that follows one that is never closed, which is so searched only once. */
const SUGGESTION =
  /^ {0,3}(`{3,}|~{3,})suggestion[ \t]*\n(?:(?:([^]*?)\n)?? {0,3}\1[ \t]*$|([^]*))/gm;
/** A stand-in has an empty line for each that it does not know. */
const MOST_STAND_IN_LINES = 200_000;
const MOST_OCCURRENCES = 100;

/** A comment as a thread. `source` is the text that `span` is in. */
export interface PlacedComment extends Words {
  source?: string;
  span?: Span;
  /** What was written beside a suggestion. */
  reason?: string;
}

/** crit counts a quote's offset in its lines as they are shown, with each run of space as one. */
function offsetCounter(lines: string, isMarkdown: boolean): (offset: number) => number {
  const shown = isMarkdown ? RenderedQuotes.of(lines, true) : undefined;
  return (offset) =>
    shown?.shownBefore(offset) ?? lines.slice(0, offset).replace(/\s+/g, ' ').length;
}

/** The body and the place of a thread whose `span` is in `lines`. */
export function critComment(
  words: Words,
  lines: Lines,
  span: Span,
  isMarkdown: boolean,
): Pick<CritComment, 'body' | 'start_line' | 'end_line' | 'anchor' | 'quote' | 'quote_offset'> {
  const { startLine, endLine } = lines.rangeOf(span);
  const whole = lines.spanOf(startLine, endLine);
  const [before, quote, after] = [
    lines.text.slice(whole.start, span.start),
    lines.text.slice(span.start, Math.min(span.end, whole.end)),
    lines.text.slice(span.end, whole.end),
  ];
  const [anchor, isPart] = [before + quote + after, quote !== '' && before + after !== ''];
  return {
    body:
      words.kind === 'replace'
        ? fenced(before + words.text + after, 'suggestion')
        : labelled(words),
    start_line: startLine,
    end_line: endLine,
    anchor: anchor || undefined,
    quote: isPart ? quote : undefined,
    quote_offset: isPart ? offsetCounter(anchor, isMarkdown)(before.length) : undefined,
  };
}

function lineRangeOf({
  start_line: first,
  end_line: last,
  scope,
}: CritComment): [number, number] | undefined {
  const isOnLines = first && first > 0 && scope !== 'file' && scope !== 'review';
  return isOnLines ? [first, Math.max(first, last ?? 0)] : undefined;
}

/** For a file that is not here: the commented lines, each under its own number. */
export function standInText(comments: readonly CritComment[]): string {
  const known: (string | undefined)[] = [];
  for (const comment of comments) {
    const [first = Infinity] = lineRangeOf(comment) ?? [];
    if (!comment.anchor || comment.side === 'old' || first > MOST_STAND_IN_LINES) continue;
    for (const [index, line] of toLf(comment.anchor).split('\n').entries())
      known[first - 1 + index] ??= line.replaceAll('\0', '');
  }
  const note = '(This file is not here. Only the lines that have comments came with them.)\n';
  return known.length > 0 ? `${known.join('\n')}\n\n${note}` : note;
}

/** Places comments in one text of a file. */
export class CritPlacer {
  private readonly lines: Lines;
  /** With a line end on both sides of every line. */
  private readonly padded: string;

  /** With `isAsReviewed` the text is the one that the line numbers were counted in. */
  constructor(
    text: string,
    private readonly is: { isAsReviewed: boolean; isMarkdown: boolean },
  ) {
    this.lines = new Lines(text);
    this.padded = `\n${text}\n`;
  }

  place(comment: CritComment): PlacedComment {
    // crit splits a file at LF, which leaves a CR on the last line.
    const anchor = toLf(comment.anchor?.replace(/\r$/, '') ?? '');
    const quote = toLf(comment.quote ?? '');
    const whole = this.wholeLines(comment, anchor);
    if (whole) return this.within(this.lines.text, whole, comment, quote);
    const isChanged = anchor.trim() !== '' && occurrences(this.lines.text, anchor, 2).length < 2;
    // In a text of their own the lines are followed like any others, or shown as outdated.
    if (isChanged && lineRangeOf(comment) && comment.side !== 'old')
      return this.within(anchor, { start: 0, end: anchor.length }, comment, quote);
    return looseComment(comment);
  }

  private wholeLines(comment: CritComment, anchor: string): Span | undefined {
    const { lines } = this;
    const range = lineRangeOf(comment);
    if (!range) return undefined;
    const given = range[1] <= lines.count ? lines.spanOf(...range) : undefined;
    const there = given && lines.text.slice(given.start, given.end);
    if (there === anchor && anchor !== '') return given;
    if (!anchor) {
      const isSure =
        this.is.isAsReviewed || (comment.quote && there?.includes(toLf(comment.quote)));
      return isSure && !comment.drifted ? given : undefined;
    }
    const [start, another] = occurrences(this.padded, `\n${anchor}\n`, 2);
    if (start === undefined || another !== undefined) return undefined;
    return { start, end: start + anchor.length };
  }

  private within(source: string, whole: Span, comment: CritComment, quote: string): PlacedComment {
    const lines = source.slice(whole.start, whole.end);
    const quoted = this.quoteIn(lines, quote, comment.quote_offset ?? undefined);
    const { start, end } = quoted ?? { start: 0, end: lines.length };
    const span = { start: whole.start + start, end: whole.start + end };
    const body = toLf(comment.body);
    const [suggestion, another] = [...body.matchAll(SUGGESTION)].filter(
      ({ 3: unclosed }) => unclosed === undefined,
    );
    if (!suggestion || another) {
      // "Delete this" must not grow from a word to its lines.
      const words = quote && !quoted ? withLooseQuote(quote, unlabelled(body)) : unlabelled(body);
      return { ...words, source, span };
    }
    const { 0: fence, 2: wanted = '' } = suggestion;
    const [before, after] = [lines.slice(0, start), lines.slice(end)];
    const rest = wanted.slice(before.length);
    const isOfQuote = wanted.startsWith(before) && rest.endsWith(after);
    return {
      kind: 'replace',
      text: isOfQuote ? rest.slice(0, rest.length - after.length) : wanted,
      reason: body.replace(fence, '').trim() || undefined,
      source,
      span: isOfQuote ? span : whole,
    };
  }

  /** Of several occurrences, the one nearest to `offset`. With no offset, none of them. */
  private quoteIn(lines: string, quote: string, offset?: number): Span | undefined {
    const { isMarkdown } = this.is;
    const exact = occurrences(lines, quote).map((start) => ({ start, end: start + quote.length }));
    const found =
      exact.length === 0 && quote && isMarkdown
        ? RenderedQuotes.of(lines, true).spansOf(quote)
        : exact.slice(0, MOST_OCCURRENCES);
    if (found.length < 2) return found[0];
    if (offset === undefined) return undefined;
    const count = offsetCounter(lines, isMarkdown);
    const distances = found.map(({ start }) => Math.abs(count(start) - offset));
    return found[distances.indexOf(Math.min(...distances))];
  }
}

/** A comment that is on no lines, or on lines that cannot be told. Its words say where it was. */
export function looseComment(comment: CritComment): Words {
  const { body, quote, anchor, side, dom_anchor: pin } = comment;
  const words = withLooseQuote(toLf(quote || anchor || ''), unlabelled(toLf(body)));
  const range = lineRangeOf(comment);
  const where = range
    ? `${side === 'old' ? 'old ' : ''}line ${[...new Set(range)].join('-')}`
    : [pin?.pathname, pin?.css_selector].filter(Boolean).join(' ');
  return where ? { ...words, text: `${words.text}\n(In crit: ${where})` } : words;
}
