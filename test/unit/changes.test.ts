import fc from 'fast-check';
import { expect, it } from 'vitest';
import { compareBlocks } from '../../src/core/changes/compare';
import { countChanges, layOut } from '../../src/core/changes/layout';
import { parseMarkdown } from '../../src/core/markdown/parse';
import { plainText, walk } from '../../src/core/markdown/tree';
import { markdownArbitrary } from '../support/markdown-arbitrary';

const blocksOf = (text) => parseMarkdown(text).blocks;
const compare = (before, after) => compareBlocks(blocksOf(before), blocksOf(after));
const EVERYTHING = [{ start: 0, end: Infinity }];

/** The unified form, with `[-old-]`, `{+new+}`, `<change>` before a block and `…` for a fold. */
function sketch(before, after, keep = []) {
  const draw = (node) => {
    if (node.type !== 'element') return plainText([node]);
    if ('data-fold' in node.attributes) return '… ';
    const inner = node.children.map(draw).join('');
    if (node.attributes.class === 'word')
      return node.tag === 'del' ? `[-${inner}-]` : `{+${inner}+}`;
    const { 'data-change': change, value } = node.attributes;
    const isBlock = /^(p|h\d|td|th|div)$/.test(node.tag);
    return `${value ? `${value}.` : ''}${change ? `<${change}>` : ''}${inner}${isBlock ? ' ' : ''}`;
  };
  const nodes = layOut(compare(before, after), { sideBySide: false, keep });
  return nodes.map(draw).join('').replace(/\s+/g, ' ').trim();
}

it.each([
  [
    'a word',
    'Keep tokens in **localStorage** now.',
    'Keep tokens in **cookies** now.',
    '<changed>Keep tokens in [-localStorage-]{+cookies+} now.',
  ],
  ['re-wrapping', 'one two\nthree', 'one\ntwo three', 'one two three'],
  [
    'items',
    '1. Parse it\n2. Drop the limit\n3. Ship',
    '1. Write docs\n2. Parse it\n3. Ship',
    '1.<added>Write docs 2.Parse it 2.<removed>Drop the limit 3.Ship',
  ],
  [
    'a move',
    'The first paragraph here.\n\nB\n\nC',
    'B\n\nC\n\nThe first paragraph here.',
    'B C <moved>The first paragraph here.',
  ],
  [
    'a cell',
    '| a | b |\n|-|-|\n| token | 8 hours |',
    '| a | b |\n|-|-|\n| token | 2 hours |',
    'a b <changed>token [-8-]{+2+} hours',
  ],
  [
    'code',
    '```\nlet a = 1;\nend();\n```',
    '```\nlet a = 2;\nend();\n```',
    '<changed>let a = [-1-]{+2+}; end();',
  ],
  ['only a link', '[the docs](a.md)', '[the docs](b.md)', '<changed>the docs'],
  ['a tick', '- [ ] Add the tests', '- [x] Add the tests', '<changed>Add the tests'],
])('shows a change of %s', (_name, before, after, expected) => {
  expect(sketch(before, after)).toBe(expected);
});

it('folds what is unchanged, but for the heading above a change and text that has a thread', () => {
  const filler = (name) => `${`${name} `.repeat(130).trim()}\n\n`;
  const text = (word) =>
    `# One\n\n${filler('x')}# Two\n\n${filler('y')}Use the ${word} here.\n\n${filler('z')}`;
  const [before, after] = [text('cache'), text('queue')];
  expect(sketch(before, after)).toBe('… Two … <changed>Use the [-cache-]{+queue+} here. …');
  const start = after.indexOf('z z');
  expect(sketch(before, after, [{ start, end: start + 1 }])).toMatch(/here\. z z/);
  expect(countChanges(compare(before, after))).toBe(1);
});

it('holds all of the later text in order, and side by side all of the earlier, each run at its source', () => {
  const edits = fc.array(
    fc.tuple(fc.nat(), fc.nat(30), fc.constantFrom('', ' new ', '\n', '\n\n', '*')),
    { maxLength: 5 },
  );
  fc.assert(
    fc.property(markdownArbitrary, edits, fc.boolean(), (before, changes, sideBySide) => {
      const after = changes.reduce(
        (text, [at, length, put]) =>
          text.slice(0, at % (text.length + 1)) +
          put +
          text.slice((at % (text.length + 1)) + length),
        before,
      );
      const runsOf = (nodes, isEarlier?) => {
        const runs = [];
        walk(
          nodes,
          (node) => node.type === 'text' && node.isEarlier === isEarlier && runs.push(node),
        );
        return runs.flatMap(({ value, start, end }) =>
          value.length === end - start
            ? value.split('').map((unit, index) => `${start + index}${unit}`)
            : `${start}${value}`,
        );
      };
      const nodes = layOut(compare(before, after), { sideBySide, keep: EVERYTHING });
      expect(runsOf(nodes)).toEqual(runsOf(blocksOf(after)));
      if (sideBySide) expect(runsOf(nodes, true)).toEqual(runsOf(blocksOf(before)));
    }),
  );
});
