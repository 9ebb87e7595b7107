import type { Span } from '../text/span';

/** The smallest piece of a text that can be new or moved: a sentence of prose, or a line of code. */
export interface Unit extends Span {
  wording: string;
  /** The units of one paragraph, list item or table row have the same number. */
  block: number;
  isHeading?: boolean;
}

/** What can stand before a line's words: quote marks, bullets, numbers, boxes and comment marks. */
export const MARKERS = /^[\s>]*(?:(?:\/\/+|[-+*]|#+|\d+[.)]|\[.\]) +)*/;

const STARTS_BLOCK = /^[\s>]*(?:[-+*] |\d+[.)] )/;
const IS_OWN_BLOCK = /^[\s>]*(?:#{1,6} |\|)/;
const FENCE = /^[\s>]*(?:```|~~~)/;
const SENTENCE_BREAK = /[.!?]["')*`]*\s+|[。！？]\s*/g;

/** A text without what re-wrapping, renumbering and ticking a box change. */
export function wording(text: string): string {
  return text
    .replace(/^[ \t>]*(?:\/\/+|\d+[.)](?= ))?/gm, '')
    .replace(/\[[xX]\]/g, '[ ]')
    .replace(/\s+/g, ' ')
    .trim();
}

function linesWithWords(text: string): (Span & { line: string })[] {
  let start = 0;
  return text.split('\n').flatMap((line) => {
    const span = { start, end: start + line.length, line };
    start = span.end + 1;
    return /[^\s>]/.test(line) ? [span] : [];
  });
}

export function codeUnits(text: string): Unit[] {
  return linesWithWords(text).map(({ start, end, line }, block) => ({
    start,
    end,
    block,
    wording: line.trim(),
  }));
}

function proseBlocks(text: string): Span[] {
  const blocks: Span[] = [];
  let [isInFence, canGoOn] = [false, false];
  for (const { start, end, line } of linesWithWords(text)) {
    const isFence = FENCE.test(line);
    const isAlone = isInFence || isFence || IS_OWN_BLOCK.test(line);
    if (isFence) isInFence = !isInFence;
    const last = blocks.at(-1);
    if (last?.end === start - 1 && canGoOn && !isAlone && !STARTS_BLOCK.test(line)) last.end = end;
    else blocks.push({ start, end });
    canGoOn = !isAlone;
  }
  return blocks;
}

export function proseUnits(text: string): Unit[] {
  return proseBlocks(text).flatMap(({ start, end }, block) => {
    const source = text.slice(start, end);
    const first = MARKERS.exec(source)?.[0].length ?? 0;
    const breaks = [...source.slice(first).matchAll(SENTENCE_BREAK)].map(
      (match) => first + match.index + match[0].length,
    );
    const isHeading = /^#{1,6} /.test(source);
    return [first, ...breaks].flatMap((from, index): Unit[] => {
      const sentence = source.slice(from, breaks[index]).trimEnd();
      const span = { start: start + from, end: start + from + sentence.length };
      return sentence ? [{ ...span, block, isHeading, wording: wording(sentence) }] : [];
    });
  });
}
