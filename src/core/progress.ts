import type { ThreadKind } from './model';
import type { Span } from './text/span';
import { truncated } from './text/words';

/** A span with the text that it is in. */
export interface Located extends Span {
  text: string;
}

export interface Comparison {
  state: 'changed' | 'removed' | 'untouched';
  before: string;
  after: string;
}

/** In characters: the most that is shown of a passage, and of its line on either side. */
const MOST_SHOWN = 600;
const CONTEXT = 60;
const MARKERS = /^[\s>]*(?:(?:\/\/+|[-+*]|#+|\d+[.)]|\[.\]) +)*/;
const SENTENCE_END = /[.!?:;。！？|]["')*`]*$/;

/** What became of a commented passage, going by the text alone. */
export function compareSpans(kind: ThreadKind, old: Located, now: Located | undefined): Comparison {
  if (!now) return { state: 'removed', before: truncated(quoteOf(old), MOST_SHOWN), after: '' };
  const [before, after] = [withSection(old), withSection(now)];
  const isChanged =
    wording(quoteOf(before)) !== wording(quoteOf(after)) ||
    hasNewNeighbour(old, now, -1, false) ||
    hasNewNeighbour(old, now, 1, kind === 'insert');
  if (!isChanged) return { state: 'untouched', before: '', after: '' };

  const [left, right] = [inContext(before, kind), inContext(after, kind)];
  let same = 0;
  while (same < left.length && left[same] === right[same]) same++;
  const from = same > MOST_SHOWN / 2 ? left.lastIndexOf(' ', same - CONTEXT) + 1 : 0;
  const shown = (text: string): string =>
    truncated((from ? '…' : '') + text.slice(from), MOST_SHOWN);
  return { state: 'changed', before: shown(left), after: shown(right) };
}

function quoteOf({ text, start, end }: Located): string {
  return text.slice(start, end);
}

/** Without what re-wrapping and renumbering change. */
function wording(text: string): string {
  return text
    .replace(/^[ \t>]*(?:\/\/+|\d+[.)](?= ))?/gm, '')
    .replace(/\s+/g, ' ')
    .trim();
}

/** A remark on a whole heading is about all that stands under it. */
function withSection(span: Located): Located {
  const { text, start, end } = span;
  const lineStart = text.lastIndexOf('\n', start - 1) + 1;
  const [line = '', marks = ''] = /^(#{1,6}) .*/.exec(text.slice(lineStart, end + CONTEXT)) ?? [];
  if (!marks || start > lineStart + marks.length + 1 || end !== lineStart + line.trimEnd().length)
    return span;
  const length = text.slice(end).search(new RegExp(`\\n#{1,${marks.length}} `));
  return { text, start, end: length < 0 ? text.length : end + length };
}

/**
 * Words put right against a quote change it, as "2.1" does "OAuth". Another sentence or line does
 * not, unless something was to be inserted there.
 */
function hasNewNeighbour(
  old: Located,
  now: Located,
  direction: -1 | 1,
  anywhere: boolean,
): boolean {
  const [before, after] = [neighbourOf(old, direction), neighbourOf(now, direction)];
  return before.word !== after.word && (anywhere || before.touches || after.touches);
}

function neighbourOf(span: Located, direction: -1 | 1): { word: string; touches: boolean } {
  const { text, start, end } = span;
  const near =
    direction > 0
      ? text.slice(end, end + CONTEXT)
      : text.slice(Math.max(0, start - CONTEXT), start);
  const lines = near.split('\n');
  // The first of `lines` begins in the middle of one, where nothing is a marker.
  const words = lines.map(
    (line, index) =>
      (index > 0 || (direction < 0 && start <= CONTEXT) ? line.replace(MARKERS, '') : line).match(
        /\S+/g,
      ) ?? [],
  );
  const edge = direction > 0 ? 0 : -1;
  const word = words.flat().at(edge) ?? '';
  const isInSentence = !SENTENCE_END.test(direction > 0 ? quoteOf(span) : word) && word !== '|';
  return { word, touches: isInSentence && (words.at(edge)?.length ?? 0) > 0 };
}

function inContext({ text, start, end }: Located, kind: ThreadKind): string {
  const before = text.slice(Math.max(0, start - CONTEXT), start);
  const isCut = start > CONTEXT && !before.includes('\n');
  const lead = isCut
    ? before.replace(/^\S*\s/, '…')
    : before.replace(/^[^]*\n/, '').replace(MARKERS, '');
  const rest = kind === 'insert' ? /^.*\s*.*/ : /^.*/;
  const trail =
    rest.exec(text.slice(end, end + (kind === 'insert' ? MOST_SHOWN / 2 : CONTEXT)))?.[0] ?? '';
  return (lead + text.slice(start, end) + trail).trim();
}
