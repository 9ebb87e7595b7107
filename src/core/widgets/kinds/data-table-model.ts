import type { Answer } from '../../answers';
import { formatNumber, readNumber, tidied } from './number-model';

export interface Column {
  key: string;
  label: string;
  type: 'text' | 'number' | 'currency' | 'percent' | 'date' | 'badge' | 'mono';
  align?: 'left' | 'center' | 'right';
  currency?: string;
  width?: string;
  editable: boolean;
}

export interface Row {
  /** Also what it is called. */
  id: string;
  /** In the columns' order. */
  cells: string[];
}

export interface Table {
  columns: Column[];
  rows: Row[];
}

export interface Sorting {
  key: string;
  isDescending: boolean;
}

export const cellKey = (row: Row, column: Column): string => JSON.stringify([row.id, column.key]);
export const noteKey = (row: Row): string => JSON.stringify([row.id]);

export const isNumeric = ({ type }: Column): boolean =>
  type === 'number' || type === 'currency' || type === 'percent';

/** A row's cells with the person's edits. */
export function cellsOf(row: Row, columns: Column[], answer: Answer): string[] {
  if (answer.size === 0) return row.cells;
  const edits = columns.map((column) => answer.get(cellKey(row, column))?.text);
  return edits.every((edit) => edit === undefined)
    ? row.cells
    : row.cells.map((cell, index) => edits[index] ?? cell);
}

export function formatCell(value: string, column: Column): string {
  const number = isNumeric(column) ? readNumber(value) : undefined;
  return number === undefined ? value : formatNumber(number, column.type, column.currency);
}

/** What is in the box when a cell is opened. A percentage is edited as it is shown. */
export function textToEdit(value: string, column: Column): string {
  const number = column.type === 'percent' ? readNumber(value) : undefined;
  return number === undefined ? value : `${tidied(number * 100)}%`;
}

/** The value for what was typed, or `undefined` if it is the agent's. Words in a column of numbers stay. */
export function editedValue(typed: string, original: string, column: Column): string | undefined {
  if (typed === textToEdit(original, column)) return undefined;
  const isPercent = column.type === 'percent';
  const read = isNumeric(column)
    ? readNumber(isPercent ? typed.replace(/%\s*$/, '') : typed)
    : undefined;
  if (read === undefined) return typed;
  const number = isPercent ? tidied(read / 100) : read;
  if (number === readNumber(original)) return undefined;
  return isPercent ? String(number) : typed.trim().replaceAll(',', '');
}

const searchTexts = new WeakMap<string[], string>();

/** The cells as given and as shown. Kept, as formatting thousands of rows is too slow for each key. */
function searchTextOf(cells: string[], columns: Column[]): string {
  let text = searchTexts.get(cells);
  if (text === undefined) {
    const formatted = columns.map((column, index) => formatCell(cells[index] ?? '', column));
    text = [...cells, ...formatted].join('\n').toLowerCase();
    searchTexts.set(cells, text);
  }
  return text;
}

/** The rows that have every word of `filter`, in order. Empty cells come last either way. */
export function visibleRows(
  { columns, rows }: Table,
  answer: Answer,
  filter: string,
  sorting?: Sorting,
): Row[] {
  const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
  const hasWords = (row: Row): boolean => {
    const all = searchTextOf(cellsOf(row, columns, answer), columns);
    return words.every((word) => all.includes(word));
  };
  const found = words.length > 0 ? rows.filter(hasWords) : rows;
  const index = columns.findIndex(({ key }) => key === sorting?.key);
  const column = columns[index];
  if (!column || !sorting) return found;

  const collator = new Intl.Collator('en', { numeric: true });
  const direction = sorting.isDescending ? -1 : 1;
  return found
    .map((row) => {
      const text = answer.get(cellKey(row, column))?.text ?? row.cells[index] ?? '';
      const amount = amountOf(text, column);
      return { row, text, amount: amount ?? 0, group: amount !== undefined ? 0 : text ? 1 : 2 };
    })
    .sort(
      (a, b) =>
        a.group - b.group ||
        direction * (a.group === 0 ? a.amount - b.amount : collator.compare(a.text, b.text)),
    )
    .map(({ row }) => row);
}

function amountOf(text: string, { type }: Column): number | undefined {
  const time = type === 'date' ? Date.parse(text) : NaN;
  return Number.isNaN(time) ? readNumber(text) : time;
}
