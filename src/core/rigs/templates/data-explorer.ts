import * as z from 'zod/mini';
import { label, listOf, shown } from '../../widgets/fields';
import { isTooMany } from '../../widgets/kinds/cross-references';
import type { Template } from './template';

export const dataExplorer: Template = {
  name: 'data-explorer',
  data: z.lazy(() =>
    z.pipe(
      z.object({
        table: z._default(label, 'data'),
        rows: listOf(z.record(z.string(), z.unknown()), 1),
      }),
      z.transform(({ table, rows }, context) => {
        const columns = [...new Set(rows.flatMap(Object.keys))];
        if (isTooMany(context, 'columns', columns)) return z.NEVER;
        const valuesIn = (column: string): unknown[] =>
          rows.flatMap((row) => (Object.hasOwn(row, column) ? [row[column]] : []));
        // The body's reader keeps `1.50` as it was written.
        const numeric = columns.filter((column) =>
          valuesIn(column).every((value) => /^-?(0|[1-9]\d*)(\.\d+)?$/.test(shown(value))),
        );
        const varieties = new Map(
          columns.map((column) => [column, new Set(valuesIn(column)).size]),
        );
        const variety = (column: string): number => varieties.get(column) ?? 0;
        return {
          table,
          rows: rows.map((row) =>
            Object.fromEntries(
              Object.entries(row).map(([name, value]) => [
                name,
                numeric.includes(name) ? Number(shown(value)) : value,
              ]),
            ),
          ),
          columns,
          numeric,
          optionalColumns: [{ value: '', label: 'nothing' }, ...columns],
          measure: numeric.at(-1) ?? columns[0],
          category: columns.toSorted((a, b) => variety(a) - variety(b))[0],
        };
      }),
    ),
  ),
  text: `title: Data explorer
subtitle: Filter, group and sort sample rows. The query goes back with the feedback.
data:
  table: orders
  rows:
    - { id: 1042, region: EU, status: paid, total: 120 }
    - { id: 1043, region: US, status: refunded, total: 45 }
    - { id: 1044, region: EU, status: paid, total: 310 }
    - { id: 1045, region: APAC, status: open, total: 88 }
    - { id: 1046, region: US, status: paid, total: 240 }
    - { id: 1047, region: EU, status: open, total: 19 }
    - { id: 1048, region: APAC, status: paid, total: 156 }
controls:
  - { id: column, group: Filter, type: select, options: "{{columns}}" }
  - { id: test, group: Filter, type: select, options: [contains, is, is not, at least, at most] }
  - { id: value, group: Filter, type: text }
  - { id: group, label: Group by, group: Shape, type: select, options: "{{optionalColumns}}" }
  - { id: sort, label: Sort by, group: Shape, type: select, options: "{{optionalColumns}}" }
  - { id: descending, group: Shape, type: toggle }
  - { id: limit, group: Shape, type: number, min: 1, step: 1, default: 20 }
presets:
  - { name: All rows, values: {} }
  - { name: Top three, values: { sort: "{{measure}}", descending: true, limit: 3 } }
  - { name: Bottom three, values: { sort: "{{measure}}", limit: 3 } }
  - { name: "By {{category}}", values: { group: "{{category}}", descending: true } }
html: <pre></pre><table></table><p role="status"></p>
css: |
  body { padding: 12px; font-size: 13px; }
  pre { margin: 0 0 10px; padding: 8px 10px; border-radius: 6px; background: light-dark(#f0f2f5, #23262e); font: 12px/1.5 ui-monospace, monospace; white-space: pre-wrap; }
  table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
  th, td { padding: 4px 8px; border-bottom: 1px solid light-dark(#dfe2e7, #343945); text-align: left; }
  .number { text-align: right; }
  p { margin: 8px; color: light-dark(#5b6270, #a3aab8); }
script: |
  const { table, rows, columns, numeric, measure } = signoff.data;
  const name = (word) => (/^[a-z_][a-z0-9_]*$/.test(word) && !/^(group|order|from|to|user|select|where|table|limit)$/.test(word) ? word : '"' + word.replaceAll('"', '""') + '"');
  const text = (value) => "'" + value.replaceAll("'", "''") + "'";
  const compare = (a, b) => (typeof a === 'number' && typeof b === 'number' ? a - b : String(a).localeCompare(String(b)));
  const TESTS = {
    is: ['=', (order) => order === 0],
    'is not': ['<>', (order) => order !== 0],
    'at least': ['>=', (order) => order >= 0],
    'at most': ['<=', (order) => order <= 0],
  };
  signoff.onValues(({ column, test, value, group, sort, descending, limit }) => {
    const clauses = ['SELECT * FROM ' + table];
    let [found, shown, numbers, key] = [rows, columns, numeric, sort];
    if (value !== '' && test === 'contains') {
      found = rows.filter((row) => String(row[column] ?? '').includes(value));
      clauses.push('WHERE ' + (numeric.includes(column) ? 'CAST(' + name(column) + ' AS TEXT)' : name(column)) + ' LIKE ' + text('%' + value + '%'));
    } else if (value !== '') {
      const wanted = numeric.includes(column) && Number.isFinite(Number(value)) ? Number(value) : value;
      found = rows.filter((row) => row[column] !== undefined && TESTS[test][1](compare(row[column], wanted)));
      clauses.push('WHERE ' + name(column) + ' ' + TESTS[test][0] + ' ' + (wanted === value ? text(value) : wanted));
    }
    if (group) {
      const sums = numeric.includes(measure) && measure !== group ? [measure] : [];
      found = [...new Set(found.map((row) => row[group]))].map((each) => {
        const members = found.filter((row) => row[group] === each);
        return { [measure]: members.reduce((sum, row) => sum + (row[measure] ?? 0), 0), count: members.length, [group]: each };
      });
      [shown, numbers] = [[group, 'count', ...sums], ['count', ...numeric]];
      if (!shown.includes(sort)) key = 'count';
      clauses[0] = 'SELECT ' + [name(group), 'COUNT(*) AS count', ...sums.map((each) => 'SUM(' + name(each) + ') AS ' + name(each))].join(', ') + ' FROM ' + table;
      clauses.push('GROUP BY ' + name(group));
    }
    if (key) {
      found = [...found].sort((a, b) => (descending ? -1 : 1) * compare(a[key] ?? '', b[key] ?? ''));
      clauses.push('ORDER BY ' + name(key) + (descending ? ' DESC' : ''));
    }
    const kept = found.slice(0, Math.max(0, limit));
    const query = [...clauses, 'LIMIT ' + limit].join(' ');
    const line = (tag, cellOf) => {
      const row = document.createElement('tr');
      for (const each of shown) row.append(Object.assign(document.createElement(tag), { textContent: cellOf(each), className: numbers.includes(each) ? 'number' : '' }));
      return row;
    };
    document.querySelector('table').replaceChildren(line('th', String), ...kept.map((row) => line('td', (each) => row[each])));
    document.querySelector('pre').textContent = query;
    document.querySelector('p').textContent = kept.length + ' of ' + found.length + (group ? ' groups' : ' rows');
    signoff.report(query);
  });
`,
};
