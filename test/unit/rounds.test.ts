import { describe, expect, it } from 'vitest';
import { reattachThread, resendThread, resolveThread } from '../../src/app/comments';
import { previewPacket } from '../../src/app/packets';
import { threadViews } from '../../src/app/view';
import { progressLabel } from '../../src/core/labels';
import { tallyOf } from '../../src/core/thread-states/tally';
import { useRounds } from '../support/rounds';

describe('rounds', () => {
  it('sends an untouched thread again, but not before the agent has had its turn, nor once resolved', () => {
    const text = 'Drop the limit.\n\nKeep the cache.\n';
    const { reviewer, live, inPacket, send, revise } = useRounds(text);
    reviewer.say('No', { on: 'Drop the limit.' }).say('Why?', { on: 'Keep the cache.' });
    send();
    reviewer.say('One more');
    expect(inPacket()).toEqual(['t3']);
    send();
    revise(text.replace('Drop', 'Raise'));
    expect(inPacket()).toEqual(['t3', 't2']);
    expect(previewPacket(live, 'approved')).toContain(
      'Still open from round 1: you have not changed this.',
    );
    resendThread(live, 't1');
    for (const id of ['t2', 't3']) resolveThread(live, id, true);
    expect(inPacket()).toEqual(['t1']);
  });

  it('does not send the notes of an approval again', () => {
    const { reviewer, inPacket, send, revise } = useRounds('Drop the limit.\n');
    reviewer.say('Carefully', { on: 'limit' });
    send('approved');
    revise('Drop the limit.\n\nDone.\n');
    expect(inPacket()).toEqual([]);
  });

  it('follows text that changes a little in each round until none of it is left', () => {
    const wordings = [
      'Store the session tokens in localStorage forever',
      'Keep the session tokens in a cookie forever',
      'Keep each refresh secret in a cookie forever',
      'Keep each refresh secret inside Vault briefly',
    ];
    const plan = (line) => `# Plan\n\n${line}\n`;
    const { reviewer, live, send, revise } = useRounds(plan(wordings[0]));
    reviewer.say('Unsafe', { on: wordings[0] });
    for (const wording of wordings.slice(1)) {
      send();
      revise(plan(wording));
      expect(threadViews(live)[0]).toMatchObject({
        quote: wording,
        progress: { state: 'changed', since: 1 },
      });
    }
  });

  it.each([
    ['Rotate keys weekly.\n\nKeep the cache.\n', 'Rotate keys weekly.', 'changed'],
    ['Keep the cache.\n\nOne.\n\nTwo.\n\nRotate keys weekly.\n', 'Drop all limits.', 'removed'],
  ])('puts a replacement on its new text only where the old stood: %j', (after, quote, state) => {
    const { reviewer, live, send, revise } = useRounds(
      '# Plan\n\nDrop all limits.\n\nKeep the cache.\n',
    );
    reviewer.say('Rotate keys weekly.', { on: 'Drop all limits.', kind: 'replace' });
    send();
    revise(`# Plan\n\n${after}`);
    expect(threadViews(live)[0]).toMatchObject({ quote, progress: { state } });
  });

  it('finds text again that was gone for a round, and lets an outdated thread be re-attached', () => {
    const { reviewer, live, inPacket, send, revise } = useRounds('# Plan\n\nDrop the limit.\n');
    reviewer.say('No', { on: 'the limit' });
    send();
    revise('# Plan\n');
    expect(threadViews(live)[0]).toMatchObject({
      quote: 'the limit',
      progress: { state: 'removed' },
    });
    send();
    revise('# Plan\n\nNew.\n\nDrop the limit.\n');
    expect(threadViews(live)[0].place.startLine).toBe(5);

    revise('# Plan\n\nThrottle by address.\n');
    expect(threadViews(live)[0].place).toBeUndefined();
    const { file, anchor } = reviewer.draft('', { on: 'by address' }).target;
    reattachThread(live, { thread: 't1', file, anchor });
    expect([threadViews(live)[0].quote, inPacket()]).toEqual(['by address', ['t1']]);
  });
});

describe('what became of a thread', () => {
  const PLAN =
    '# Plan\n\nDrop the limit.\n\nKeep the cache.\n\n- Parse\n- Ship\n\nWrite the docs.\n';

  it.each([
    ['explain', '', false, 'answered'],
    ['explain', 'Which one?', true, 'answered'],
    ['comment', 'Which limit is this?', false, 'answered'],
    ['comment', 'Which limit is this?', true, 'untouched'],
    ['comment', 'Could you keep it?', false, 'untouched'],
    ['concern', 'Is that safe?', false, 'untouched'],
  ])('a %s %j with a reply, resolving: %s, is %s', (kind, words, resolve, state) => {
    const { reviewer, states, inPacket, send, reply, revise } = useRounds(PLAN);
    reviewer.say(words, { on: 'the limit', kind });
    send();
    reply('t1', 'The one on logins.', resolve);
    revise();
    expect([states(), inPacket()]).toEqual([[state], state === 'answered' ? [] : ['t1']]);
  });

  it('asks again for the answer to a question, and not for a change', () => {
    const { reviewer, preview, send, revise } = useRounds(PLAN);
    reviewer.say('Which?', { on: 'the limit', kind: 'explain' });
    send();
    revise();
    expect(preview()).toContain('you have not answered this');
    expect(preview()).not.toContain('not changed');
  });

  it('accuses no agent of not answering, when the person follows up on its answer', () => {
    const { reviewer, preview, send, reply, revise } = useRounds(PLAN);
    reviewer.say('Which?', { on: 'the limit', kind: 'explain' });
    send();
    reply('t1', 'The five on logins.');
    revise();
    reviewer.say('Which five?', { target: { type: 'reply', thread: 't1' } });
    expect(preview()).toContain('Which five?');
    expect(preview()).not.toContain('Still open');
  });

  it('sends a Delete again whose text was only moved', () => {
    const { reviewer, states, inPacket, send, revise } = useRounds(PLAN);
    reviewer.say('', { on: 'Drop the limit.', kind: 'delete' });
    send();
    revise(`${PLAN.replace('Drop the limit.\n\n', '')}\nDrop the limit.\n`);
    expect([states(), inPacket()]).toEqual([['moved'], ['t1']]);
  });

  it('does not resend what was moved, met by a new sentence, or added as suggested', () => {
    const { reviewer, states, inPacket, send, revise } = useRounds(PLAN);
    reviewer.say('Do this first', { on: 'Write the docs.' });
    reviewer.say('It goes stale', { on: 'Keep the cache.', kind: 'concern' });
    reviewer.say('Parse\n- Test', { on: 'Parse', kind: 'replace' });
    reviewer.say('No', { on: 'Drop the limit.' });
    send();
    revise(
      '# Plan\n\nWrite the docs.\n\nDrop the limit.\n\nKeep the cache. It expires hourly.\n\n- Parse\n- Test\n- Ship\n',
    );
    expect([states(), inPacket()]).toEqual([['moved', 'changed', 'changed', 'untouched'], ['t4']]);
  });

  it('shows an agent\'s "fixed" as a claim, and sends the thread again', () => {
    const { reviewer, live, preview, send, reply, revise } = useRounds(PLAN);
    reviewer.say('Unsafe', { on: 'Drop the limit.', kind: 'concern' });
    send();
    reply('t1', 'Fixed.', true);
    revise();
    const [{ resolved, progress }] = threadViews(live);
    expect([resolved, progressLabel(progress)]).toEqual([
      false,
      'Says fixed, untouched since round 1',
    ]);
    expect(preview()).toMatch(/you said that it is fixed, but this text is the same[^]*Unsafe/);
  });

  it("lets an agent close its own question, but not over the person's unsent answer", () => {
    const { reviewer, live, inPacket, send, reply } = useRounds(PLAN);
    const asked = { type: 'thread-added', kind: 'comment', text: 'Which?', images: [] };
    live.journal.append(() => [
      {
        ...asked,
        thread: live.store.threadIds.claim(live.review.id, 1)[0],
        author: { role: 'agent' },
      },
    ]);
    reviewer.say('Redis', { target: { type: 'reply', thread: 't1' } });
    reply('t1', 'Never mind.', true);
    expect(inPacket()).toEqual(['t1']);
    send();
    reply('t1', 'Done.', true);
    expect(threadViews(live)[0].resolved).toBe(true);
  });

  it('keeps a remark on the whole review to check, until it is resolved or the plan approved', () => {
    const { reviewer, live, states, preview, inPacket, send, revise } = useRounds(PLAN);
    reviewer.say('Add a rollback').say('Shorter, please');
    send();
    revise(PLAN.replace('docs', 'manual'));
    expect(states()).toEqual(['to-check', 'to-check']);
    expect(preview()).toMatch(/If you have dealt with it[^]*Add a rollback/);
    expect(preview()).not.toMatch(/you have not|Still open/);
    resolveThread(live, 't2', true);
    expect([inPacket(), inPacket('approved')]).toEqual([['t1'], []]);
    send();
    revise();
    expect(inPacket()).toEqual(['t1']);
    expect(send('approved')).toContain('Go ahead as planned.');
    revise(`${PLAN}\nMore.\n`);
    expect([inPacket(), tallyOf(threadViews(live))]).toEqual([[], []]);
  });

  it('keeps a thread to check whose text was gone when it was sent', () => {
    const { reviewer, states, inPacket, send, revise } = useRounds(PLAN);
    reviewer.say('Bring this back', { on: 'Keep the cache.' });
    const without = PLAN.replace('Keep the cache.\n\n', '');
    revise(without);
    send();
    revise(without.replace('docs', 'manual'));
    expect([states(), inPacket()]).toEqual([['to-check'], ['t1']]);
    revise(PLAN);
    expect([states(), inPacket()]).toEqual([['changed'], []]);
  });

  it("does not take the person's own edit for the agent's turn", () => {
    const { reviewer, states, inPacket, send, edit } = useRounds(PLAN);
    reviewer.say('No', { on: 'Drop the limit.' });
    send();
    edit(PLAN.replace('docs', 'manual'));
    expect([states(), inPacket()]).toEqual([[undefined], []]);
  });

  it('opens the round with a tally', () => {
    const { reviewer, live, send, reply, revise } = useRounds(PLAN);
    for (const on of ['Drop the limit.', 'Keep the cache.', 'Parse', 'Write the docs.'])
      reviewer.say('No', { on });
    reviewer.say('', { on: 'Ship', kind: 'explain' }).say('Overall');
    send();
    reply('t2', 'Done.', true);
    reply('t5', 'To staging.');
    revise(PLAN.replace('Drop', 'Raise'));
    resolveThread(live, 't4', true);
    expect(tallyOf(threadViews(live)).map(({ label }) => label)).toEqual([
      '1 changed',
      '1 answered',
      '2 untouched (1 "fixed")',
      '1 to check',
      '1 resolved',
    ]);
  });
});
