import type { ThreadKind } from '../model';
import { truncated } from '../text/words';
import { bare, MAX_SHOWN, quoteOf, type Comparison, type Located } from './comparison';
import { isSuggestionThere, type Request } from './suggestion';
import { MARKERS, proseUnits, wording } from './units';
import { Vicinity, type Surroundings } from './vicinity';

/** In characters: how much of a passage's line is shown on either side. */
const CONTEXT = 60;
const SENTENCE_END = /[.!?:;。！？|]["')*`]*$/;

/** What became of a commented passage of a document, going by the text alone. */
export function compareProse(
  request: Request,
  old: Located,
  now: Located | undefined,
  { vicinity, others }: Surroundings = {},
): Comparison {
  if (!now) return { state: 'removed', before: truncated(quoteOf(old), MAX_SHOWN), after: '' };
  const { kind } = request;
  const [before, after] = [withSection(old), withSection(now)];
  const isReworded =
    wording(quoteOf(before)) !== wording(quoteOf(after)) || isSuggestionThere(request, old, now);
  if (isReworded) return changed(kind, before, after);

  const around = vicinity ?? new Vicinity(old.text, now.text, proseUnits);
  if (around.isMoved(before, after)) return bare('moved');
  if (hasNewNeighbour(old, now, -1) || hasNewNeighbour(old, now, 1))
    return changed(kind, before, after);
  const grown = around.newText(kind, before, after, others);
  return grown
    ? changed('comment', { ...old, ...grown.before }, { ...now, ...grown.after })
    : bare('untouched');
}

function changed(kind: ThreadKind, before: Located, after: Located): Comparison {
  const [left, right] = [inContext(before, kind), inContext(after, kind)];
  let same = 0;
  while (same < left.length && left[same] === right[same]) same++;
  const from = same > MAX_SHOWN / 2 ? left.lastIndexOf(' ', same - CONTEXT) + 1 : 0;
  const shown = (text: string): string =>
    truncated((from ? '…' : '') + text.slice(from), MAX_SHOWN);
  return { state: 'changed', before: shown(left), after: shown(right) };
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

/** Words put right against a quote change it, as "2.1" does "OAuth". */
function hasNewNeighbour(old: Located, now: Located, direction: -1 | 1): boolean {
  const [before, after] = [neighbourOf(old, direction), neighbourOf(now, direction)];
  return before.word !== after.word && (before.touches || after.touches);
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
    rest.exec(text.slice(end, end + (kind === 'insert' ? MAX_SHOWN / 2 : CONTEXT)))?.[0] ?? '';
  return (lead + text.slice(start, end) + trail).trim();
}
