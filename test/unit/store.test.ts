import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { deleteThread, keepDraft, resolveThread, saveDraft } from '../../src/app/comments';
import { decide } from '../../src/app/decide';
import { deliver, recordDelivery } from '../../src/app/deliver';
import { LiveReview } from '../../src/app/live-review';
import { openReview, requestReview } from '../../src/app/open';
import { currentPacket, previewPacket } from '../../src/app/packets';
import { buildView } from '../../src/app/view';
import { currentRound } from '../../src/core/model';
import { Reviewer } from '../support/review';
import { PLAN, useSandbox } from '../support/use-sandbox';

function setUp() {
  const sandbox = useSandbox();
  const { store } = sandbox;
  const { id } = openReview(store, ['plan.md'], sandbox.workspace).review;
  const reviewer = new Reviewer(store, id);
  const entry = (number) =>
    path.join(store.home, 'reviews', id, 'events', `${String(number).padStart(8, '0')}.json`);
  const reloaded = () => LiveReview.load(store, id);
  const texts = () => buildView(reloaded(), false).threads.map(({ messages }) => messages[0].text);
  return { sandbox, store, id, reviewer, live: reviewer.live, entry, reloaded, texts };
}

const AGENT = { name: 'the agent', pids: [] };

describe('the journal', () => {
  it('is private to its user', () => {
    const { store, entry } = setUp();
    expect([store.home, entry(1)].map((file) => fs.statSync(file).mode & 0o777)).toEqual([
      0o700, 0o600,
    ]);
  });

  it('lets the first of two verdicts win', () => {
    const { live, reloaded } = setUp();
    const other = reloaded();
    decide(live, { round: 1, verdict: 'changes-requested' });
    expect(() => decide(other, { round: 1, verdict: 'approved' })).toThrow(
      'Round 1 already has a verdict',
    );
    expect(currentRound(reloaded().review)).toEqual({ round: 1, verdict: 'changes-requested' });
  });

  it('decides again when another writer takes the next entry first', () => {
    const { live, reviewer, reloaded, texts } = setUp();
    const seen = [];
    reloaded().journal.append((review) => {
      if (seen.push(review.threads.size) === 1) reviewer.say('in between');
      return [{ type: 'review-requested' }];
    });
    live.refresh();
    expect([seen, texts(), live.review.request]).toEqual([
      [0, 1],
      ['in between'],
      expect.anything(),
    ]);
  });

  it.each([
    ['cut off', (file) => fs.truncateSync(file, 40)],
    ['missing', (file) => fs.rmSync(file)],
    [
      'of the wrong shape',
      (file) => fs.writeFileSync(file, '{"v":1,"at":1,"events":[{"type":"thread-added"}]}'),
    ],
  ])('skips and reports an entry that is %s, and goes on after it', (_name, damage) => {
    const { store, id, reviewer, entry, reloaded, texts } = setUp();
    reviewer.say('one').say('two').say('three');
    damage(entry(3));
    new Reviewer(store, id).say('four');
    expect(texts()).toEqual(['one', 'three', 'four']);
    expect(buildView(reloaded(), false).problems).toEqual([expect.stringContaining(entry(3))]);
  });

  it('keeps and ignores what a newer version wrote', () => {
    const { reviewer, entry, reloaded, texts } = setUp();
    fs.writeFileSync(entry(2), '{"v":1,"at":1,"events":[{"type":"widget-answered"}]}');
    fs.writeFileSync(entry(3), '{"v":2,"anything":true}');
    reviewer.say('after');
    expect([texts(), reloaded().journal.damaged, fs.readFileSync(entry(3), 'utf8')]).toEqual([
      ['after'],
      [],
      '{"v":2,"anything":true}',
    ]);
  });

  it('lists from summaries, and mends one that is behind', () => {
    const { store, id, reviewer, entry } = setUp();
    const summary = path.join(store.home, 'summaries', `${id}.json`);
    const behind = fs.readFileSync(summary);
    reviewer.say('one');
    fs.writeFileSync(summary, behind);
    expect(store.list()).toMatchObject([{ unsent: 1 }]);
    fs.writeFileSync(entry(2), 'a fold would now find no thread');
    expect(store.list()).toMatchObject([{ unsent: 1 }]);
  });
});

describe('rounds', () => {
  it('gives a comment made after the verdict to the next round, and sends each thread once', () => {
    const { live, reviewer } = setUp();
    reviewer.say('first').decide('changes-requested').say('second');
    expect(currentRound(live.review)).toEqual({ round: 2, verdict: null });
    expect(currentPacket(live)).toContain('second');
    expect(currentPacket(live)).not.toContain('first');
  });

  it('sends a thread again when the person adds to it', () => {
    const { live, reviewer } = setUp();
    reviewer.say('first').decide('changes-requested');
    reviewer.say('still wrong', { target: { type: 'reply', thread: 't1' } });
    expect(currentPacket(live)).toMatch(/first\n\nI replied: still wrong/);
  });

  it.each([
    ['delivered', false],
    ['pasted', false],
    ['copied', true],
    ['failed', true],
  ])(
    'when the agent asks anew after a packet was %s, sends its threads as new: %s',
    (outcome, again) => {
      const { live, reviewer } = setUp();
      reviewer.say('first').decide('changes-requested');
      recordDelivery(live, live.review.decisions, { route: 'terminal', outcome, detail: '' });
      requestReview(live, { requester: AGENT });
      expect(currentPacket(live)).toContain('first');
      expect(currentPacket(live).includes('From round 1')).toBe(!again);
    },
  );

  it('leaves resolved and deleted threads out, until that is undone', () => {
    const { live, reviewer } = setUp();
    reviewer.say('one').say('two');
    resolveThread(live, 't1', true);
    deleteThread(live, 't2', true);
    expect(currentPacket(live)).not.toMatch(/one|two/);
    resolveThread(live, 't1', false);
    deleteThread(live, 't2', false);
    expect(currentPacket(live)).toMatch(/one[^]*two/);
  });

  it('keeps comments unsent when a round is dismissed', () => {
    const { store, id, reviewer } = setUp();
    reviewer.say('kept').decide('dismissed');
    expect(store.summary(id)).toMatchObject({
      verdict: 'dismissed',
      unsent: 1,
      undelivered: false,
    });
  });

  it('starts no round when an approved plan is ticked off', () => {
    const { sandbox, live, reviewer } = setUp();
    reviewer.decide('approved');
    sandbox.write('plan.md', `${PLAN}Done.\n`);
    live.recordRevisions();
    expect(currentRound(live.review)).toEqual({ round: 1, verdict: 'approved' });
  });
});

describe('drafts', () => {
  it('are previewed, and go along with a verdict', () => {
    const { live, reviewer, texts } = setUp();
    keepDraft(live, reviewer.draft('half a thou', { on: 'rate limit' }));
    keepDraft(live, reviewer.draft('  ', { on: 'callback' }));
    const preview = previewPacket(live, 'approved');
    expect(texts()).toEqual([]);
    reviewer.decide('approved');
    expect(texts()).toEqual(['half a thou']);
    expect(currentPacket(live)).toBe(preview.replace('draft 1', 't1'));
  });

  it('are saved once, however often that is asked for', () => {
    const { live, reviewer, reloaded, texts } = setUp();
    const draft = reviewer.draft('once');
    saveDraft(live, draft);
    saveDraft(reloaded(), draft);
    keepDraft(live, draft);
    expect([texts(), buildView(live, false).drafts]).toEqual([['once'], []]);
  });

  it('bring back the thread that they answer', () => {
    const { live, reviewer } = setUp();
    reviewer.say('one');
    deleteThread(live, 't1', true);
    reviewer.say('a late reply', { target: { type: 'reply', thread: 't1' } });
    expect(currentPacket(live)).toContain('a late reply');
  });
});

describe('edits', () => {
  const edit = ({ sandbox, live }, from, to) => {
    const before = sandbox.read('plan.md');
    live.recordEdit(sandbox.write('plan.md', before.replace(from, to)), before);
  };
  const changedLines = ({ live }) => currentPacket(live).match(/^[+-].*/gm) ?? [];

  it("hold the person's changes and not the agent's", () => {
    const test = setUp();
    edit(test, 'Remove', 'Lower');
    edit(test, 'Lower', 'Keep');
    test.sandbox.write(
      'plan.md',
      test.sandbox.read('plan.md').replace('Add tests', 'Add unit tests'),
    );
    test.live.refresh();
    expect(changedLines(test)).toEqual(['-3. Remove the rate limit', '+3. Keep the rate limit']);
    expect(currentPacket(test.live)).toContain('already in the file');
  });

  it('ask to be applied when the agent has overwritten them', () => {
    const test = setUp();
    edit(test, 'Remove', 'Keep');
    test.sandbox.write('plan.md', `${PLAN}4. More\n`);
    test.live.refresh();
    expect(currentPacket(test.live)).toContain('not saved in the file: apply them');
  });

  it('are none when undone, or once sent', () => {
    const test = setUp();
    edit(test, 'Remove', 'Keep');
    edit(test, 'Keep', 'Remove');
    expect(changedLines(test)).toEqual([]);
    edit(test, 'Remove', 'Keep');
    test.reviewer.decide('changes-requested').say('next round');
    expect(changedLines(test)).toEqual([]);
  });
});

it('tries the next route after one that fails, and records both', async () => {
  const { live, reviewer } = setUp();
  reviewer.say('words').decide('changes-requested');
  const sent = [];
  await deliver(live, [
    { name: 'terminal', send: async () => undefined },
    { name: 'terminal', send: () => Promise.reject(new Error('It ended.')) },
    {
      name: 'clipboard',
      send: async (packet) => sent.push(packet) && { outcome: 'copied', detail: '' },
    },
  ]);
  expect(sent).toEqual([currentPacket(live)]);
  expect(live.review.decisions[0].deliveries.map(({ outcome }) => outcome)).toEqual([
    'failed',
    'copied',
  ]);
});
