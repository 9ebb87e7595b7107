import fs from 'node:fs';
import path from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { saveAnswer } from '../../src/app/answers';
import { keepDraft, replyToThread } from '../../src/app/comments';
import { recordDelivery } from '../../src/app/deliver';
import { openReview } from '../../src/app/open';
import { prune } from '../../src/app/prune';
import { entryPath } from '../../src/store/journal';
import { filesIn } from '../../src/store/sweep';
import { contentsOf, useKeptStore } from '../support/kept-store';
import { Reviewer } from '../support/review';
import { PLAN, useSandbox } from '../support/use-sandbox';

const DAY_MS = 24 * 60 * 60_000;

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

function pruneLater(store, { after = 100, days = 90, isDryRun = false } = {}) {
  vi.setSystemTime(Date.now() + after * DAY_MS);
  return prune(store, { days, isDryRun });
}

/** A review whose one comment has reached the agent. */
function useFinished() {
  const sandbox = useSandbox();
  const { store } = sandbox;
  const { id } = openReview(store, ['plan.md'], sandbox.workspace).review;
  const reviewer = new Reviewer(store, id).say('Sent', { on: 'callback' }).decide('approved');
  const { live } = reviewer;
  recordDelivery(live, live.review.decisions, {
    route: 'caller',
    outcome: 'delivered',
    detail: '',
  });
  const nextEntry = entryPath(store.folderOf(id, 'events'), live.journal.position + 1);
  return { sandbox, store, id, reviewer, live, nextEntry };
}

it('removes a finished review with its blobs once it is old, and starts its file anew', () => {
  const { sandbox, store, id } = useFinished();
  sandbox.write(path.join(store.home, 'blobs/.12-left.tmp'), 'by a killed writer');
  expect(pruneLater(store, { after: 89 }).removed).toEqual([]);
  const before = filesIn(store.home);
  expect(pruneLater(store, { isDryRun: true }).removed).toEqual([{ id, title: 'Add OAuth login' }]);
  expect(filesIn(store.home)).toEqual(before);

  expect(pruneLater(store)).toMatchObject({ removed: [{ id }], freed: expect.any(Number) });
  // Its thread ids stay claimed, so that a late reply cannot reach another thread.
  expect(filesIn(store.home)).toEqual([
    path.join(store.home, 'threads/1.json'),
    path.join(store.home, 'ticks'),
  ]);
  expect(sandbox.read('plan.md')).toBe(PLAN);
  const again = new Reviewer(store, openReview(store, ['plan.md'], sandbox.workspace).review.id);
  expect([...again.say('New').live.review.threads.keys()]).toEqual(['t2']);
  expect(() => replyToThread(store, { thread: 't1' })).toThrow('There is no review');
});

it.each([
  ['an unsent thread', 'unsent', ({ reviewer }) => reviewer.say('More')],
  ['a dismissed round', 'unsent', ({ reviewer }) => reviewer.say('More').decide('dismissed')],
  ['half-typed words', 'unsent', ({ live, reviewer }) => keepDraft(live, reviewer.draft('Ha'))],
  [
    'an unsent answer',
    'unsent',
    ({ live }) => saveAnswer(live, { key: 'k', entries: [['a', { text: 'Yes' }]] }),
  ],
  [
    'an unsent edit',
    'unsent',
    ({ live, sandbox }) => live.recordEdit(sandbox.write('plan.md', '# Mine\n'), PLAN),
  ],
  [
    'words in the gutter',
    'unsent',
    ({ sandbox, store, id }) =>
      sandbox.write(
        path.join(store.home, 'gutter/w.json'),
        JSON.stringify([{ review: id, text: 'Ha' }]),
      ),
  ],
  [
    'a thread on a withdrawn file',
    'unsent',
    ({ reviewer, live, sandbox }) => {
      reviewer.say('More', { on: 'rate' });
      live.journal.append(() => [{ type: 'document-withdrawn', file: sandbox.path('plan.md') }]);
    },
  ],
  [
    'an undelivered verdict',
    'undelivered',
    ({ reviewer }) => reviewer.say('More').decide('approved'),
  ],
  ['a damaged entry', 'unreadable', ({ nextEntry }) => fs.writeFileSync(nextEntry, '{"v":1,')],
  [
    "a later version's entry",
    'unreadable',
    ({ nextEntry }) => fs.writeFileSync(nextEntry, '{"v":2}'),
  ],
  [
    "a later version's event",
    'unreadable',
    ({ nextEntry }) =>
      fs.writeFileSync(nextEntry, '{"v":1,"at":1,"events":[{"type":"voice-noted"}]}'),
  ],
])('keeps a review with %s', (_what, reason, add) => {
  const test = useFinished();
  add(test);
  const before = filesIn(test.store.folderOf(test.id, 'events'));
  expect(pruneLater(test.store)).toMatchObject({ removed: [], kept: [{ id: test.id, reason }] });
  expect(filesIn(test.store.folderOf(test.id, 'events'))).toEqual(before);
});

it('keeps a review that is open, and the blobs of one that has just gone', () => {
  const { store, id, live } = useFinished();
  const showing = store.presence.announce({ type: 'showing', review: id });
  const soon = { after: 0.001, days: 0 };
  expect(pruneLater(store, soon).kept).toMatchObject([{ reason: 'open' }]);
  showing.dispose();
  expect(pruneLater(store, soon).removed).toMatchObject([{ id }]);
  expect(store.blobs.text(live.review.documents[0].revision)).toBe(PLAN);
});

it('leaves whole every review that it keeps, with the files of its snapshots', () => {
  const { store } = useKeptStore();
  const before = contentsOf(store);
  const { removed, kept } = pruneLater(store, { after: 36_500 });
  const ids = kept.map(({ id }) => id);
  expect(removed.length).toBeGreaterThan(0);
  expect(new Set(kept.map(({ reason }) => reason))).toEqual(new Set(['unsent', 'drafted']));
  const reviews = before.reviews.filter(({ id }) => ids.includes(id));
  expect(contentsOf(store)).toEqual({ ...before, reviews });
  const named = JSON.stringify(reviews).match(/(?<="blob":")\w+|[\da-f]{64}\.png/g);
  expect(named.filter((name) => !fs.existsSync(store.blobs.pathOf(name)))).toEqual([]);
});

describe('a write that meets the pruning', () => {
  function beforeRename(isMeant, run) {
    const real = fs.renameSync;
    const spy = vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
      if (isMeant(from)) {
        spy.mockRestore();
        run();
      }
      real(from, to);
    });
  }

  it('keeps its review if it comes first', () => {
    const { store, id, reviewer } = useFinished();
    beforeRename(
      (from) => path.basename(from) === id,
      () => reviewer.say('Just in time'),
    );
    expect(pruneLater(store).removed).toEqual([]);
    expect(store.list()).toMatchObject([{ id, unsent: 1 }]);
  });

  it('is refused if it comes after', () => {
    const { store, reviewer, live } = useFinished();
    pruneLater(store);
    expect(() => reviewer.say('Too late')).toThrow('has been removed from the store');
    expect(() => keepDraft(live, reviewer.draft('Too la'))).toThrow('has been removed');
    expect(store.ids()).toEqual([]);
  });

  it('keeps an old blob that it uses again', () => {
    const { store, live } = useFinished();
    const { revision } = live.review.documents[0];
    beforeRename(
      (from) => from.endsWith(revision),
      () => store.blobs.putText(PLAN),
    );
    pruneLater(store);
    expect(store.blobs.text(revision)).toBe(PLAN);
  });
});

it('puts back a review that a killed pruning had set aside', () => {
  const { store, id, reviewer } = useFinished();
  reviewer.say('Unsent');
  fs.renameSync(path.join(store.home, 'reviews', id), path.join(store.home, 'reviews', `.${id}`));
  expect(pruneLater(store).kept).toMatchObject([{ id, reason: 'unsent' }]);
});
