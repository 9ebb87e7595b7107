import type { ThreadKind } from '../model';
import type { Comparison, Located } from '../progress';
import { Lines, type LineRange } from '../text/lines';
import { truncated } from '../text/words';
import { counterpart, hunksBetween } from './hunks';

const MOST_SHOWN = 600;
const UNTOUCHED: Comparison = { state: 'untouched', before: '', after: '' };

function linesAround({ text, start, end }: Located): string {
  const lineEnd = text.indexOf('\n', Math.max(start, end - 1));
  const lineStart = start === 0 ? 0 : text.lastIndexOf('\n', start - 1) + 1;
  return text.slice(lineStart, lineEnd < 0 ? text.length : lineEnd);
}

function lineAfter({ text, start, end }: Located): string {
  const lineEnd = text.indexOf('\n', Math.max(start, end - 1));
  return lineEnd < 0 ? '' : linesAround({ text, start: lineEnd + 1, end: lineEnd + 1 });
}

function changed(before: string, after: string): Comparison {
  if (before === after) return UNTOUCHED;
  return {
    state: 'changed',
    before: truncated(before, MOST_SHOWN),
    after: truncated(after, MOST_SHOWN),
  };
}

/** In code every character of the commented lines counts, indentation too. */
export function compareCode(kind: ThreadKind, old: Located, now: Located | undefined): Comparison {
  if (!now) return { state: 'removed', before: truncated(linesAround(old), MOST_SHOWN), after: '' };
  const shown = (span: Located): string =>
    kind === 'insert' ? `${linesAround(span)}\n${lineAfter(span)}` : linesAround(span);
  return changed(shown(old), shown(now));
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
  if (!first || !last) return UNTOUCHED;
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
