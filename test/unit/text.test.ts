import { applyPatch } from 'diff';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { SpanMapper } from '../../src/core/anchors';
import { followLine, unifiedDiff } from '../../src/core/diff';
import { SavedOffsets, toLf } from '../../src/core/text/line-ends';
import { Lines } from '../../src/core/text/lines';
import { stack } from '../../webview/comments/stack';

const someLines = fc
  .array(fc.constantFrom('a', 'b', 'c', 'd', ''), { minLength: 1, maxLength: 25 })
  .map((lines) => `${lines.join('\n')}\n`);

it('counts lines from 1, and a span that ends with a line end on its own line', () => {
  const lines = new Lines('a\n\nbc\n');
  expect([lines.count, lines.spanOf(3), lines.rangeOf({ start: 0, end: 2 })]).toEqual([
    3,
    { start: 3, end: 5 },
    { startLine: 1, endLine: 1 },
  ]);
});

it('converts offsets to and from any mix of line ends', () => {
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom('a', '🙂', '\n', '\r\n', '\r')),
      fc.nat(),
      (parts, pick) => {
        const saved = parts.join('');
        const offsets = new SavedOffsets(saved);
        const offset = pick % (toLf(saved).length + 1);
        expect(toLf(saved.slice(offsets.toSaved(offset)))).toBe(toLf(saved).slice(offset));
        expect(offsets.fromSaved(offsets.toSaved(offset))).toBe(offset);
      },
    ),
  );
});

describe('diffs', () => {
  it('makes a patch that turns one text into the other', () => {
    fc.assert(
      fc.property(someLines, someLines, (before, after) => {
        expect(applyPatch(before, `${unifiedDiff(before, after)}\n`)).toBe(after);
      }),
    );
  });

  it('gives up on a reversed file with a patch that is still right', () => {
    const lines = Array.from({ length: 20_000 }, (_, index) => `line ${index}\n`);
    const [before, after] = [lines.join(''), lines.toReversed().join('')];
    expect(applyPatch(before, `${unifiedDiff(before, after)}\n`)).toBe(after);
  });

  it('follows a line past changes above it, and to what replaced it', () => {
    expect([1, 2, 3].map((line) => followLine('a\nb\nc', 'x\na\nB\nB\nc', line))).toEqual([
      2, 3, 5,
    ]);
  });
});

describe('anchors', () => {
  /** `«` and `»` mark the span. An `after` without them expects it to be outdated. */
  function check(before, after) {
    const spanIn = (text) =>
      text.includes('«') ? { start: text.indexOf('«'), end: text.indexOf('»') - 1 } : null;
    const plain = (text) => text.replace(/[«»]/g, '');
    expect(new SpanMapper(plain(before), plain(after)).map(spanIn(before))).toEqual(spanIn(after));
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
    [
      'reworded within',
      'We «store the tokens safely» here.',
      'We «store all the tokens safely» here.',
    ],
    ['across lines', 'a «b\n\nc» d\n', 'x\na «b\n\nc» d\n'],
    ['deleted', 'a\n«Remove the rate limit»\nb\n', 'a\nb\n'],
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
    [
      'replaced',
      'Store the tokens in «localStorage» for now',
      'Store the tokens in a cookie for now',
    ],
  ])('places a span that was %s', (_name, before, after) => check(before, after));

  it('keeps a span on its own characters when other lines come and go', () => {
    fc.assert(
      fc.property(someLines, someLines, someLines, someLines, (a, b, c, d) =>
        check(`${a}the «one» line of its kind\n${b}`, `${c}the «one» line of its kind\n${d}`),
      ),
    );
  });
});

it('stacks cards in order without overlap, with the pinned one level with its text', () => {
  const slot = fc.record({ wanted: fc.nat(500), height: fc.integer({ min: 20, max: 200 }) });
  fc.assert(
    fc.property(fc.array(slot, { minLength: 1, maxLength: 20 }), fc.nat(), (slots, pick) => {
      const pinned = pick % slots.length;
      const tops = stack(slots, 8, pinned);
      expect(tops[pinned]).toBe(slots[pinned].wanted);
      tops
        .slice(1)
        .forEach((top, index) =>
          expect(top).toBeGreaterThanOrEqual(tops[index] + slots[index].height + 8),
        );
    }),
  );
});
