import { changesBetween } from '../../core/diff';
import type { Span } from '../../core/text/span';

export interface SpanEdit extends Span {
  text: string;
}

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|url\([^()"']*\)`;
const COMMENT = String.raw`/\*[^]*?(?:\*/|$)|(?<![:\w])//.*`;
const TOKEN = new RegExp(`${QUOTED}|(${COMMENT})|[,/()]|[^\\s,/()"']+`, 'gi');

/** The words, strings and marks of a CSS value, without its white space and comments. */
export function tokensOf(value: string): SpanEdit[] {
  return [...value.matchAll(TOKEN)].flatMap(({ 0: text, 1: comment, index: start }) =>
    comment === undefined ? { text, start, end: start + text.length } : [],
  );
}

/** On one line, and without its comments. */
export function plainValue(value: string): string {
  return tokensOf(value)
    .map(({ text, start }, at, all) => (start > (all[at - 1]?.end ?? start) ? ` ${text}` : text))
    .join('');
}

/** For comparing: `.50S` is `0.5s`, and a bare `0` is `0px`. */
function canonicalToken({ text }: SpanEdit): string {
  return text
    .toLowerCase()
    .replace(/(?<![\w#.-])(-?\d*\.?\d+)([a-z%]*)/g, (_written, digits: string, unit: string) =>
      Number(digits) === 0 ? '0' : `${Number(digits)}${unit}`,
    );
}

export function canonicalValue(value: string): string {
  return tokensOf(value).map(canonicalToken).join(' ');
}

function isParallel(from: string[], to: string[]): boolean {
  const shapeOf = (tokens: string[]): string =>
    tokens.map((token) => (/^[,/()]$/.test(token) ? token : 'word')).join(' ');
  return shapeOf(from) === shapeOf(to);
}

/** `words` in the place of some tokens. `gaps` is what stood before, between and after those. */
function amid([lead = '', ...rest]: string[], words: string): string {
  const kept = rest.filter((gap, at) => gap.trim() || at === rest.length - 1).join('');
  const body = words.trim();
  // The new words may need a space that the old ones did not, and a slash must not begin a comment.
  const needsSpace = /^\s/.test(words) || (!body && kept.startsWith('/'));
  const head = lead || (needsSpace ? ' ' : '');
  if (!body) return head === ' ' && /^\s/.test(kept) ? kept : head + kept;
  const tail = kept || (/\s$/.test(words) ? ' ' : '');
  return head + body + (body.endsWith('/') && tail.startsWith('/') ? ' ' : '') + tail;
}

/** Turns the value at `span` into `wanted` by its differing words, so its lines and comments stay. */
export function valueEdits(text: string, span: Span, wanted: string): SpanEdit[] {
  const written = text.slice(span.start, span.end);
  const [old, fresh] = [tokensOf(written), tokensOf(wanted)];
  const [from, to] = [old.map(canonicalToken), fresh.map(canonicalToken)];
  // Word for word where that can be, as a diff may pair equal words from different places.
  const changes = isParallel(from, to)
    ? from.flatMap((token, at) =>
        token === to[at] ? [] : { before: at, beforeEnd: at + 1, after: at, afterEnd: at + 1 },
      )
    : changesBetween(from, to);
  return changes.map(({ before, beforeEnd, after, afterEnd }) => {
    const start = old[before - 1]?.end ?? 0;
    const end = old[beforeEnd]?.start ?? written.length;
    const gaps = [...old.slice(before, beforeEnd), { start: end }].map((token, at) =>
      written.slice(at === 0 ? start : old[before + at - 1]?.end, token.start),
    );
    const words = wanted.slice(fresh[after - 1]?.end ?? 0, fresh[afterEnd]?.start ?? wanted.length);
    return { start: span.start + start, end: span.start + end, text: amid(gaps, words) };
  });
}
