import { counterpart, hunksBetween } from '../files/hunks';
import { Lines, type LineRange } from '../text/lines';
import { truncated } from '../text/words';
import { bare, MAX_SHOWN, type Comparison, type Located } from './comparison';
import { isSuggestionThere, type Request } from './suggestion';
import { codeUnits } from './units';
import { Vicinity, type Surroundings } from './vicinity';

function linesAround({ text, start, end }: Located): string {
  const lineEnd = text.indexOf('\n', Math.max(start, end - 1));
  const lineStart = start === 0 ? 0 : text.lastIndexOf('\n', start - 1) + 1;
  return text.slice(lineStart, lineEnd < 0 ? text.length : lineEnd);
}

function changed(before: string, after: string): Comparison {
  if (before === after) return bare('untouched');
  return {
    state: 'changed',
    before: truncated(before, MAX_SHOWN),
    after: truncated(after, MAX_SHOWN),
  };
}

/** In code every character of the commented lines counts, indentation too. */
export function compareCode(
  request: Request,
  old: Located,
  now: Located | undefined,
  { vicinity, others }: Surroundings = {},
): Comparison {
  if (!now) return { state: 'removed', before: truncated(linesAround(old), MAX_SHOWN), after: '' };
  if (linesAround(old) !== linesAround(now)) return changed(linesAround(old), linesAround(now));
  const around = vicinity ?? new Vicinity(old.text, now.text, codeUnits);
  const isThere = isSuggestionThere(request, old, now);
  if (!isThere && around.isMoved(old, now)) return bare('moved');
  const grown = around.newText(isThere ? 'comment' : request.kind, old, now, others);
  if (grown) return changed(linesAround(old), linesAround({ ...now, ...grown.after }));
  return bare(isThere ? 'changed' : 'untouched');
}

/**
 * For a remark on lines that the agent had already taken out: what became of `stood`, the lines
 * that were in their place in `then`.
 */
export function compareGap(stood: LineRange, then: string, now: string): Comparison {
  const hunks = hunksBetween(then, now);
  const isEmpty = stood.endLine < stood.startLine;
  // A gap has no text of its own, so the lines on either side stand for it.
  const range = isEmpty
    ? { startLine: Math.max(1, stood.endLine), endLine: stood.startLine }
    : stood;
  const touching = hunks.filter(({ before, beforeEnd }) =>
    before === beforeEnd
      ? before >= stood.startLine - 1 && before <= stood.endLine
      : before < range.endLine && beforeEnd >= range.startLine,
  );
  const [first, last] = [touching[0], touching.at(-1)];
  if (!first || !last) return bare('untouched');
  const moved = counterpart(hunks, range);
  const after = {
    startLine: Math.min(moved.startLine, first.after + 1),
    endLine: Math.max(moved.endLine, last.afterEnd),
  };
  const textOf = (text: string, { startLine, endLine }: LineRange): string => {
    const { start, end } = new Lines(text).spanOf(startLine, endLine);
    return text.slice(start, end);
  };
  return changed(textOf(then, range), textOf(now, after));
}
