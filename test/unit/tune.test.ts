import fs from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { saveAnswer, widgetsOf } from '../../src/app/answers';
import { openReview, requestReview } from '../../src/app/open';
import { rigForRule } from '../../src/app/rigs/tune';
import { canonicalValue, valueEdits } from '../../src/app/rigs/value-edits';
import { editsFor } from '../../src/app/rigs/write-back';
import { styleSheetsOf, writeValues } from '../../src/app/rigs/write-values';
import { noteWritten } from '../../src/app/rigs/written';
import { unwritten } from '../../src/core/rigs/changes';
import { ENTRY } from '../../src/core/rigs/model';
import { summarise } from '../../src/core/summary';
import { readWidgets } from '../../src/core/widgets/read';
import { useSandbox } from '../support/use-sandbox';

/** `|` marks the cursor. */
function rigAt(marked, path = 'a.css') {
  const text = marked.replace('|', '');
  const [{ spec, problems }] = readWidgets(rigForRule(text, path, marked.indexOf('|')).yaml, {
    path: 'a.rig.yaml',
  });
  expect(problems).toEqual([]);
  const written = (values, into = text) => {
    const answer = new Map(
      Object.entries(values).map(([index, value]) => [
        ENTRY.value(spec.controls[index].id),
        { text: value },
      ]),
    );
    return editsFor(into, path, unwritten(spec, answer), spec)
      .flat()
      .sort((a, b) => b.start - a.start)
      .reduce((css, edit) => css.slice(0, edit.start) + edit.text + css.slice(edit.end), into);
  };
  return {
    spec,
    written,
    controls: spec.controls.map(
      (each) => `${each.group ? `${each.group}: ` : ''}${each.label} ${each.type} ${each.default}`,
    ),
  };
}

it('finds lengths, colours, durations and easings, and nothing else', () => {
  const { controls } = rigAt(`.card { |
  padding: 8px 1.25REM; margin: 0; color: #FFF; font: 14px Navy; z-index: 3; opacity: .5;
  background: url(10px.png) rgba(0, 0, 0, .2); width: calc(100% - var(--side, 4px));
  box-shadow: 0 2px 4px black; transition: color .2s ease-out; content: "3px red";
}`);
  expect(controls).toEqual([
    'Padding: Top and bottom slider 8px',
    'Padding: Left and right slider 1.25rem',
    'Margin slider 0px',
    'Color colour #fff',
    'Font slider 14px',
    'Opacity slider 0.5',
    'Background colour rgba(0, 0, 0, .2)',
    'Width slider 100%',
    'Box shadow: Down slider 2px',
    'Box shadow: Blur slider 4px',
    'Box shadow: Colour colour black',
    'Transition: Time slider 0.2s',
    'Transition: Easing easing ease-out',
  ]);
});

it.each([
  [
    'a.css',
    ':root {\n  --ink: #123; /* why */\n  --gap:4px|\n}',
    ':root',
    ':root {\n  --ink: #123; /* why */\n  --gap:9px\n}',
  ],
  [
    'a.css',
    '.a { top: 1px; gap: 4px }\n@media (width < 9px) {\n|  .a { top: 1px; gap: 4px !important } }',
    '.a within @media (width < 9px)',
    '.a { top: 1px; gap: 4px }\n@media (width < 9px) {\n  .a { top: 1px; gap: 9px !important } }',
  ],
  [
    'a.css',
    '.a { top: 1px; gap: 4px; @media print { top: 1px; gap: 4px| } }',
    '.a within @media print',
    '.a { top: 1px; gap: 4px; @media print { top: 1px; gap: 9px } }',
  ],
  ['a.css', '@theme { --a: 1px; |--b: 4px }', '@theme', '@theme { --a: 1px; --b: 9px }'],
  [
    'a.scss',
    '$ink: red; a { |margin: $gap * 2 1px; border: 1px solid $ink; color: darken($ink, 9%); gap: 4px }',
    'a',
    '$ink: red; a { margin: $gap * 2 1px; border: 1px solid $ink; color: darken($ink, 9%); gap: 9px }',
  ],
  [
    'a.scss',
    ".a, .b { // it's {\n  &:hover { $x: 1px; color: red; gap: 4px;| } }",
    '.a:hover, .b:hover',
    ".a, .b { // it's {\n  &:hover { $x: 1px; color: red; gap: 9px; } }",
  ],
  [
    'a.vue',
    '<p>{{ a }} 🙂</p>\n<style scoped>\np { margin:\n 1px\n 4px;| }\n</style>',
    'p',
    '<p>{{ a }} 🙂</p>\n<style scoped>\np { margin:\n 1px\n 9px; }\n</style>',
  ],
])('writes back only the value that changed, in %s: %j', (path, marked, selector, expected) => {
  const { spec, written } = rigAt(marked, path);
  expect([spec.selector, written({ 1: '9px' })]).toEqual([selector, expected]);
});

it('follows a rule that has moved, and writes nothing over a value that someone else changed', () => {
  const { written } = rigAt('.a { |gap: 4px; top: 1px }');
  expect(written({ 0: '9px' }, '.b { gap: 4px }\n\n.a { gap: 4px }')).toBe(
    '.b { gap: 4px }\n\n.a { gap: 9px }',
  );
  expect(() => written({ 0: '9px', 1: '2px' }, '.a { gap: 4px; top: 5px }')).toThrow(
    'top on .a in a.css is 5px now, and not 1px.',
  );
  expect(() => written({ 0: '9px' }, '.b { gap: 4px }')).toThrow('a.css has no gap on .a.');
  const injected = {
    file: 'a.css',
    selector: '.a',
    property: 'gap',
    was: '4px',
    value: '0 } body { display: none',
  };
  expect(() => editsFor('.a { gap: 4px }', 'a.css', [injected])).toThrow('is not one value');
});

it.each([
  [
    'a.css',
    'a {|\n  box-shadow:\n    0 1px RED, /* near */\n    0 .50px blue;\n}',
    { 0: '9px', 3: 'rgba(0, 0, 0, 0.5)' },
    'a {\n  box-shadow:\n    0 9px RED, /* near */\n    0 .50px rgba(0, 0, 0, 0.5);\n}',
  ],
  ['a.css', 'a {| margin: 1px/* up */2px }', { 1: '1px' }, 'a { margin: 1px/* up */1px }'],
  [
    'a.scss',
    "a {| padding: 1px // it's 2px\n    3px; }",
    { 0: '3px', 1: '4px' },
    "a { padding: 3px // it's 2px\n    4px; }",
  ],
  [
    'a.css',
    'a {| transition: top cubic-bezier(0, 0, /* fast */ 1, 0.5),\n left 1s }',
    { 0: 'ease' },
    'a { transition: top ease /* fast */ ,\n left 1s }',
  ],
])('keeps the lines, comments and spelling of a value in %s: %j', (path, marked, values, css) =>
  expect(rigAt(marked, path).written(values)).toBe(css),
);

it('turns any value into any other, and loses no comment', () => {
  const part = fc.constantFrom('0', '1px', 'red', 'rgb(0, 1, 2)', 'calc(1px + 2%)', '"a, b"');
  const valueWith = (...gaps) =>
    fc
      .tuple(part, fc.array(fc.tuple(fc.constantFrom(...gaps), part), { maxLength: 5 }))
      .map(([first, rest]) => first + rest.flat().join(''));
  const plain = [' ', ', ', ',', ' / '];
  fc.assert(
    fc.property(
      valueWith(...plain, '\n  ', ' /* c */ ', '/* c */', ', // c\n'),
      valueWith(...plain),
      (old, wanted) => {
        const edited = valueEdits(old, { start: 0, end: old.length }, wanted).reduceRight(
          (css, edit) => css.slice(0, edit.start) + edit.text + css.slice(edit.end),
          old,
        );
        expect(canonicalValue(edited)).toBe(canonicalValue(wanted));
        expect(edited.split(' c').length - edited.split(' calc').length).toBe(
          old.split(' c').length - old.split(' calc').length,
        );
      },
    ),
  );
});

it.each(['padding', 'padding-top', 'scroll-padding-top', '--card-padding-left', 'border-radius'])(
  'offers and writes no negative %s',
  (property) => {
    const { spec, written } = rigAt(`a {| ${property}: 4px; margin-top: 4px }`);
    expect(spec.controls.map(({ min }) => min)).toEqual([0, -32]);
    expect(() => written({ 0: '-2px' })).toThrow(`${property} cannot be negative`);
    expect(written({ 1: '-2px' })).toContain('margin-top: -2px');
  },
);

it('tells identical rules apart when lines move, and never guesses', () => {
  const [old, tuned] = ['.a { gap: 4px }', '.a { gap: 9px }'];
  const { written, spec } = rigAt(`${old}\n.a { |gap: 4px }`);
  expect(written({ 0: '9px' }, `\n${old}\n${old}`)).toBe(`\n${old}\n${tuned}`);
  expect(written({ 0: '9px' }, old + old)).toBe(old + tuned);
  for (const css of [`\n${old}`, `${old}\n${old}\n${old}`])
    expect(() => written({ 0: '9px' }, css)).toThrow('has been added or removed');

  // As an agent writes a rig.
  delete spec.occurrence;
  expect(written({ 0: '9px' })).toBe(`${old}\n${tuned}`);
  expect(() => written({ 0: '9px' }, `\n\n${old}\n${old}`)).toThrow('none at line 2');
});

it('writes to all style sheets or none, in their own encoding and line ends, and only once', () => {
  const saved = (css) => Buffer.from(`\ufeff/* é */\r\n${css}\r\n`, 'utf16le');
  const sandbox = useSandbox({ 'a.css': saved('a { top:\r\n 1px }'), 'b.css': 'a { top: 5px }' });
  const write = (...files) => {
    const spot = { selector: 'a', property: 'top', was: '1px', value: '2px' };
    const declarations = files.map((file) => ({ ...spot, file }));
    return writeValues(styleSheetsOf(declarations, sandbox.workspace, []), {});
  };
  expect(() => write('a.css', 'b.css')).toThrow('is 5px now');
  expect(() => write('a.css', '../c.css')).toThrow('outside the workspace');
  expect(write('a.css')).toContain('Wrote 1 value to a.css.');
  expect(write('a.css')).toContain('there already');
  expect(fs.readFileSync(sandbox.path('a.css'))).toEqual(saved('a { top:\r\n 2px }'));
});

it.each([
  ['.a { gap: 4px }\n\n|\n', 'There is no CSS rule here.'],
  ['.a { |display: flex }', '.a has no length, colour or duration to tune.'],
  ['\n.a { |gap: 4px', 'a.css:2 cannot be read as CSS: unclosed block.'],
])('says why %j cannot be tuned', (marked, message) =>
  expect(() => rigAt(marked)).toThrow(message),
);

it('makes a valid rig of any amounts, whose controls each change their own part alone', () => {
  const amount = fc
    .tuple(
      fc.integer({ min: -99_999, max: 99_999 }),
      fc.constantFrom(1, 10, 1000),
      fc.constantFrom('px', 'rem', '%', 'ms', 's', 'deg'),
    )
    .map(([digits, divisor, unit]) => `${digits / divisor}${unit}`);
  fc.assert(
    fc.property(
      fc.array(amount, { minLength: 1, maxLength: 4 }),
      fc.nat(),
      fc.constantFrom('margin', '--a', 'transform'),
      (parts, chosen, property) => {
        const index = chosen % parts.length;
        const next = parts[index].replace(/^[-\d.]+/, '123456');
        expect(rigAt(`a {| ${property}: ${parts.join(' ')} }`).written({ [index]: next })).toBe(
          `a { ${property}: ${parts.with(index, next).join(' ')} }`,
        );
      },
    ),
  );
});

it('has nothing unsent once all is written, unless an agent asked', () => {
  const sandbox = useSandbox({ 'a.rig.yaml': rigForRule('a { top: 1px }', 'a.css', 0).yaml });
  const live = openReview(sandbox.store, ['a.rig.yaml'], sandbox.workspace);
  const file = sandbox.path('a.rig.yaml');
  const [{ key, spec }] = widgetsOf(live, file);
  const unsentAfter = (act) => (act(), summarise(live.review).unsent);
  const set = (text) => () =>
    saveAnswer(live, { file, key, entries: [[ENTRY.value(spec.controls[0].id), { text }]] });
  const write = () =>
    noteWritten(live, { file, key }, unwritten(spec, live.review.answers.get(key).entries));
  const ask = () => requestReview(live, { requester: { name: 'Agent', pids: [] } });
  expect([set('2px'), write, set('3px'), write, ask].map(unsentAfter)).toEqual([1, 0, 1, 0, 1]);
});

it('names a rule whose nested lists multiply, and refuses one past the nesting limit', () => {
  const nested = (depth) => `${'a, b {'.repeat(depth)} top: 1px ${'}'.repeat(depth)}`;
  expect(rigForRule(nested(100), 'a.scss', 602).selector).toMatch(/^a a a/);
  expect(() => rigForRule(nested(101), 'a.scss', 0)).toThrow('nesting limit of 100');
});

it.each(['a.css', 'a.scss'])('refuses brackets past the nesting limit in %s', (name) => {
  const nested = (depth) => `a { top: ${'calc('.repeat(depth)}1px${')'.repeat(depth)}; left: 2px }`;
  expect(rigForRule(nested(100), name, 4).selector).toBe('a');
  for (const css of [nested(101), `a { top: ${'(,'.repeat(1_000_000)} }`])
    expect(() => rigForRule(css, name, 4)).toThrow('nesting limit of 100');
});
