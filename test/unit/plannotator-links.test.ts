import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { SignoffError } from '../../src/core/errors';
import { plannotatorRemarks, plannotatorShareIn } from '../../src/core/import/plannotator';
import { PLAN, useSandbox } from '../support/use-sandbox';
import { importInto, plannotator, reviewWith, told } from '../support/imports';

describe("Plannotator's links", () => {
  const p =
    '# Plan\n\nKeep **very bold** and `code` &amp; more.\n\n- same\n- same\n\n| a1 | b1 |\n|--|--|\n| a2 | b2 |\n';

  it('bring all five kinds to the source of their quotes, or else quote them in words', async () => {
    const sandbox = useSandbox({});
    const a = [
      ['C', 'Keep very bold', 'Why?', 'QA', [['/tmp/shot.png', 'shot']], 1],
      ['D', 'code & more', null],
      ['G', 'Overall', 'QA'],
      ['R', 'a2\tb2', 'c2', 'Ops', null],
      ['I', 'Plan', ' B', 'Ops'],
      ['R', 'same', 'other', 'Ops'],
      ['C', 'not there', 'Hm', null],
    ];
    const link = `${plannotator({ p: p.replaceAll('\n', '\r\n'), a, s: [null, 'lint'] })}?cb=x`;
    const { live } = await importInto(sandbox, link);
    expect(told(live)).toEqual([
      ['comment', 'Keep **very bold**', 'QA: Why?\n(Images that are not in the link: shot)'],
      ['delete', '`code` &amp; more', 'lint: '],
      ['comment', undefined, 'QA: Overall'],
      ['replace', 'a2 | b2', 'Ops: c2'],
      ['insert', 'Plan', 'Ops:  B'],
      ['replace', 'same', 'Ops: other'],
      ['comment', undefined, 'Plannotator: On "not there":\nHm'],
    ]);
    expect(live.review.threads.get('t6').anchor.start).toBe(p.indexOf('same'));
    const later = await importInto(sandbox, plannotator({ p, a: [a[3], ['G', 'More', 'QA']] }));
    expect([later.live.review.id, later.comments]).toEqual([live.review.id, 1]);
  });

  it('join the review of the same document, though that has changed since', async () => {
    const { sandbox, live } = reviewWith([], `${PLAN}4. Ship it\n`);
    await importInto(sandbox, plannotator({ p: PLAN, a: [['C', 'in localStorage', 'No', 'QA']] }));
    expect(told(live)).toEqual([['comment', 'in `localStorage`', 'QA: No']]);
  });

  it('find their plan among the files, also in a message, and keep another plan apart', async () => {
    const sandbox = useSandbox({ 'docs/db.md': '# Plan\n\nMigrate the database.\n\nAdd tests.\n' });
    const linkTo = (text) => plannotator({ p: text, a: [['D', 'Add tests.', 'QA']] });
    const own = await importInto(sandbox, `[Here](${linkTo(sandbox.read('docs/db.md'))}) you go`);
    const other = await importInto(
      sandbox,
      linkTo('# Plan\n\nPaint the garden shed.\n\nAdd tests.\n'),
    );
    expect(own.live.review.documents[0].file).toBe(sandbox.path('docs/db.md'));
    expect(other.live.review.id).not.toBe(own.live.review.id);
  });

  it('place any run of words that is there once, whatever marks are around them', () => {
    const marks = fc.array(fc.constantFrom('', '**', '`', '_', '~~'), { minLength: 1 });
    const between = fc.constantFrom(' ', '\n', '\n\n', '\n\n- ');
    fc.assert(
      fc.property(marks, between, fc.nat(), fc.nat(), (each, gap, x, y) => {
        const words = each.map((_mark, index) => `w${index}x`);
        const source = words.map((word, index) => each[index] + word + each[index]).join(gap);
        const [from, to] = [x % words.length, y % words.length].sort((m, n) => m - n);
        const quoted = words.slice(from, to + 1);
        const share = plannotatorShareIn({ p: source, a: [['D', quoted.join(' '), null]] });
        const [{ anchor }] = plannotatorRemarks(share, 'a.md', '');
        expect(source.slice(anchor.start, anchor.end).match(/w\d+x/g)).toEqual(quoted);
      }),
    );
  });

  it('are read or refused in words, whatever their tuples hold', () => {
    const tuple = fc.tuple(
      fc.constantFrom(...'CDGRIX'),
      fc.jsonValue(),
      fc.jsonValue(),
      fc.jsonValue(),
    );
    fc.assert(
      fc.property(fc.oneof(tuple, fc.jsonValue()), (each) => {
        try {
          plannotatorRemarks(plannotatorShareIn({ p, a: [each] }), 'a.md', '');
        } catch (error) {
          expect(error).toBeInstanceOf(SignoffError);
        }
      }),
    );
  });
});
