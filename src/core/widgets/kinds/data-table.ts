import * as z from 'zod/mini';
import { MAX_ACROSS } from '../../limits';
import { distinct, flag, header, label, listOf, oneOf, shown, text } from '../fields';
import { defineWidget } from '../widget';
import { markdownTable, named, quoted, withNote } from '../words';
import { complain } from './cross-references';
import { cellsOf, formatCell, isNumeric, noteKey, type Column, type Row } from './data-table-model';
import { readNumber } from './number-model';
import { orTitle } from './titled';

type Fields = Record<string, unknown>;

const valueIn = (row: Fields, key: string): string =>
  Object.hasOwn(row, key) ? shown(row[key]) : '';

/** Each row is known by as few of `keys` as tell it from the others, so it needs no position. */
function rowIds(rows: Fields[], keys: string[]): string[] {
  const names = rows.map((row) => ({ row, id: '' }));
  let unsettled = names;
  for (const key of keys) {
    for (const name of unsettled)
      name.id = [name.id, valueIn(name.row, key)].filter(Boolean).join(' · ');
    const counts = new Map<string, number>();
    for (const { id } of unsettled) counts.set(id, (counts.get(id) ?? 0) + 1);
    unsettled = unsettled.filter(({ id }) => id === '' || counts.get(id) !== 1);
  }
  const taken = new Set<string>();
  const repeats = new Map<string, number>();
  return names.map((name) => {
    const base = name.id || 'Empty';
    let id = base;
    while (taken.has(id))
      id = `${base} (${repeats.set(base, (repeats.get(base) ?? 1) + 1).get(base)})`;
    taken.add(id);
    return id;
  });
}

function written(value: string, column: Column): string {
  if (value === '') return 'nothing';
  if (!isNumeric(column) || readNumber(value) === undefined) return quoted(value);
  return column.type === 'percent'
    ? `${value.trim()} (${formatCell(value, column)})`
    : value.trim();
}

function editPoint(row: Row, column: Column, was: string, now: string): string {
  const isKeyPlain = column.key.toLowerCase() === column.label.toLowerCase();
  const what = named(column.label, isKeyPlain ? undefined : column.key);
  const point = `In row ${named(row.id)}, change ${what} from ${written(was, column)} to ${written(now, column)}`;
  // A fenced value ends the sentence.
  return point.endsWith('\n') ? point.trimEnd() : `${point}.`;
}

export const dataTable = defineWidget({
  name: 'data-table',
  use: 'Rows to sort, filter and, with `editable`, correct. A percent is a fraction: 0.25 is 25%.',
  schema: z.lazy(() =>
    z.pipe(
      z.object({
        ...header,
        editable: z.optional(flag),
        row_key: z.optional(label),
        columns: listOf(
          orTitle(
            z.object({
              key: label,
              label: z.optional(text),
              type: z.optional(
                oneOf('text', 'number', 'currency', 'percent', 'date', 'badge', 'mono'),
              ),
              align: z.optional(oneOf('left', 'center', 'right')),
              currency: z.optional(label),
              width: z.optional(text),
              editable: z.optional(flag),
            }),
            'key',
          ),
          1,
          MAX_ACROSS,
        ).check(distinct('key', ({ key }: { key: string }) => key)),
        rows: listOf(z.record(z.string(), z.unknown())),
      }),
      z.transform(({ editable = false, row_key: rowKey, rows, ...spec }, context) => {
        const columns = spec.columns.map((column): Column => ({
          ...column,
          label: column.label?.trim() ? column.label : column.key,
          type: column.type ?? 'text',
          editable: column.editable ?? editable,
        }));
        if (rowKey && rows.length > 0 && !rows.some((row) => Object.hasOwn(row, rowKey)))
          complain(context, ['row_key'], `is "${rowKey}", a field that no row has`);
        // Words say which row it is better than an amount or a state does.
        const wordy = columns.filter(({ type }) => type === 'text' || type === 'mono');
        const keys = new Set([rowKey ?? 'id', ...[...wordy, ...columns].map(({ key }) => key)]);
        const ids = rowIds(rows, [...keys]);
        return {
          ...spec,
          columns,
          rows: rows.map((row, index) => ({
            id: ids[index] ?? '',
            cells: columns.map(({ key }) => valueIn(row, key)),
          })),
        };
      }),
    ),
  ),
  example: `title: Limits for each plan
editable: true
row_key: plan
columns:
  - { key: plan, label: Plan, editable: false }
  - { key: requests, label: Requests a day, type: number }
  - { key: price, label: Price, type: currency, currency: EUR }
  - { key: discount, label: Yearly discount, type: percent }
  - { key: state, label: State, type: badge }
rows:
  - { plan: Free, requests: 1000, price: 0, state: done }
  - { plan: Team, requests: 50000, price: 29.5, discount: 0.1, state: draft }
  - { plan: Business, requests: 400000, price: 190, discount: 0.15, state: blocked }`,
  heading: ({ title, subtitle }) => ({ title, subtitle }),

  feedback: ({ columns, rows }, answer) =>
    rows.flatMap((row) => {
      const cells = cellsOf(row, columns, answer);
      const edits = columns.flatMap((column, index) => {
        const [was = '', now = ''] = [row.cells[index], cells[index]];
        return was === now ? [] : [editPoint(row, column, was, now)];
      });
      const note = answer.get(noteKey(row))?.note;
      return note?.trim() ? [...edits, withNote(`On row ${named(row.id)}.`, note)] : edits;
    }),

  plain({ columns, rows }, answer) {
    const notes = rows.map((row) => answer.get(noteKey(row))?.note ?? '');
    const hasNotes = notes.some(Boolean);
    const body = rows.map((row, at) => {
      const cells = cellsOf(row, columns, answer);
      const texts = columns.map((column, index) => {
        const [was = '', now = ''] = [row.cells[index], cells[index]];
        const before = was === now ? '' : ` (was ${formatCell(was, column) || 'empty'})`;
        return formatCell(now, column) + before;
      });
      return hasNotes ? [...texts, notes[at] ?? ''] : texts;
    });
    return markdownTable(
      [...columns.map((each) => each.label), ...(hasNotes ? ['Note'] : [])],
      body,
    );
  },
});
