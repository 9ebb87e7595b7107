import type { Change } from '../diff';
import type { LineRange } from '../text/lines';

export type Side = 'old' | 'new';

/** A line of one side or of both. Lines count from 1. */
export interface LinesRow {
  type: 'lines';
  old?: number;
  new?: number;
  /** Absent on an unchanged line. */
  hunk?: Change;
  /** How many lines of the two sides come before it. Unfolding leaves this as it is. */
  position: number;
}

/** `count` unchanged lines that are not shown, from `old` and `new` on. */
export interface FoldRow {
  type: 'fold';
  old: number;
  new: number;
  count: number;
  position: number;
}

export type DiffRow = LinesRow | FoldRow;

export interface RowOptions {
  /** Puts removed and added lines in the same rows. */
  isSplit: boolean;
  /** Unchanged lines that are shown wherever they are. */
  kept: (LineRange & { side: Side })[];
}

const CONTEXT_LINES = 3;
/** A fold takes about the room of fewer lines than this. */
const LEAST_FOLDED = 3;

function changedRows(hunk: Change, isSplit: boolean): LinesRow[] {
  const [removed, added] = [hunk.beforeEnd - hunk.before, hunk.afterEnd - hunk.after];
  const length = isSplit ? Math.max(removed, added) : removed + added;
  return Array.from({ length }, (_, index) => {
    const addedIndex = isSplit ? index : index - removed;
    return {
      type: 'lines',
      old: index < removed ? hunk.before + index + 1 : undefined,
      new: addedIndex >= 0 && addedIndex < added ? hunk.after + addedIndex + 1 : undefined,
      hunk,
      position: hunk.before + hunk.after + index,
    };
  });
}

/** The lines between two hunks, of which either can be absent at an end of the file. */
function unchangedRows(
  [above, below]: (Change | undefined)[],
  newLineCount: number,
  kept: RowOptions['kept'],
): DiffRow[] {
  const first = { old: (above?.beforeEnd ?? 0) + 1, new: (above?.afterEnd ?? 0) + 1 };
  const length = (below?.after ?? newLineCount) - first.new + 1;
  const at = (index: number): Omit<FoldRow, 'type' | 'count'> => ({
    old: first.old + index,
    new: first.new + index,
    position: first.old + first.new - 2 + 2 * index,
  });
  const shown = [
    { from: 0, to: above ? CONTEXT_LINES : 0 },
    { from: below ? length - CONTEXT_LINES : length, to: length },
    ...kept
      .map(({ side, startLine, endLine }) => ({
        from: startLine - first[side],
        to: endLine - first[side] + 1,
      }))
      .filter(({ from }) => from < length),
  ].sort((a, b) => a.from - b.from);

  const rows: DiffRow[] = [];
  let next = 0;
  for (const { from, to } of shown) {
    if (from - next >= LEAST_FOLDED) {
      rows.push({ type: 'fold', ...at(next), count: from - next });
      next = from;
    }
    for (; next < Math.min(to, length); next++) rows.push({ type: 'lines', ...at(next) });
  }
  return rows;
}

/** A whole diff as the rows that show it, with unchanged lines far from any change folded. */
export function diffRows(
  hunks: readonly Change[],
  newLineCount: number,
  { isSplit, kept }: RowOptions,
): DiffRow[] {
  return [...hunks, undefined].flatMap((hunk, index) => [
    ...unchangedRows([hunks[index - 1], hunk], newLineCount, kept),
    ...(hunk ? changedRows(hunk, isSplit) : []),
  ]);
}

export function startsHunk({ hunk, position }: LinesRow): boolean {
  return hunk !== undefined && position === hunk.before + hunk.after;
}
