import { inlines, type Context } from './inlines';
import type { Syntax } from './syntax';
import { element, pickable, type Element } from './tree';

/** Filling up each short row of a very wide table would take the square of its size. */
const MOST_FILLED_COLUMNS = 50;

export function table(outer: Context, node: Syntax): Element {
  const context = { ...outer, inTable: true };
  const named = (name: string): Syntax[] => node.children.filter((child) => child.name === name);
  const [ruler] = named('TableDelimiter');
  const columns = context.source.slice(ruler?.start, ruler?.end).match(/:?-+:?/g) ?? [];

  const section = (tag: string, cellTag: string, rows: Syntax[]): Element[] => {
    const [first, last] = [rows[0], rows.at(-1)];
    if (!first || !last) return [];
    const children = rows.map((row) => {
      const cells = cellsOf(row);
      // GFM drops the cells beyond the header's. They are kept, as the agent can read them.
      const length = Math.max(Math.min(columns.length, MOST_FILLED_COLUMNS), cells.length);
      const content = Array.from({ length }, (_, column) => {
        const cell = cells[column];
        const span = cell ?? { start: row.end, end: row.end };
        return element(cellTag, span, cell && inlines(context, cell), alignment(columns[column]));
      });
      return pickable(element('tr', row, content));
    });
    return [element(tag, { start: first.start, end: last.end }, children)];
  };
  return element('table', node, [
    ...section('thead', 'th', named('TableHeader')),
    ...section('tbody', 'td', named('TableRow')),
  ]);
}

/** Lezer has no node for an empty cell, so those are counted from the pipes. */
function cellsOf(row: Syntax): Syntax[] {
  return row.children.flatMap((child, index) => {
    if (child.name === 'TableCell') return [child];
    const isEmptyCell = row.children[index - 1]?.name === 'TableDelimiter';
    return isEmptyCell ? [{ ...child, end: child.start }] : [];
  });
}

function alignment(ruler = ''): Record<string, string> {
  if (ruler.endsWith(':')) return { align: ruler.startsWith(':') ? 'center' : 'right' };
  return ruler.startsWith(':') ? { align: 'left' } : {};
}
