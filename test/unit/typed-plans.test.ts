import fc from 'fast-check';
import { expect, it } from 'vitest';
import { LiveReview } from '../../src/app/live-review';
import { addToolComments } from '../../src/app/tool-comments';
import { findTitle } from '../../src/core/markdown/title';
import { LooseSearch } from '../../src/core/text/loose-search';
import { told } from '../support/imports';
import { useSandbox } from '../support/use-sandbox';

it.each(['#\u00a0Plan', '#\u3000Plan', '#\tPlan\u00a0', '---\nTitle: Plan\n---\n'])(
  'finds the title in %j',
  (text) => expect(findTitle(text)).toBe('Plan'),
);

it('places a quote that differs only in spaces and accents, on the text as it is saved', () => {
  const saved = ['cafe\u0301\u00a0noir', 'one\t two', '검증'.normalize('NFD')];
  const { store, workspace: cwd } = useSandbox({ 'a.md': `${saved.join('\r\n')}\r\none\u00a0two` });
  const add = (...items) =>
    addToolComments(store, {
      items: items.map((item) => ({ file: 'a.md', text: 'x', ...item })),
      cwd,
      defaultSource: 'lint',
      isBatch: false,
    });
  const { review } = add({ quote: 'café noir' }, { quote: 'one two', line: 2 }, { quote: '검증' });
  expect(told(LiveReview.load(store, review)).map(([, quote]) => quote)).toEqual(saved);
  expect(() => add({ quote: 'one two' })).toThrow('more than once (line 2, 4)');
  expect(() => add({ quote: 'cafe noir' })).toThrow('is not in a.md');
});

it('finds any words again, in either normal form and with any spaces', () => {
  const words = fc.array(fc.string({ unit: fc.constantFrom(...'aéệ검ガ🙂'), minLength: 1 }), {
    minLength: 1,
  });
  const writing = fc.tuple(
    fc.constantFrom('NFC', 'NFD'),
    fc.constantFrom(' ', '  ', '\t', '\u00a0'),
  );
  fc.assert(
    fc.property(words, words, writing, writing, (lead, wanted, inFile, inQuote) => {
      const written = (parts, [form, space]) => `(${parts.join(space).normalize(form)})`;
      const [before, own] = [`${written([...lead, 'x'], inFile)} `, written(wanted, inFile)];
      expect(new LooseSearch(before + own).find(written(wanted, inQuote))).toEqual([
        { start: before.length, end: before.length + own.length },
      ]);
    }),
  );
});
