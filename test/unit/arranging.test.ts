import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { jsonSchemaOf } from '../../src/core/widgets/json-schema';
import { ARRANGING } from '../../src/core/widgets/kinds/arranging';
import { scaleOf, sharesOf } from '../../src/core/widgets/kinds/chart-model';
import {
  cellKey,
  editedValue,
  formatCell,
  visibleRows,
} from '../../src/core/widgets/kinds/data-table-model';
import {
  criterionKey,
  PICK,
  REASON,
  scoreKey,
  standings,
} from '../../src/core/widgets/kinds/decision-matrix-model';
import { arrange, entriesForMove, placeOf } from '../../src/core/widgets/kinds/sortable-model';
import { movePoints } from '../../src/core/widgets/kinds/sortable-words';
import { readWidgets } from '../../src/core/widgets/read';
import { widgetNamed } from '../../src/core/widgets/registry';

const read = (name, body) => readWidgets(`~~~~signoff:${name}\n${body}\n~~~~`)[0];
function specOf(name, body = widgetNamed(name).example) {
  const { spec, problems } = read(name, typeof body === 'string' ? body : JSON.stringify(body));
  expect(problems).toEqual([]);
  return spec;
}
const answerOf = (entries) => new Map(Object.entries(entries));

describe('schemas', () => {
  it.each(ARRANGING)('$name reads its example, and says nothing untouched', (widget) => {
    const spec = specOf(widget.name);
    expect(widget.feedback?.(spec, answerOf({ gone: { choice: 'x' } })) ?? []).toEqual([]);
    expect(widget.plain(spec, new Map())).not.toMatch(/^$|undefined|\[object/);
    expect(jsonSchemaOf(widget.schema).required.length).toBeGreaterThan(0);
  });

  it.each([
    [
      'kanban-board',
      'columns: [a, b]\ntickets: [{title: T, column: c}]',
      { lists: [{}, {}, { id: 'c' }], items: [{ list: 'c' }] },
    ],
    ['priority-matrix', 'title: T\nitems: [{title: A, quadrant: soon}]', { items: [{ list: '' }] }],
    [
      'decision-matrix',
      'question: Q\ncriteria: [{name: Cost, weight: 1}]\noptions: [{name: A, scores: {cost: 1}}, {name: B, scores: {Risk: 2}}]',
      {
        criteria: [{ weight: 1 }, { name: 'Risk', weight: 0 }],
        options: [{ scores: [1, null] }, { scores: [null, 2] }],
      },
    ],
  ])('opens a %s that names something unlisted', (name, body, spec) => {
    expect(readWidgets(`~~~signoff:${name}\n${body}\n~~~`)[0].spec).toMatchObject(spec);
  });

  it.each([
    [
      'data-table',
      'title: T\nrow_key: id\ncolumns: [a]\nrows: [{a: 1}]',
      'row_key is "id", a field that no row has.',
    ],
    ['rank-order', 'title: T\nitems: [A]', 'items needs at least 2 items.'],
    ['dashboard', 'title: T\nmetrics: [{label: A}]', 'metrics[0].value is missing.'],
  ])('%s names a mistake by its path', (name, body, message) => {
    expect(read(name, body).problems.map((problem) => problem.message)).toEqual([message]);
  });

  it('gives every slide in the plain form, with charts as tables', () => {
    const plain = widgetNamed('slide-deck').plain(specOf('slide-deck'), new Map());
    expect(plain.match(/^#### Slide \d/gm)).toHaveLength(3);
    expect(plain).toContain('| Expired | 27 |');
    expect(plain).toContain('```ts\nurl.searchParams.sort();');
  });
});

describe('moving items', () => {
  const LISTS = ['x', 'y'].map((id) => ({ id, name: id }));
  const boardOf = (items) => ({ lists: LISTS, items });
  const itemsNamed = (letters) =>
    fc
      .array(fc.constantFrom('x', 'y'), { minLength: letters.length, maxLength: letters.length })
      .map((lists) => lists.map((list, at) => ({ id: letters[at], title: letters[at], list })));
  const moves = fc.array(
    fc.record({
      id: fc.constantFrom(...'abcdefg'),
      list: fc.constantFrom('x', 'y'),
      index: fc.nat(6),
    }),
  );
  const shown = (board, answer) =>
    arrange(board, answer).map(({ items }) => items.map(({ id }) => id));

  function move(board, answer, id, to) {
    for (const [key, entry] of entriesForMove(board, answer, id, to)) {
      if (entry) answer.set(key, entry);
      else answer.delete(key);
    }
  }
  function play(items, steps) {
    const [board, answer] = [boardOf(items), new Map()];
    let expected = shown(board, answer);
    for (const { id, list, index } of steps) {
      move(board, answer, id, { list, index });
      expected = expected.map((ids, at) => {
        const others = ids.filter((other) => other !== id);
        return LISTS[at].id === list ? others.toSpliced(index, 0, id) : others;
      });
    }
    return { board, answer, expected };
  }

  it('shows what was done, tells it so that it can be redone, and holds nothing once undone', () => {
    fc.assert(
      fc.property(itemsNamed('abcdefg'), moves, (items, steps) => {
        const { board, answer, expected } = play(items, steps);
        expect(shown(board, answer)).toEqual(expected);

        let redone = shown(board, new Map());
        for (const point of movePoints(board, answer)) {
          const [, id, list, after] = /^\w+ "(.)".*(?:to|within) "(.)"(?:.*after "(.)")?/.exec(
            point,
          );
          redone = redone.map((ids, at) => {
            const others = ids.filter((other) => other !== id);
            return LISTS[at].id === list
              ? others.toSpliced(others.indexOf(after) + 1, 0, id)
              : others;
          });
        }
        expect(redone).toEqual(expected);

        const given = arrange(board, new Map());
        for (const { id } of items) move(board, answer, id, placeOf(given, id));
        expect([...answer]).toEqual([]);
      }),
    );
  });

  it('keeps the order when a revision adds and removes items', () => {
    const changes = fc.tuple(fc.subarray([...'abcdefg']), itemsNamed('NM'), fc.nat(7));
    fc.assert(
      fc.property(itemsNamed('abcdefg'), moves, changes, (items, steps, [kept, added, at]) => {
        const { answer, expected } = play(items, steps);
        const revised = items.filter(({ id }) => kept.includes(id)).toSpliced(at, 0, ...added);
        const now = shown(boardOf(revised), answer);
        const old = (lists) => lists.map((ids) => ids.filter((id) => kept.includes(id)));
        expect(old(now)).toEqual(old(expected));
        expect(now.flat()).toHaveLength(revised.length);
      }),
    );
  });

  it('keeps moved items by their neighbours when a revision reorders, and is silent once obeyed', () => {
    const order = fc.shuffledSubarray([0, 1, 2, 3, 4, 5, 6], { minLength: 7 });
    fc.assert(
      fc.property(itemsNamed('abcdefg'), moves, order, (items, steps, places) => {
        const { board, answer, expected } = play(items, steps);
        const now = shown(boardOf(places.map((at) => items[at])), answer);
        const above = (lists, id) => lists.flatMap((ids) => ids[ids.indexOf(id) - 1] ?? []);
        for (const id of answer.keys()) expect(above(now, id)).toEqual(above(expected, id));

        const obeyed = arrange(board, answer).flatMap((list) =>
          list.items.map((item) => ({ ...item, list: list.id })),
        );
        expect(movePoints(boardOf(obeyed), answer)).toEqual([]);
      }),
    );
  });

  it('keeps a note when its ticket moves, and when its column goes', () => {
    const spec = specOf('kanban-board', 'columns: [a, b]\ntickets: [{title: T, column: A}]');
    const answer = answerOf({ T: { note: 'Why?' } });
    move(spec, answer, 'T', { list: 'b', index: 0 });
    expect(widgetNamed('kanban-board').plain(spec, answer)).toBe(
      '**a**\n\nNothing.\n\n**b**\n\n- **T**\n  - Moved from: a\n  - Note: Why?',
    );
    const revised = specOf('kanban-board', 'columns: [a, c]\ntickets: [{title: T, column: a}]');
    expect(movePoints(revised, answer)).toEqual(['On "T". Note: Why?']);
  });
});

describe('tables', () => {
  const tableOf = (columns, rows) => specOf('data-table', { title: 'T', columns, rows });

  it('knows rows by their words and not their position', () => {
    const rows = [
      { size: 1, name: 'a', zone: 'east' },
      { size: 2, name: 'a', zone: 'west' },
      { size: 3, name: 'b' },
    ];
    const idsOf = (given) =>
      tableOf([{ key: 'size', type: 'number' }, 'name', 'zone'], given).rows.map(({ id }) => id);
    expect(idsOf(rows)).toEqual(['a · east', 'a · west', 'b']);
    expect(idsOf(rows.toReversed())).toEqual(['b', 'a · west', 'a · east']);
    expect(idsOf([{}, {}])).toEqual(['Empty', 'Empty (2)']);
  });

  it('sorts by amount, with words and then empty cells last either way', () => {
    const table = tableOf(
      [{ key: 'n', type: 'number' }],
      [{ n: 10 }, {}, { n: 'soon' }, { n: -2 }, { n: 9.5 }],
    );
    const sorted = (isDescending) =>
      visibleRows(table, new Map(), '', { key: 'n', isDescending }).map(({ cells }) => cells[0]);
    expect(sorted(false)).toEqual(['-2', '9.5', '10', 'soon', '']);
    expect(sorted(true)).toEqual(['10', '9.5', '-2', 'soon', '']);
  });

  it.each([
    ['number', '1,200', '1200', undefined],
    ['number', '1,5', '2', '1,5'],
    ['number', 'about 5', '2', 'about 5'],
    ['number', '', '0', ''],
    ['percent', '7', '0.07', undefined],
    ['percent', '12.5 %', '0.07', '0.125'],
    ['text', '007', '7', '007'],
  ])('in a %s column reads "%s" over "%s" as %s', (type, typed, original, value) => {
    expect(editedValue(typed, original, { type })).toBe(value);
  });

  it('writes amounts in any currency', () => {
    const price = (currency) => formatCell('-1234.5', { type: 'currency', currency });
    expect([undefined, 'eur', '£'].map(price)).toEqual(['-$1,234.50', '-€1,234.50', '-£1,234.50']);
  });

  it('fences a value of several lines, and keeps it in its cell in the plain form', () => {
    const table = tableOf(['a'], [{ a: 'x' }]);
    const answer = answerOf({ [cellKey(table.rows[0], table.columns[0])]: { text: 'y\n| z' } });
    const { feedback, plain } = widgetNamed('data-table');
    expect(feedback(table, answer)).toEqual([
      'In row "x", change "a" from "x" to \n```\ny\n| z\n```',
    ]);
    expect(plain(table, answer)).toBe('| a |\n| --- |\n| y \\| z (was x) |');
  });
});

describe('decisions', () => {
  const totals = (criteria, ...scores) =>
    standings({
      criteria,
      options: scores.map((each, at) => ({ name: 'AB'[at], scores: each })),
    }).map(({ name, total, isWinner }) => `${name} ${total}${isWinner ? ' wins' : ''}`);
  const [one, none] = [{ weight: 1 }, { weight: 0 }];

  it('scales from 0 or below to 1 or above, and flips where lower is better', () => {
    expect(totals([one], [5], [10])).toEqual(['B 100 wins', 'A 50']);
    expect(totals([one], [0.2], [0.4])).toEqual(['B 40 wins', 'A 20']);
    expect(totals([one], [-3], [0])).toEqual(['B 75 wins', 'A 0']);
    expect(totals([{ ...one, direction: 'lower_better' }], [2], [8])).toEqual(['A 75 wins', 'B 0']);
  });

  it('counts neither a weight of 0 nor a missing score', () => {
    expect(totals([one, none], [4, 0], [4, 9])).toEqual(['A 100 wins', 'B 100 wins']);
    expect(totals([one, one], [4, null], [4, 0])).toEqual(['A 100 wins', 'B 50']);
    expect(totals([none], [1], [2])).toEqual(['A undefined', 'B undefined']);
  });

  it('tells of a score taken away, and of the reasons for a pick that has gone', () => {
    const answer = answerOf({
      [scoreKey('Redis', 'Upkeep')]: { flag: true },
      [criterionKey('Upkeep')]: { number: 3 },
      [PICK]: { choice: 'Gone' },
      [REASON]: { note: 'Cheap' },
    });
    expect(widgetNamed('decision-matrix').feedback(specOf('decision-matrix'), answer)).toEqual([
      'Change the score of "Redis" for "Upkeep" from 4 to none.',
      'With these changes the winner is still "Postgres". Out of 100: "Postgres" 83.3, "Kafka" 70.0, "Redis" 65.4.',
      'On this decision. Note: Cheap',
    ]);
  });
});

describe('charts', () => {
  it.each([
    [[], [0, 0.5, 1]],
    [[0], [0, 0.5, 1]],
    [
      [5, 5],
      [0, 2, 4, 6],
    ],
    [[-5], [-6, -4, -2, 0]],
    [
      [-3, 4],
      [-4, -2, 0, 2, 4],
    ],
    [
      [0.1, 0.3],
      [0.1, 0.15, 0.2, 0.25, 0.3],
    ],
  ])('gives %j the ticks %j', (values, ticks) => {
    expect(scaleOf(values).ticks).toEqual(ticks);
  });

  it('has a few rising ticks around any values', () => {
    const value = fc.double({ min: -1e15, max: 1e15, noNaN: true });
    fc.assert(
      fc.property(fc.array(value), fc.boolean(), (values, fromZero) => {
        const { low, high, ticks } = scaleOf(values, fromZero);
        const slack = (high - low) * 1e-3;
        expect(high).toBeGreaterThan(low);
        expect(ticks.length).toBeLessThanOrEqual(6);
        for (const each of fromZero ? [0, ...values] : values)
          expect(each >= low - slack && each <= high + slack).toBe(true);
      }),
    );
  });

  it('has shares only of the parts of a whole', () => {
    expect(sharesOf([1, null, 3])).toEqual([25, 0, 75]);
    expect([[], [0, 0], [5, -1]].map(sharesOf)).toEqual([undefined, undefined, undefined]);
  });
});
