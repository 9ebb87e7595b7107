import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { saveDraft } from '../../src/app/comments';
import { LiveReview } from '../../src/app/live-review';
import { Share } from '../../src/app/share/share';
import { parseLink } from '../../src/core/share/link';
import { pack, unpack } from '../../src/core/share/packing';
import { packed, payloadOf, returned } from '../support/sharing';
import { PLAN, useSandbox } from '../support/use-sandbox';
import { importInto, PORTAL, reviewWith, sha256, told } from '../support/imports';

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
