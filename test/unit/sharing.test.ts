import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { workplaceOf } from '../../src/app/changes/folders';
import { openChanges } from '../../src/app/changes/open-changes';
import { saveDraft } from '../../src/app/comments';
import { asCrit } from '../../src/app/export/crit';
import { importComments } from '../../src/app/import/import';
import { LiveReview } from '../../src/app/live-review';
import { openReview, requestReview } from '../../src/app/open';
import { Share } from '../../src/app/share/share';
import { threadViews } from '../../src/app/view';
import { SignoffError } from '../../src/core/errors';
import { THREAD_KINDS } from '../../src/core/events';
import { CritPlacer, critComment } from '../../src/core/import/crit-comments';
import { plannotatorRemarks, plannotatorShareIn } from '../../src/core/import/plannotator';
import { parseLink } from '../../src/core/share/link';
import { pack, unpack } from '../../src/core/share/packing';
import { Lines } from '../../src/core/text/lines';
import { Repository } from '../support/repository';
import { packed, payloadOf, returned } from '../support/sharing';
import { PLAN, useSandbox } from '../support/use-sandbox';

const PORTAL = 'https://portal.test';
const sha256 = (text) => createHash('sha256').update(text).digest('hex');
const plannotator = (payload) => `https://share.plannotator.ai/#${packed(payload)}`;

function importInto(sandbox, text, more = {}) {
  const request = { text, name: 'It', cwd: sandbox.workspace, mayRunGit: false };
  return importComments(sandbox.store, { ...request, mayFetchFrom: async () => false, ...more });
}

/** Each thread as its kind, the text that it is on now, and who said what. */
const told = ({ store, review }) =>
  threadViews(LiveReview.load(store, review.id)).map(({ kind, place, quote, messages }) => [
    kind,
    place && quote,
    ...messages.map(({ author, text }) => `${author.name ?? author.role}: ${text}`),
  ]);

function reviewWith(remarks, text = PLAN) {
  const sandbox = useSandbox({ 'plan.md': text });
  const live = openReview(sandbox.store, ['plan.md'], sandbox.workspace);
  const [{ file, revision }] = live.review.documents;
  const anchorOn = (quote) => {
    const start = text.indexOf(quote);
    return { revision, start, end: start + quote.length };
  };
  for (const [index, [kind, quote, words]] of remarks.entries()) {
    const target = { type: 'thread', kind, ...(quote && { file, anchor: anchorOn(quote) }) };
    saveDraft(live, {
      id: `d${index}`,
      target,
      text: words,
      original: '',
      images: [],
      updatedAt: 0,
    });
  }
  const link = async () => {
    const request = { target: 'plan.md', cwd: sandbox.workspace, name: 'Sender' };
    return (await Share.of(sandbox.store, request)).link(PORTAL);
  };
  const added = (thread, quote, words) => ({
    type: 'thread-added',
    thread,
    kind: 'comment',
    file: 'plan.md',
    anchor: anchorOn(quote),
    text: words,
  });
  return { sandbox, live, link, added };
}

describe("Signoff's links", () => {
  it('give back what was packed, and refuse every shorter link', () =>
    fc.assert(
      fc.asyncProperty(fc.string({ unit: 'binary' }), fc.nat(), async (text, cut) => {
        const whole = await pack({ text });
        expect(await unpack(whole)).toEqual({ text });
        await expect(unpack(whole.slice(0, cut % (whole.length - 2)))).rejects.toThrow(/cut off/);
      }),
      { numRuns: 50 },
    ));

  it('are read after a mail program has wrapped them', () => {
    expect(parseLink(`<${PORTAL}/a/#abc\r\n  def>.\n\nThanks`)).toEqual({
      portal: `${PORTAL}/a`,
      packed: 'abcdef',
    });
  });

  it('merge two colleagues by name, once, in whichever order their links come', async () => {
    const { sandbox, live, link, added } = reviewWith([['comment', 'tokens', 'Which?']]);
    const reply = (text) => ({ type: 'thread-replied', thread: 't1', text });
    const sent = await link();
    const first = returned(sent, 'QA', [added('c1', 'callback', 'Why?'), reply('All')]);
    const other = returned(sent, 'Ops', [added('c2', 'callback', 'Why?'), reply('All')]);
    const edited = payloadOf(first);
    Object.assign(edited.signoff.work.log[0], { editedAt: 9 }).event.text = 'Why, though?';
    sandbox.write('plan.md', `Moved down.\n\n${PLAN}`);
    const counts = [];
    for (const text of [first, other, `${PORTAL}/#${packed(edited)}`, first, sent])
      counts.push((await importInto(sandbox, text)).comments);
    expect(counts).toEqual([2, 2, 1, 0, 0]);
    expect(told(live)).toEqual([
      ['comment', 'tokens', 'person: Which?', 'QA: All', 'Ops: All'],
      ['comment', 'callback', 'QA: Why, though?'],
      ['comment', 'callback', 'Ops: Why?'],
    ]);
  });

  it('open on another machine, and come back from its Signoff with no thread twice', async () => {
    const { sandbox, live, link } = reviewWith([['replace', 'tokens', 'keys']]);
    const elsewhere = useSandbox({ 'plan.md': '# Another plan\n' });
    const there = (await importInto(elsewhere, await link())).live;
    expect(told(there)).toEqual([['replace', 'tokens', 'Sender: keys']]);
    expect(elsewhere.read('plan.md')).toBe('# Another plan\n');

    const target = { type: 'reply', thread: 't1' };
    saveDraft(there, { id: 'd', target, text: 'Yes', original: '', images: [], updatedAt: 0 });
    const request = { target: there.review.id, cwd: elsewhere.workspace, name: 'QA' };
    await importInto(sandbox, await (await Share.of(elsewhere.store, request)).link(PORTAL));
    expect(told(live)).toEqual([['replace', 'tokens', 'person: keys', 'QA: Yes']]);
  });

  it("never give a verdict, speak as the person or touch the person's threads", async () => {
    const { sandbox, live, link, added } = reviewWith([['comment', 'tokens', 'Mine']]);
    const [sent, outside] = [await link(), sandbox.write('../home/secret.md', 'Secret')];
    const unshown = [outside, sandbox.write('.env', PLAN)];
    const thread = fc.constantFrom('t1', 'c1', 'c2');
    const verdict = {
      round: 1,
      verdict: 'approved',
      packet: sha256(''),
      threads: [],
      revisions: {},
    };
    const event = fc.oneof(
      fc.constant({ type: 'verdict-given', ...verdict, hasFeedback: false }),
      fc.constant({ type: 'answer-changed', key: 'checklist', entries: [['', { note: 'Fine' }]] }),
      thread.map((id) => ({ ...added(id, 'rate', 'Theirs'), file: outside })),
      thread.map((id) => ({ ...added(id, 'rate', 'Theirs'), file: '.env' })),
      thread.map((id) => ({ type: 'message-edited', thread: id, message: 0, text: 'Forged' })),
      thread.map((id) => ({ type: 'thread-deleted', thread: id, deleted: true })),
      thread.map((id) => ({ type: 'thread-resolved', thread: id, resolved: true })),
      thread.map((id) => ({ type: 'thread-reattached', thread: id })),
    );
    const before = structuredClone(live.review.threads.get('t1'));
    await fc.assert(
      fc.asyncProperty(fc.array(event), fc.constantFrom('You', undefined), async (events, by) => {
        const { review } = (await importInto(sandbox, returned(sent, by, events))).live;
        const [own, ...others] = review.threads.values();
        expect([review.decisions, review.answers.size, own]).toEqual([[], 0, before]);
        for (const { file, messages } of others) {
          expect(unshown).not.toContain(file);
          expect(messages[0].author).toEqual({ role: 'colleague', name: 'A colleague' });
        }
      }),
      { numRuns: 25 },
    );
    expect(LiveReview.load(sandbox.store, live.review.id).review.threads.size).toBeGreaterThan(1);
  });

  it('store no checklist that has been tampered with', async () => {
    const { signoff: sent } = payloadOf(await reviewWith([]).link());
    const view = { ...sent.view, checklist: { revision: 'forged' } };
    for (const forged of ['{', '{"title":"T","fileDiffs":[],"items":[{"id":1}]}']) {
      const sandbox = useSandbox({});
      const signoff = { ...sent, view, texts: { ...sent.texts, forged } };
      const link = `${PORTAL}/#${packed({ signoff })}`;
      await expect(importInto(sandbox, link)).rejects.toThrow('The checklist in it is damaged.');
      expect(sandbox.store.ids()).toEqual([]);
    }
  });

  it('fetch from a service that the link hides only if the person agrees', async () => {
    for (const service of ['https://hidden.test', 'http://127.0.0.1:9/admin']) {
      const paste = Buffer.from(service).toString('base64url');
      const link = `${PORTAL}/#id=abcdefgh&paste=${paste}&key=${'A'.repeat(43)}`;
      await expect(importInto(useSandbox(), link)).rejects.toThrow(/nothing was fetched/);
    }
  });
});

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
