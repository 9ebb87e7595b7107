import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { diffRows, startsHunk } from '../../src/core/files/diff-rows';
import { FileDiff, piecesOf } from '../../src/core/files/file-diff';
import { hunkAt } from '../../src/core/files/hunks';
import { spotOf } from '../../src/core/files/spots';

const textOf = (lines) => lines.map((line) => `${line}\n`).join('');
const count = (length, from = 1) => Array.from({ length }, (_, index) => from + index);
const diffOf = (before, after) =>
  new FileDiff({
    before: before && { revision: 'before', text: textOf(before) },
    after: after && { revision: 'after', text: textOf(after) },
  });
const rowsOf = (diff, options = {}) =>
  diffRows(diff.hunks, diff.new?.texts.length ?? 0, { isSplit: false, kept: [], ...options });

describe('the rows of a diff', () => {
  const line = fc.constantFrom('a', 'b', '', 'c');
  const edits = fc.array(
    fc.oneof(
      fc.integer({ min: 1, max: 15 }).map((length) => [count(length), count(length)]),
      fc.tuple(fc.array(line, { maxLength: 4 }), fc.array(line, { maxLength: 4 })),
    ),
  );
  const range = fc
    .tuple(fc.constantFrom('old', 'new'), fc.integer({ min: -2, max: 60 }), fc.nat(8))
    .map(([side, startLine, more]) => ({ side, startLine, endLine: startLine + more }));

  it('hold each line once and in order, and never fold a changed or a kept one', () => {
    fc.assert(
      fc.property(edits, fc.boolean(), fc.array(range), (parts, isSplit, kept) => {
        const diff = diffOf(...[0, 1].map((side) => parts.flatMap((part) => part[side])));
        const rows = rowsOf(diff, { isSplit, kept });
        const linesOf = (some, side) =>
          some.flatMap((row) => (row[side] ? count(row.count ?? 1, row[side]) : []));
        for (const side of ['old', 'new'])
          expect(linesOf(rows, side)).toEqual(count(diff[side].texts.length));
        const same = rows.filter(({ hunk }) => !hunk);
        const textsOf = (side) => linesOf(same, side).map((at) => diff[side].texts[at - 1]);
        expect(textsOf('old')).toEqual(textsOf('new'));
        const folds = rows.filter(({ type }) => type === 'fold');
        for (const { side, startLine, endLine } of kept)
          expect(linesOf(folds, side).filter((at) => startLine <= at && at <= endLine)).toEqual([]);
        expect(new Set(rows.map(({ position }) => position)).size).toBe(rows.length);
        // The line by which the page names a hunk leads the host to the same one.
        const named = rows.filter(startsHunk).map(({ hunk }) => hunkAt(diff.hunks, hunk.after + 1));
        expect(named).toEqual(diff.hunks);
      }),
    );
  });

  it('show three lines around a change', () => {
    const rows = rowsOf(diffOf(count(20), count(20).with(9, 'x')), { isSplit: true });
    const shown = rows.map((row) => (row.count ? `${row.count} folded` : row.new));
    expect(shown).toEqual(['6 folded', 7, 8, 9, 10, 11, 12, 13, '7 folded']);
  });
});

describe('changed words', () => {
  it('are marked between lines that are alike, and not in a line that is all new', () => {
    const diff = diffOf(['if (a > max) return;'], ['warn("why");', 'if (a > limit) return;']);
    const marked = (side, line) =>
      diff
        .changedWordsIn(diff.hunks[0], side, line)
        .map(({ start, end }) => diff[side].texts[line - 1].slice(start, end));
    expect([marked('old', 1), marked('new', 1), marked('new', 2)]).toEqual([
      ['max'],
      [],
      ['limit'],
    ]);
  });

  it('cut the syntax tokens without changing their text', () => {
    const tokens = [
      { text: 'let', scope: 'keyword' },
      { text: ' one', scope: '' },
    ];
    expect(piecesOf(tokens, [{ start: 2, end: 5 }])).toEqual([
      { text: 'le', scope: 'keyword', isMarked: false },
      { text: 't', scope: 'keyword', isMarked: true },
      { text: ' o', scope: '', isMarked: true },
      { text: 'ne', scope: '', isMarked: false },
    ]);
  });
});

describe('the spot of a remark', () => {
  const diff = diffOf(['aa', 'bb', 'cc'], ['aa', 'xx', 'cc']);
  const place = { start: 3, end: 5, startLine: 2, endLine: 2 };
  const spot = (side, line, isExact) => ({ side, startLine: line, endLine: line, isExact });

  it('is on the old side only in the very text that was commented on', () => {
    const remark = { side: 'old', place, quote: 'bb', near: 6 };
    expect(spotOf(diff, { ...remark, revision: 'before' })).toEqual(spot('old', 2, true));
    expect(spotOf(diff, { ...remark, revision: 'other' })).toEqual(spot('new', 3, false));
  });

  it('is never exact on other text, as while a file is being read again', () => {
    expect(spotOf(diff, { side: 'new', place, revision: 'after' })).toEqual(spot('new', 2, true));
    expect(spotOf(diff, { side: 'new', place, revision: 'later' })).toEqual(spot('new', 2, false));
    const draft = { side: 'new', place, anchor: { revision: 'earlier', start: 0, end: 2 } };
    expect(spotOf(diff, { ...draft, quote: 'xx' })).toEqual(spot('new', 2, true));
    expect(spotOf(diff, { ...draft, quote: 'yy' })).toEqual(spot('new', 2, false));
  });

  it('is on the last line for text that stood at the end, and absent with no lines to be near', () => {
    const outdated = { side: 'new', quote: 'gone', near: 9, revision: 'earlier' };
    expect(spotOf(diff, outdated)).toEqual(spot('new', 3, false));
    expect(spotOf(diffOf(['aa'], undefined), outdated)).toBeUndefined();
    expect(spotOf(diff, { side: 'new', revision: '' })).toBeUndefined();
  });
});
