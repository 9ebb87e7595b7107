import fs from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { openedChanges } from '../../src/app/calls/subjects';
import { revertChange, undoRevert } from '../../src/app/changes/revert';
import { deleteThread, keepDraft, resendThread, resolveThread } from '../../src/app/comments';
import { recordDelivery } from '../../src/app/deliver';
import { FollowedReviews } from '../../src/app/following/followed-reviews';
import { groupsOf, Inbox } from '../../src/app/following/inbox';
import { listedUnsentCount } from '../../src/app/outbox/count';
import { unsentCount } from '../../src/app/outbox/outbox';
import { previewPacket } from '../../src/app/packets';
import { confirmPackets } from '../../src/app/plan-hook';
import { prune } from '../../src/app/prune';
import { storedPackets } from '../../src/app/stored-packets';
import { buildView, threadViews } from '../../src/app/view';
import { statusLabel } from '../../src/core/labels';
import { deliveryOf, undeliveredDecisions } from '../../src/core/model';
import { packetsIn } from '../../src/core/packet';
import { askForReview, giveVerdict, remark, rowsNow, useProject } from '../support/changes';
import { eventually } from '../support/eventually';
import { AGENT, useRounds } from '../support/rounds';

const PLAN = '# Plan\n\nDrop the limit.\n\nKeep the cache.\n\nWrite the docs.\n';

describe('the preview', () => {
  it.each(['changes-requested', 'approved'])('is byte for byte what %s sends', (verdict) => {
    const { reviewer, live, preview, send, edit } = useRounds(PLAN);
    reviewer.say('Saved', { on: 'limit' });
    keepDraft(live, reviewer.draft('Half typed', { on: 'cache' }));
    keepDraft(live, reviewer.draft('Half a reply', { target: { type: 'reply', thread: 't1' } }));
    edit(PLAN.replace('docs', 'manual'));
    const shown = preview(verdict);
    expect(shown).toMatch(/Half a reply[^]*\*\*t2\*\*[^]*Half typed[^]*\+Write the manual/);
    expect(send(verdict)).toBe(shown);
  });

  it('begins with an earlier packet that went nowhere, as that goes first', () => {
    const { reviewer, preview, send } = useRounds(PLAN);
    reviewer.say('First');
    const first = send('changes-requested', 'failed');
    reviewer.say('Second');
    const shown = preview();
    expect(`${first}\n${send()}`).toBe(shown);
  });
});

describe('a box with no words', () => {
  it('sends its Delete', () => {
    const { reviewer, live, send } = useRounds(PLAN);
    keepDraft(live, reviewer.draft('', { on: 'Drop the limit.', kind: 'delete' }));
    keepDraft(live, reviewer.draft('', { on: 'Keep the cache.' }));
    const packet = send();
    expect(packet).toContain('> Drop the limit.\n\nDelete this.');
    expect(packet).not.toContain('cache');
  });

  it('takes back a comment or a reply that it was editing', () => {
    const { reviewer, live, inPacket, preview } = useRounds(PLAN);
    reviewer.say('No', { on: 'limit' }).say('Why', { on: 'cache' });
    reviewer.say('And how', { target: { type: 'reply', thread: 't2' } });
    reviewer.say(' ', { target: { type: 'edit', thread: 't1', message: 0 } });
    reviewer.say('', { target: { type: 'edit', thread: 't2', message: 1 } });
    expect([inPacket(), statusLabel(threadViews(live)[0])]).toEqual([['t2'], 'Empty, not sent']);
    expect(preview()).not.toContain('replied');
  });
});

it('says what a comment was written on, if that text has changed before it is sent', () => {
  const { reviewer, preview, revise } = useRounds("Run dropTable('users') first.\n");
  reviewer.say('Never', { on: "Run dropTable('users') first." });
  revise("Run createTable('users') first.\n");
  expect(preview()).toContain("When I wrote this, the text was:\n> Run dropTable('users') first.");
});

describe('a packet that no agent has yet', () => {
  const waiting = (live) => storedPackets(live.store, undeliveredDecisions(live.review));
  const edit = (reviewer, thread, text) =>
    reviewer.say(text, { target: { type: 'edit', thread, message: 0 } });

  it('follows what the person deletes, resolves, restores and edits, and begins no round for it', () => {
    const { reviewer, live, send } = useRounds(PLAN);
    for (const words of ['Deleted', 'Resolved', 'Restored', 'Old']) reviewer.say(`${words} words`);
    send('approved', 'failed');
    for (const thread of ['t1', 't3']) deleteThread(live, thread, true);
    resolveThread(live, 't2', true);
    edit(reviewer, 't4', 'New words');
    deleteThread(live, 't3', false);
    expect(waiting(live).match(/\w+(?= words)/g)).toEqual(['Restored', 'New']);
    expect([unsentCount(live), live.review.roundOpen]).toEqual([0, false]);
  });

  it('leaves an edit unsent too, if the old words may have been pasted', () => {
    const { reviewer, live, preview, send } = useRounds(PLAN);
    reviewer.say('Old words');
    send('changes-requested', 'copied');
    keepDraft(
      live,
      reviewer.draft('New words', { target: { type: 'edit', thread: 't1', message: 0 } }),
    );
    const shown = preview();
    send('changes-requested', 'failed');
    expect(waiting(live)).toBe(shown);
    expect(shown.match(/\w+(?= words)|round \d(?=:)/g)).toEqual([
      'round 1',
      'New',
      'round 2',
      'New',
    ]);
  });

  it('leaves a restored thread unsent too, if the packet was copied without it', () => {
    const { reviewer, live, inPacket, send } = useRounds(PLAN);
    reviewer.say('Words');
    send('changes-requested', 'failed');
    deleteThread(live, 't1', true);
    recordDelivery(live, live.review.decisions, {
      route: 'clipboard',
      outcome: 'copied',
      detail: '',
    });
    deleteThread(live, 't1', false);
    recordDelivery(live, live.review.decisions, {
      route: 'clipboard',
      outcome: 'delivered',
      detail: '',
    });
    expect(inPacket()).toEqual(['t1']);
  });

  it('keeps its points and loses its verdict, when a later verdict overrules it', () => {
    const { reviewer, live, preview, send } = useRounds(PLAN);
    reviewer.say('Mind the index');
    send('approved', 'failed');
    reviewer.say('Stop');
    const shown = preview();
    send('changes-requested', 'failed');
    expect(waiting(live)).toBe(shown);
    expect(shown).toMatch(
      /^# Review of plan\.md, round 1: replaced by round 2\n[^]*Mind the index[^]*Stop/,
    );
    expect(shown).not.toMatch(/approved|Go ahead/);
    expect(packetsIn(shown).map(({ round }) => round)).toEqual([1, 2]);
  });
});

describe('when the agent asks again without confirming a packet', () => {
  it.each(['copied', 'failed'])("the person's edits come back after it was %s", (outcome) => {
    const { preview, send, edit, revise } = useRounds(PLAN);
    edit(PLAN.replace('docs', 'manual'));
    send('changes-requested', outcome);
    revise(`${PLAN}\nMore.\n`);
    expect(send()).toMatch(/not saved in the file: apply them[^]*\+Write the manual/);
    revise();
    expect(preview()).not.toContain('manual');
  });

  it('what it has visibly carried out does not, and can be sent again', () => {
    const { reviewer, live, states, inPacket, preview, send, revise } = useRounds(PLAN);
    reviewer.say('Raise the limit.', { on: 'Drop the limit.', kind: 'replace' });
    reviewer.say('For how long?', { on: 'Keep the cache.' }).say('Which?', { on: 'the docs' });
    send('changes-requested', 'copied');
    revise(PLAN.replace('Drop', 'Raise').replace('cache', 'cache for an hour'));
    expect([states(), inPacket()]).toEqual([['changed', 'changed', 'untouched'], ['t3']]);
    // It may never have seen the packet.
    expect(preview()).not.toContain('Still open');
    resendThread(live, 't2');
    expect(inPacket()).toEqual(['t2', 't3']);
  });

  it('a packet that went nowhere comes back whole, but for a suggestion that is there', () => {
    const { reviewer, live, inPacket, send, revise } = useRounds(PLAN);
    reviewer.say('Raise the limit.', { on: 'Drop the limit.', kind: 'replace' });
    reviewer.say('For how long?', { on: 'Keep the cache.' });
    send('changes-requested', 'failed');
    revise(PLAN.replace('Drop', 'Raise').replace('cache', 'old cache'));
    expect([inPacket(), statusLabel(threadViews(live)[0])]).toEqual([['t2'], 'Already done']);
  });

  it('nothing is sent twice if the packet is pasted after all', () => {
    const { live, preview, send, edit, revise } = useRounds(PLAN);
    edit(PLAN.replace('docs', 'manual'));
    const packet = send('changes-requested', 'copied');
    revise();
    confirmPackets({ home: live.store.home, agent: { name: 'Agent' } }, packet);
    live.refresh();
    expect(deliveryOf(live.review.decisions[0]).outcome).toBe('delivered');
    expect(preview()).not.toContain('manual');
  });

  it('a reply shows that a copied packet arrived', () => {
    const { reviewer, live, send, reply } = useRounds(PLAN);
    reviewer.say('Why?', { on: 'limit' });
    send('changes-requested', 'copied');
    reply('t1', 'Because.');
    expect(deliveryOf(live.review.decisions[0]).outcome).toBe('delivered');
  });
});

describe('a revert', () => {
  const lines = (...changed) =>
    Array.from(
      { length: 20 },
      (_, at) => changed.find((line) => line.endsWith(` ${at + 1})`)) ?? `keep(line, ${at + 1})`,
    ).join('\n') + '\n';
  const AGENTS = lines('dropAll(users, 3)', 'logIt(user, 15)');

  async function start() {
    const { sandbox, repository } = useProject({ 'a.ts': lines() });
    repository.write({ 'a.ts': AGENTS });
    const live = await askForReview(sandbox);
    const file = sandbox.path('a.ts');
    const revert = async (line?) => {
      const { revert: id } = await revertChange(live, { file, line });
      await rowsNow(live);
      return id;
    };
    const preview = () => (live.refresh(), previewPacket(live, 'changes-requested'));
    return { sandbox, repository, live, file, revert, preview };
  }

  it('comes back when its packet was only copied', async () => {
    const { sandbox, repository, live, revert, preview } = await start();
    await revert(3);
    await giveVerdict(live, 'changes-requested', { delivered: false });
    recordDelivery(live, live.review.decisions, {
      route: 'clipboard',
      outcome: 'copied',
      detail: '',
    });
    repository.write({ 'b.ts': 'new\n' });
    await askForReview(sandbox);
    expect(preview()).toMatch(/already done[^]*-dropAll\(users, 3\)/);
  });

  it.each([3, undefined])(
    'of line %s makes its thread quote the code that it was about, once',
    async (line) => {
      const { sandbox, live, file, revert, preview } = await start();
      remark(live, file, 'Never do this', { on: 'dropAll(users, 3)' });
      await revert(line);
      const packet = await giveVerdict(live, 'changes-requested');
      expect(packet).toContain('that I have since reverted)\n> dropAll(users, 3)\n\nNever do this');
      await askForReview(sandbox);
      expect(preview()).not.toContain('Never do this');
      expect(threadViews(live)[0].progress.state).toBe('reverted');
    },
  );

  it('that the agent has redone is shown, and sent again with its thread, until an approval', async () => {
    const { sandbox, repository, live, file, revert, preview } = await start();
    remark(live, file, 'Never do this', { on: 'dropAll(users, 3)' });
    await revert(3);
    await giveVerdict(live, 'changes-requested');
    repository.write({ 'a.ts': AGENTS });
    await askForReview(sandbox);
    expect(preview()).toMatch(/Never do this[^]*back in the files[^]*-dropAll/);
    expect(buildView(live, false).changes.notices).toContainEqual(
      expect.stringContaining('is back in a.ts'),
    );
    expect(listedUnsentCount(live.store, live.store.summary(live.review.id))).toBe(2);
    expect(await giveVerdict(live, 'approved')).not.toContain('back in the files');
    await askForReview(sandbox);
    expect(preview()).not.toContain('dropAll');
  });

  it("takes the person's edit of the file with it, which an agent's overwriting does not", async () => {
    const { repository, live, file, revert, preview } = await start();
    const edited = AGENTS.replace('logIt(', 'logSafely(');
    repository.write({ 'a.ts': edited });
    live.recordEdit(file, AGENTS);
    repository.write({ 'a.ts': AGENTS });
    expect(preview()).toMatch(/not saved in the file: apply them[^]*\+logSafely/);
    repository.write({ 'a.ts': edited });
    await rowsNow(live);
    await revert(15);
    expect(preview()).not.toContain('Edits I made');
  });

  it('is neither made nor undone on another branch, where its threads stay due with no listing', async () => {
    const { sandbox, repository, live, file, revert } = await start();
    remark(live, file, 'Noisy', { on: 'logIt(user, 15)' });
    await giveVerdict(live, 'changes-requested');
    await askForReview(sandbox, { scope: 'uncommitted' });
    await rowsNow(live);
    const id = await revert(3);
    repository.git('checkout', '--quiet', '-b', 'other');
    expect(() => undoRevert(live, id)).toThrow('Switch back');
    await expect(revertChange(live, { file })).rejects.toThrow('Switch back');
    repository.write({ 'a.ts': 'other()\n' });
    expect(listedUnsentCount(live.store, live.store.summary(live.review.id))).toBe(2);
    const said = [];
    await openedChanges(
      {
        store: live.store,
        cwd: sandbox.workspace,
        requester: AGENT,
        warn: (words) => said.push(words),
      },
      {},
    );
    expect(said[0]).toContain(`Review ${live.review.id} of another branch has threads`);
  });

  it('marks only the threads on its own lines, and none once it is undone', async () => {
    const { live, file, revert } = await start();
    remark(live, file, 'Never', { on: 'dropAll(users, 3)' });
    remark(live, file, 'Why gone?', { on: 'keep(line, 3)', side: 'old' });
    remark(live, file, 'Noisy', { on: 'logIt(user, 15)' });
    const states = () => threadViews(live).map(({ progress }) => progress?.state);
    const id = await revert(3);
    live.refresh();
    expect(states()).toEqual(['reverted', 'reverted', undefined]);
    await undoRevert(live, id);
    live.refresh();
    expect(states()).toEqual([undefined, undefined, undefined]);
  });

  it.each([
    ['back in the files', AGENTS],
    ['back in the files', `${AGENTS}more()\n`],
    ['already done', `${lines('logIt(user, 15)')}more()\n`],
    ['have changed since', lines('dropSome(users, 3)')],
  ])('is told of as "%s" after the agent wrote the file again', async (heading, text) => {
    const { repository, revert, preview } = await start();
    await revert(3);
    repository.write({ 'a.ts': text });
    expect(preview().match(/^## Changes I reverted.*/gm)).toEqual([
      expect.stringContaining(heading),
    ]);
  });
});

describe('every count', () => {
  function useInbox(store) {
    const frontEnd = { report: (error) => expect.fail(error), folders: () => [] };
    const inbox = new Inbox(store, '', frontEnd, new FollowedReviews(store, frontEnd));
    onTestFinished(() => inbox.dispose());
    inbox.start();
    return inbox;
  }

  it('includes what will be resent, and pruning keeps that', async () => {
    const { sandbox, reviewer, live, send, revise } = useRounds(PLAN);
    const { store } = sandbox;
    reviewer.say('No', { on: 'limit' }).say('Why', { on: 'cache' }).say('Overall');
    send();
    revise(PLAN.replace('limit', 'old limit'));
    expect(buildView(live, false).outbox).toHaveLength(2);
    expect(listedUnsentCount(store, store.summary(live.review.id))).toBe(2);
    const inbox = useInbox(store);
    await eventually(() => inbox.items()[0]?.unsent).toBe(2);
    keepDraft(live, reviewer.draft('Half typed'));
    await eventually(() => inbox.items()[0]?.unsent).toBe(3);
    store.drafts(live.review.id).remove(store.drafts(live.review.id).list()[0].id);
    await eventually(() => inbox.items()[0]?.unsent).toBe(2);
    expect(prune(store, { days: -1, isDryRun: true }).kept).toMatchObject([{ reason: 'unsent' }]);
  });

  it('leaves out a plan that was deleted, whose words are kept', async () => {
    const { sandbox, reviewer, inPacket } = useRounds(PLAN);
    reviewer.say('No', { on: 'limit' });
    const inbox = useInbox(sandbox.store);
    const groups = () => groupsOf(inbox.items(), () => true).map(({ label }) => label);
    await eventually(groups).toEqual(['Unsent']);
    fs.rmSync(sandbox.path('plan.md'));
    expect([groups(), inPacket()]).toEqual([['Recent'], ['t1']]);
  });
});
