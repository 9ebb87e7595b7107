import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { SpanMapper } from '../../src/core/anchors/span-mapper';
import { Plan } from '../support/revisions';

/** `«` and `»` mark the span. An `after` without them expects it to be outdated. */
function check(before, after) {
  const plain = (text) => text.replace(/[«»]/g, '');
  const span = { start: before.indexOf('«'), end: before.indexOf('»') - 1 };
  const text = plain(after);
  const found = new SpanMapper(plain(before), text).map(span);
  const marked =
    found &&
    `${text.slice(0, found.start)}«${text.slice(found.start, found.end)}»${text.slice(found.end)}`;
  expect(marked ?? text).toBe(after);
}

it.each([
  ['shifted', 'a\nkeep «this» text\n', 'new\na\nkeep «this» text\n'],
  ['repeated', 'a\nadd tests\nb\n«add tests»\n', 'x\na\nadd tests\nb\n«add tests»\n'],
  [
    'repeated on its line',
    'use the cache, then clear «the» cache',
    'now use the cache, then clear «the» cache',
  ],
  ['moved', 'the «first» long line\nb\nc\nd\n', 'b\nc\nd\nthe «first» long line\n'],
  ['part of a word', 'Use local«Stor»age here', 'Now use local«Stor»age here'],
  ['an empty line', 'one\n«\n»two\n', 'zero\none\n«\n»two\n'],
  ['across lines', 'a «b\n\nc» d\n', 'x\na «b\n\nc» d\n'],
  [
    'reworded within',
    'We «store the tokens safely» here.',
    'We «store all the tokens safely» here.',
  ],
  [
    'replaced in its sentence',
    'Store the tokens in «localStorage» for now',
    'Store the tokens in «a cookie» for now',
  ],
  ['renumbered', '1. Parse\n«2. Add tests»\n', '1. Parse\n2. Add docs\n«3. Add tests»\n'],
  ['ticked off', '«- [ ] Add tests»\n- [ ] Ship\n', '«- [x] Add tests»\n- [ ] Ship\n'],
  [
    'a step that took its neighbour’s number',
    'Step 3: «add tests for the parser»\nStep 4: add tests for the server\n',
    'Step 3: write the docs\nStep 4: «add tests for the parser»\nStep 5: add tests for the server\n',
  ],
  [
    'indented as code',
    'f() {\n  «save(user);»\n}\n',
    'f() {\n  if (ok) {\n    «save(user);»\n  }\n}\n',
  ],
  [
    'changed as code',
    'a();\n«const limit = 10;»\nb();\n',
    'a();\n«const limit = 250;»\nlog(limit);\nb();\n',
  ],
  [
    're-wrapped in a code comment',
    '// Retry twice and «then give up» for good\nf();\n',
    '// Retry twice and «then\n// give up» for good\nf();\n',
  ],
  [
    'reworded in Japanese',
    'トークンは«ローカルに保存»する。\n',
    '最初に、トークンは«ローカルに安全に保存»する。\n',
  ],
  ['deleted', 'a\n«Remove the rate limit»\nb\n', 'a\nb\n'],
  ['deleted from its sentence', 'Store it «for a whole day» in the cache', 'Store it in the cache'],
  ['replaced by another step', 'a\n«Remove the rate limit»\nb\n', 'a\nUpgrade Postgres\nb\n'],
  [
    'deleted, with a twin elsewhere',
    'a\nrun «the linter» now\nb\nrun the linter now\n',
    'a\nb\nrun the linter now\n',
  ],
  [
    'deleted beside a similar step',
    '«Step 3: add tests»\nStep 4: add tests\n',
    'Step 4: add tests\n',
  ],
])('places a span that was %s', (_name, before, after) => check(before, after));

describe('over five rounds of generated edits', () => {
  /** Each round maps the span that the round before it found. */
  function overRounds(leftOut, revise, compare = (found, { span }) => expect(found).toEqual(span)) {
    fc.assert(
      fc.property(fc.noShrink(fc.nat()), (seed) => {
        const plan = new Plan(seed);
        const edits = Object.keys(plan.edits).filter((name) => !leftOut.includes(name));
        let { text, span } = plan.render();
        for (let round = 1; round <= 5; round++) {
          for (let count = plan.random(3); count >= 0; count--) plan.edits[plan.pick(edits)]();
          revise(plan, round);
          const next = plan.render();
          span = new SpanMapper(text, next.text).map(span);
          compare(span, next);
          text = next.text;
        }
      }),
    );
  }

  it('a quote that survives is on exactly its characters', () => overRounds([], () => {}));

  it('a quote that is reworded inside covers exactly its new wording', () =>
    overRounds(['repeatQuote', 'rewordNearby'], (plan, round) => {
      if (plan.quote.length >= 5 && round % 2 === 0) plan.rewordQuote(round, 'middle');
    }));

  it('a quote that is reworded at an end covers no more than its new wording', () =>
    overRounds(
      ['repeatQuote', 'rewordNearby'],
      (plan, round) => plan.quote.length >= 4 && round === 5 && plan.rewordQuote(round, 'end'),
      (found, { text, span }) => {
        expect(found.start).toBeGreaterThanOrEqual(span.start);
        expect(found.end).toBeLessThanOrEqual(span.end);
        const leftOut = text.slice(span.start, found.start) + text.slice(found.end, span.end);
        expect(leftOut).toMatch(/^([\s>]|fresh5|novel5)*$/);
      },
    ));

  it('a quote that is deleted is outdated', () =>
    overRounds(['repeatQuote', 'insert'], (plan, round) => round === 5 && plan.deleteQuote()));
});

it('gives a span inside the later text or none, whatever the texts', () => {
  const text = fc
    .array(
      fc.constantFrom('a', 'bb', 'step', '漢', '🙂', ' ', ' ', '\n', '\n', '- ', '> ', '1. ', '.'),
      { maxLength: 60 },
    )
    .map((parts) => parts.join(''));
  fc.assert(
    fc.property(text, text, text, fc.nat(), fc.nat(), (shared, a, b, from, length) => {
      const [before, after] = [a + shared, shared + b];
      const start = from % (before.length + 1);
      const span = { start, end: start + (length % (before.length - start + 1)) };
      const found = new SpanMapper(before, after).map(span) ?? { start: 0, end: 0 };
      const offsets = [0, found.start, found.end, after.length];
      expect(offsets).toEqual(offsets.toSorted((x, y) => x - y));
    }),
    { numRuns: 1000 },
  );
});

it('keeps any span on its characters when lines are only added around its text', () => {
  const word = fc.constantFrom('a', 'step', 'é', 'e\u0301', '漢', '🙂', '\u00a0', '\t', '`x`', '.');
  const lines = fc.array(fc.array(word), { minLength: 1, maxLength: 6 });
  fc.assert(
    fc.property(lines, fc.nat(), fc.nat(), fc.nat(2), (given, x, y, added) => {
      const before = given
        .map((words, at) => `Line ${at} of the plan ${words.join(' ')} ends`)
        .join('\n');
      const [start, last] = [x % before.length, y % before.length].sort((a, b) => a - b);
      fc.pre(/\S/.test(before[start]) && /\S/.test(before[last]));
      const lead = 'Something else\n'.repeat(added);
      expect(
        new SpanMapper(before, `${lead}${before}\n${lead}`).map({ start, end: last + 1 }),
      ).toEqual({
        start: start + lead.length,
        end: last + 1 + lead.length,
      });
    }),
  );
});

it('follows lines through a 20,000-line file that is reversed', () => {
  const lines = Array.from({ length: 20_000 }, (_, index) => `The line that is number ${index}`);
  const mark = (all) => all.join('\n').replace('number 12345', '«$&»');
  check(mark(lines), mark(lines.toReversed()));
});
