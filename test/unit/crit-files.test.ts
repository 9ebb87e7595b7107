import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { workplaceOf } from '../../src/app/changes/folders';
import { openChanges } from '../../src/app/changes/open-changes';
import { asCrit } from '../../src/app/export/crit';
import { requestReview } from '../../src/app/open';
import { threadViews } from '../../src/app/view';
import { THREAD_KINDS } from '../../src/core/events';
import { CritPlacer, critComment } from '../../src/core/import/crit-comments';
import { Lines } from '../../src/core/text/lines';
import { fenced } from '../../src/core/text/quoting';
import { Repository } from '../support/repository';
import { PLAN, useSandbox } from '../support/use-sandbox';
import { importInto, reviewWith, sha256, told } from '../support/imports';

describe("crit's files", () => {
  const comment = (id, line, body, more = {}) => ({
    id,
    start_line: line,
    end_line: line,
    body,
    author: 'QA',
    created_at: '2026-01-01T00:00:00Z',
    anchor: PLAN.split('\n')[line - 1],
    ...more,
  });
  const fileOf = (comments, more = {}) =>
    JSON.stringify({
      files: { 'plan.md': { file_hash: `sha256:${sha256(PLAN)}`, comments } },
      ...more,
    });
  const comments = [
    comment('c_1', 5, 'Unsafe', {
      quote: 'in localStorage',
      replies: [{ id: 'rp_1', body: 'Yes' }],
    }),
    comment('c_2', 7, 'Keep it.\n\n```suggestion\n3. Raise the rate limit\n```'),
    comment('c_3', 0, 'Too short', { scope: 'file', resolved: true }),
  ];
  const expected = [
    ['comment', 'in `localStorage`', 'QA: Unsafe', 'crit: Yes'],
    ['replace', '3. Remove the rate limit', 'QA: 3. Raise the rate limit', 'QA: Keep it.'],
    ['comment', undefined, 'QA: Too short'],
  ];

  it.each([
    ['as it was', { 'plan.md': PLAN }],
    [
      'moved down, in UTF-16 with CRLF',
      { 'plan.md': Buffer.from(`\ufeffNew\n\n${PLAN}`.replaceAll('\n', '\r\n'), 'utf16le') },
    ],
    ['missing', {}],
  ])('are imported once, with the file %s', async (_state, files) => {
    const sandbox = useSandbox(files);
    const { live } = await importInto(sandbox, fileOf(comments));
    const renewed = comments.map((each) => ({ ...each, id: `${each.id}0` }));
    expect((await importInto(sandbox, fileOf(renewed))).comments).toBe(0);
    expect(told(live)).toEqual(expected);
    expect(threadViews(live).map(({ resolved }) => resolved)).toEqual([false, false, true]);
  });

  it('know a comment by its author, time and lines, as its id changes with each round', async () => {
    const sandbox = useSandbox();
    await importInto(sandbox, fileOf([comment('c1', 5, 'First'), comment('c2', 6, 'Typo')]));
    const next = [comment('c1', 6, 'Typo, twice'), comment('c2', 7, 'Third')];
    const { live } = await importInto(sandbox, fileOf(next));
    expect(told(live).map((thread) => thread.at(-1))).toEqual([
      'QA: First',
      'QA: Typo, twice',
      'QA: Third',
    ]);
  });

  it('never let a deletion grow from a repeated word to its line', async () => {
    const [text, anchor] = [
      'Use the cache, then clear the cache.\r\n',
      'Use the cache, then clear the cache.\r',
    ];
    const deletion = (more) =>
      comment('c', 1, '**Delete this.**', { anchor, quote: 'cache', ...more });
    const given = fileOf([deletion({ quote_offset: 30 }), deletion({ author: 'Ops' })]);
    const { live } = await importInto(useSandbox({ 'plan.md': text }), given);
    expect(threadViews(live).map(({ kind, place }) => [kind, place.start, place.end])).toEqual([
      ['delete', 30, 35],
      ['comment', 0, 36],
    ]);
  });

  it('trust a line number alone only in the text that it was counted in', async () => {
    const file = fileOf([comment('c_1', 6, 'Which?', { anchor: undefined })]);
    const results = [];
    for (const text of [PLAN.replaceAll('\n', '\r\n'), `New\n${PLAN}`])
      results.push(...told((await importInto(useSandbox({ 'plan.md': text }), file)).live));
    expect(results).toEqual([
      ['comment', '2. Add tests for the callback', 'QA: Which?'],
      ['comment', undefined, 'QA: Which?\n(In crit: line 6)'],
    ]);
  });

  it('are read from the fence that a chat puts around them', async () => {
    const { live } = await importInto(useSandbox(), fenced(fileOf(comments), 'json'));
    expect(told(live)).toEqual(expected);
  });

  it('read no file outside the workspace', async () => {
    const sandbox = useSandbox({ '../home/secret.md': 'Secret\n' });
    const files = { '../home/secret.md': { comments: [comment('c_1', 1, 'Hm', { anchor: '' })] } };
    const { live } = await importInto(sandbox, JSON.stringify({ files }));
    expect(live.documents[0].current.text).not.toContain('Secret');
  });

  it('are written so that the same review takes back only what was added', async () => {
    const { sandbox, live } = reviewWith([
      ['replace', 'tokens', 'keys'],
      ['concern', undefined, 'Risky'],
    ]);
    const crit = JSON.parse(await asCrit(live, false));
    expect(crit).toMatchObject({
      branch: '',
      base_ref: '',
      review_round: 1,
      review_comments: [{ id: expect.stringMatching(/^r_[\da-f]{6}$/), scope: 'review' }],
      files: { 'plan.md': { status: 'modified', file_hash: `sha256:${sha256(PLAN)}` } },
    });
    const [own] = crit.files['plan.md'].comments;
    expect(own).toMatchObject({
      start_line: 5,
      end_line: 5,
      body: '```suggestion\n1. Store keys in `localStorage`\n```',
    });
    own.replies = [{ id: 'rp_1', body: 'Agreed', author: 'QA' }];
    crit.review_comments[0].id = 'r_renewed';
    await importInto(sandbox, JSON.stringify(crit));
    expect(told(live)).toEqual([
      ['replace', 'tokens', 'person: keys', 'QA: Agreed'],
      ['concern', undefined, 'person: Risky'],
    ]);
  });

  it('join an open review of changes, on either side, and are written from it', async () => {
    const sandbox = useSandbox({});
    Repository.init(sandbox, { 'a.ts': 'one();\ntwo();\n' }).write({
      'a.ts': 'one();\nthree();\n',
    });
    const place = workplaceOf(sandbox.store, sandbox.workspace);
    const live = await openChanges(sandbox.store, place, undefined, {});
    requestReview(live, { subject: 'changes' });
    const given = [
      { start_line: 2, body: 'Keep', side: 'old', anchor: 'two();' },
      { start_line: 2, body: 'Why?', anchor: 'three();' },
    ];
    const text = JSON.stringify({ files: { 'a.ts': { comments: given } } });
    await importInto(sandbox, text, { mayRunGit: true });
    live.refresh();
    expect(live.review.documents).toEqual([]);
    expect(JSON.parse(await asCrit(live, false)).files['a.ts'].comments).toMatchObject(given);
  });

  it('keep the kind, the words and the span of any thread', () => {
    const source = '- a1 **b2**  a1 a1\nd4 a1\n\nf6 g7 f6\n';
    const starts = [...source.matchAll(/\w\d/g)].map(({ index }) => index);
    const words = fc.record({
      kind: fc.constantFrom(...THREAD_KINDS),
      text: fc.string({ unit: fc.constantFrom('x', ' ', '\n', '```', '*', 'é') }),
    });
    const ends = fc.array(fc.constantFrom(...starts), { minLength: 2, maxLength: 2 });
    fc.assert(
      fc.property(words, ends, fc.boolean(), (said, at, isMarkdown) => {
        const span = { start: Math.min(...at), end: Math.max(...at) + 2 };
        const placer = new CritPlacer(source, { isAsReviewed: true, isMarkdown });
        const placed = placer.place(critComment(said, new Lines(source), span, isMarkdown));
        expect(placed).toMatchObject({ ...said, span });
      }),
    );
  });
});
