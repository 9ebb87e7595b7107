import { applyPatch } from 'diff';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { followLine, unifiedDiff } from '../../src/core/diff';
import { isJsonTooDeep } from '../../src/core/json';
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

it('tells the depth of JSON whatever quotes, backslashes and brackets its strings hold', () => {
  const text = fc.string({ unit: fc.constantFrom(...'"\\[]{}a') });
  fc.assert(
    fc.property(fc.integer({ min: 98, max: 103 }), text, text, (depth, key, word) => {
      let value: unknown = word;
      for (let level = 0; level < depth; level++)
        value = level % 2 ? [word, value] : { [key]: value };
      expect(isJsonTooDeep(JSON.stringify(value))).toBe(depth > 100);
    }),
  );
});
