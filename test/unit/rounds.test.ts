import { describe, expect, it } from 'vitest';
import { reattachThread, resendThread, resolveThread } from '../../src/app/comments';
import { recordDelivery } from '../../src/app/deliver';
import { openReview, requestReview } from '../../src/app/open';
import { previewPacket } from '../../src/app/packets';
import { threadViews } from '../../src/app/view';
import { Reviewer } from '../support/review';
import { useSandbox } from '../support/use-sandbox';

describe('rounds', () => {
  const agent = { name: 'Agent', pids: [] };

  function start(text) {
    const sandbox = useSandbox({ 'plan.md': text });
    const reviewer = new Reviewer(
      sandbox.store,
      openReview(sandbox.store, ['plan.md'], sandbox.workspace).review.id,
    );
    const { live } = reviewer;
    return {
      reviewer,
      live,
      inPacket: () => previewPacket(live, 'changes-requested').match(/(?<=^\*\*)t\d+/gm) ?? [],
      send(verdict = 'changes-requested') {
        reviewer.decide(verdict);
        recordDelivery(live, live.review.decisions.slice(-1), {
          route: 'caller',
          outcome: 'delivered',
          detail: 'Agent',
        });
      },
      revise(next) {
        sandbox.write('plan.md', next);
        live.recordRevisions();
        requestReview(live, { requester: agent });
      },
    };
  }

  it('sends an untouched thread again, but not before the agent has had its turn, nor once resolved', () => {
    const text = 'Drop the limit.\n\nKeep the cache.\n';
    const { reviewer, live, inPacket, send, revise } = start(text);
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
    const { reviewer, inPacket, send, revise } = start('Drop the limit.\n');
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
    const { reviewer, live, send, revise } = start(plan(wordings[0]));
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
    const { reviewer, live, send, revise } = start(
      '# Plan\n\nDrop all limits.\n\nKeep the cache.\n',
    );
    reviewer.say('Rotate keys weekly.', { on: 'Drop all limits.', kind: 'replace' });
    send();
    revise(`# Plan\n\n${after}`);
    expect(threadViews(live)[0]).toMatchObject({ quote, progress: { state } });
  });

  it('finds text again that was gone for a round, and lets an outdated thread be re-attached', () => {
    const { reviewer, live, inPacket, send, revise } = start('# Plan\n\nDrop the limit.\n');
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
