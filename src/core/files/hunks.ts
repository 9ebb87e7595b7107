import { changesBetween, type Change } from '../diff';
import { splitLines } from '../text/line-edits';
import type { LineRange } from '../text/lines';

/** Each run of changed lines between two LF texts. Its indexes count from 0. */
export function hunksBetween(before: string, after: string): Change[] {
  return changesBetween(linesOf(before), linesOf(after));
}

/** As in git, a last line that has no line end is not the same line with one. */
function linesOf(text: string): string[] {
  const lines = splitLines(text);
  if (text !== '' && !text.endsWith('\n')) lines.push(`${lines.pop()}\n`);
  return lines;
}

export function countLines(hunks: readonly Change[]): { added: number; removed: number } {
  return {
    added: hunks.reduce((sum, hunk) => sum + hunk.afterEnd - hunk.after, 0),
    removed: hunks.reduce((sum, hunk) => sum + hunk.beforeEnd - hunk.before, 0),
  };
}

/** As `git diff` counts them: runs whose three lines of context would touch are one. */
export function countHunks(hunks: readonly Change[]): number {
  return hunks.filter((hunk, at) => hunk.before - (hunks[at - 1]?.beforeEnd ?? -Infinity) > 6)
    .length;
}

/** The hunk that holds a line of one side or, failing that, one with no lines there that is next to it. */
export function hunkAt(
  hunks: readonly Change[],
  line: number,
  side: 'before' | 'after' = 'after',
): Change | undefined {
  const [start, end] = [side, `${side}End`] as const;
  const isGapAt =
    (index: number) =>
    (hunk: Change): boolean =>
      hunk[start] === index && hunk[end] === index;
  return (
    hunks.find((hunk) => hunk[start] < line && line <= hunk[end]) ??
    hunks.find(isGapAt(line - 1)) ??
    hunks.find(isGapAt(line))
  );
}

/**
 * The lines that took the place of some earlier ones. Where nothing did, the range is empty:
 * `endLine` is the line above the gap, and `startLine` the one below.
 */
export function counterpart(
  hunks: readonly Change[],
  { startLine, endLine }: LineRange,
): LineRange {
  const follow = (line: number, inHunk: (hunk: Change) => number): number => {
    const hunk = hunks.findLast(({ before }) => before < line);
    if (!hunk) return line;
    return line <= hunk.beforeEnd ? inHunk(hunk) : line + hunk.afterEnd - hunk.beforeEnd;
  };
  return {
    startLine: follow(startLine, (hunk) => hunk.after + 1),
    endLine: follow(endLine, (hunk) => hunk.afterEnd),
  };
}
