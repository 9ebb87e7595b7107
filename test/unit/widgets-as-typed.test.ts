import { describe, expect, it } from 'vitest';
import { readBody } from '../../src/core/widgets/body';
import { feedbackOf } from '../../src/core/widgets/feedback';
import { readWidgets } from '../../src/core/widgets/read';
import { readBlock, SAMPLES } from '../support/widget-samples';

const problemsOf = (text) =>
  readBody(text).problems.map(({ line, message }) => `${line + 1}: ${message}`);
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

describe('a body', () => {
  it.each([
    ['a:\u00a0b\u00a0c\u00a0\nd:\n\u00a0\u00a0-\u00a0e', { a: 'b\u00a0c', d: ['e'] }],
    ['a:\u3000{\u00a0b:\u00a01,\u00a0c:\u00a02\u00a0}', { a: { b: 1, c: 2 } }],
    ['a: |\n\tif x {\n\t\ty\n\t}\nb:\n\t- c', { a: 'if x {\n\ty\n}\n', b: ['c'] }],
    ['a: Fix #12 now\nb: #f00\nc: d # why\ne: 4 #5', { a: 'Fix #12 now', b: '#f00', c: 'd', e: 4 }],
    ['---\na: b\n---\n', { a: 'b' }],
    ['\ufeff~~~ yaml\na: b\n~~~\n', { a: 'b' }],
    ['{“a”: “Say “hi”, then "go"”, "b":\u00a0„c“}', { a: 'Say “hi”, then "go"', b: 'c' }],
    [`{"a": 'x // y', // why\n"b": True}`, { a: 'x // y', b: true }],
    [`a: "${'['.repeat(200)}"`, { a: '['.repeat(200) }],
    ['a: &a {b: 1, c: 2}\nd: {c: 3, <<: *a}', { a: { b: 1, c: 2 }, d: { b: 1, c: 3 } }],
    [`- &a x\n${'- *a\n'.repeat(200)}`, times(201, () => 'x')],
  ])('is read in form %#', (text, data) =>
    expect(readBody(text)).toMatchObject({ data, problems: [] }),
  );

  it.each([
    ['a:\n\t- b\n  - c', /^2: .*Indent with spaces alone/],
    ['a: b\nc: “d: e”', /^2: .*straight quotes/],
    ['a: "C:\\src\\q"', /^1: .*double each/],
    ['a: b\nc: **d**', /^2: .*starts with \* in quotes/],
    ['{"a": 1\n"b": 2}', /^1: .*JSON: A comma/],
    ['a: b\na: c', /^2: .*"a" is given twice/],
    ['a: b\n---\nc: d', /^2: A second document/],
    ['a: b\nc: {{d}}', /^2: .*in quotes/],
    [
      `a0: &a0 x\n${times(30, (at) => `a${at + 1}: &a${at + 1} [*a${at}, *a${at}]`).join('\n')}`,
      /repeated too often/,
    ],
    [`- &a ${'x'.repeat(50_000)}\n${'- *a\n'.repeat(99)}`, /repeated too often/],
  ])('has the line and the fix for fault %#', (text, problem) =>
    expect(problemsOf(text)).toEqual([expect.stringMatching(problem)]),
  );

  it.each([
    ['JSON', (depth) => `${'["]",'.repeat(depth)}1${']'.repeat(depth)}`],
    ['dashes', (depth) => `${'- '.repeat(depth)}a`],
    ['indentation', (depth) => times(depth, (at) => `${' '.repeat(at)}a:`).join('\n')],
    [
      'an alias',
      (depth) =>
        `- &a ${'['.repeat(60)}${']'.repeat(60)}\n- ${'['.repeat(depth - 61)}*a${']'.repeat(depth - 61)}`,
    ],
  ])('may be nested 100 deep by %s, and no deeper', (_way, nested) => {
    const refused = [expect.stringContaining('nesting limit of 100')];
    expect([100, 101, 1000].map((depth) => problemsOf(nested(depth)))).toEqual([
      [],
      refused,
      refused,
    ]);
  });
});

it("takes every widget's fields in any letter case", () => {
  /** Below these, the names are the author's own. */
  const OWN = /^(metadata|rows|scores|vars|values|data)$/;
  const shouted = (data) =>
    Array.isArray(data)
      ? data.map(shouted)
      : typeof data !== 'object'
        ? data
        : Object.fromEntries(
            Object.entries(data).map(([name, value]) => [
              name.toUpperCase().replaceAll('_', ' '),
              OWN.test(name) ? value : shouted(value),
            ]),
          );
  for (const [name, data] of SAMPLES)
    expect(readBlock(name, shouted(data)).spec).toEqual(readBlock(name, data).spec);
  expect(
    readBlock('checklist', 'Title: T\nItems:\n  - Title: A\n    Done: maybe').problems,
  ).toEqual([{ line: 5, message: 'items[0].done must be true or false, not "maybe".' }]);
});

it('takes words, numbers and names in any script and spelling', () => {
  const [joined, apart] = ['größe', 'größe'.normalize('NFD')];
  const rig = `controls: [{id: ${apart}, type: Ｓlider., default: 1, advanced: “Y”}, {id: गति, default: 1}]\nheight: ８０\npresets: {P: {${joined}: 2}}`;
  expect(readWidgets(rig, { path: 'A.RIG.YML' })[0].spec).toMatchObject({
    controls: [{ type: 'slider', advanced: true }, { id: 'गति' }],
    height: 80,
    presets: [{ values: [[apart, '2']] }],
  });
  const board = { columns: [joined, 'b'], tickets: [{ title: 'A', column: apart }] };
  expect(readBlock('kanban-board', board).spec.lists).toHaveLength(2);
});

it.each([
  ['data-table', { title: 'T', columns: times(201, String), rows: [] }, 'at most 200'],
  [
    'kanban-board',
    { columns: ['a', 'b'], tickets: times(199, (at) => ({ title: 'A', column: at })) },
    'at most 200',
  ],
  ['rig', { data: { a: 'x'.repeat(20_000) }, html: '{{a}}'.repeat(1000) }, 'document limit'],
  ['rank-order', { items: Array(200_000).fill(1) }, 'limit of 200000 values'],
  ['approval-list', { title: 'T', items: Array(130_000).fill(1) }, 'items[0] must be'],
])('refuses a %s that would outgrow the memory or the stack', (name, data, problem) => {
  expect(readBlock(name, data).problems[0].message).toContain(problem);
});

it("words an answer whose ids are not the widget's own", () => {
  const block = readBlock(...SAMPLES.find(([name]) => name === 'prompt-tuner'));
  expect(feedbackOf(block, new Map(['[', '[1,2]'].map((id) => [id, { text: 'x' }])))).toEqual([]);
});
