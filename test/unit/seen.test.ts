import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { snapshotFor } from '../../src/app/changes/tracking';
import { decide } from '../../src/app/decide';
import { FollowedReview } from '../../src/app/following/followed-review';
import { openReview } from '../../src/app/open';
import { buildView } from '../../src/app/view';
import { parseEntry } from '../../src/core/events';
import { shownIn } from '../../src/core/seen';
import { entryPath } from '../../src/store/journal';
import { askForReview, rowsNow, useProject } from '../support/changes';
import { useRounds } from '../support/rounds';

const seenNow = (live) => shownIn(buildView(live, false)).seen;

describe('a verdict on documents', () => {
  it('is not stored on text that was written while it was on its way', async () => {
    const { sandbox, live } = useRounds('SHALL lock.\n');
    class Slow extends FollowedReview {
      async saveEdits() {
        sandbox.write('plan.md', 'MAY lock.\n');
      }
    }
    const review = new Slow(live, { report() {} });
    const choice = { round: 1, verdict: 'approved', seen: seenNow(live) };
    await expect(review.decide(choice, [])).rejects.toThrow('plan.md has changed since you saw it');
    review.dispose();
    expect(live.review.decisions).toEqual([]);
  });

  it('is checked again when another writer gets in before it', () => {
    const { sandbox, live } = useRounds('SHALL lock.\n');
    const seen = seenNow(live);
    const { blobs } = live.store;
    const putText = blobs.putText.bind(blobs);
    blobs.putText = (text) => {
      blobs.putText = putText;
      sandbox.write('plan.md', 'MAY lock.\n');
      openReview(live.store, ['plan.md'], sandbox.workspace);
      return putText(text);
    };
    expect(() => decide(live, { round: 1, verdict: 'approved', seen })).toThrow('since you saw it');
    expect(live.review.decisions).toEqual([]);
  });

  it("is given on the person's own edits", () => {
    const { live, edit } = useRounds('SHALL lock.\n');
    const seen = seenNow(live);
    edit('SHALL lock twice.\n');
    decide(live, { round: 1, verdict: 'approved', seen });
    expect(live.review.decisions).toHaveLength(1);
  });

  it('requests changes on text that has moved on, but never answers a later request for other text', () => {
    const { sandbox, live, revise } = useRounds('One.\n');
    const seen = { ...seenNow(live), requestedAt: -1 };
    revise('Two.\n');
    const verdict = 'changes-requested';
    expect(() => decide(live, { round: 1, verdict, seen })).toThrow('nothing was sent');
    const later = seenNow(live);
    sandbox.write('plan.md', 'Three.\n');
    decide(live, { round: 1, verdict, seen: later });
    expect(live.review.decisions).toHaveLength(1);
  });
});

it.each([
  ['a.ts has changed', { 'a.ts': 'three\n' }],
  ['c.ts has changed', { 'c.ts': 'new\n' }],
  ['The list of changes has changed', { 'b.ts': 'one\n' }],
])('refuses an approval of changes when %s since they were shown', async (why, files) => {
  const { sandbox, repository } = useProject({ 'a.ts': 'one\n', 'b.ts': 'one\n' });
  repository.write({ 'a.ts': 'two\n', 'b.ts': 'two\n' });
  const live = await askForReview(sandbox);
  const approve = async (seen) =>
    decide(live, { round: 1, verdict: 'approved', seen }, await snapshotFor(live, 'approved'));
  const seen = seenNow(live);
  repository.write(files);
  await rowsNow(live);
  await expect(approve(seen)).rejects.toThrow(why);
  await approve(seenNow(live));
  expect(live.review.decisions).toHaveLength(1);
});

describe("an editor's unsaved text over a newer file", () => {
  it('stops an approval of changes, and is named', async () => {
    const { sandbox, repository } = useProject({ 'a.ts': 'one\n' });
    repository.write({ 'a.ts': 'two\n' });
    const live = await askForReview(sandbox);
    live.unsavedCode = [sandbox.path('a.ts')];
    live.sources[0].setUnsaved('two // mine\n');
    repository.write({ 'a.ts': 'two\nevil\n' });
    await rowsNow(live);
    expect(buildView(live, false).problems).toEqual([
      expect.stringContaining('a.ts has changed on disk'),
    ]);
    expect(() => decide(live, { round: 1, verdict: 'approved', seen: seenNow(live) })).toThrow(
      'Nothing was approved. a.ts',
    );
  });

  it('is told to the agent once', () => {
    const { sandbox, live, preview, send, revise } = useRounds('One.\n');
    live.documents[0].setUnsaved('One.\nMine.\n');
    sandbox.write('plan.md', 'One.\nTwo.\n');
    expect(send()).toMatch(/apply them[^]*\+Mine/);
    revise('One.\nMine.\nTwo.\n');
    expect(preview()).not.toContain('Mine');
  });
});

describe('what a later version wrote', () => {
  const thread = {
    type: 'thread-added',
    thread: 't9',
    author: { role: 'person' },
    text: '',
    images: [],
  };
  const NEWER = [{ type: 'image-marked' }, { ...thread, kind: 'praise' }];

  it.each([
    ...NEWER.map((event) => [event, false]),
    [{ ...thread, kind: 7 }, true],
    [{ ...thread, kind: 'praise', text: null }, true],
    [{ kind: 'comment' }, true],
  ])('%j is damage: %s', (event, damaged) => {
    expect(parseEntry({ v: 1, at: 1, events: [event] })).toMatchObject({
      damaged,
      isNewer: !damaged,
    });
  });

  it.each(NEWER)('%j is told of, and stops an approval but no request for changes', (event) => {
    const { live, reviewer } = useRounds('Plan.\n');
    const file = entryPath(
      live.store.folderOf(live.review.id, 'events'),
      live.journal.position + 1,
    );
    fs.writeFileSync(file, JSON.stringify({ v: 1, at: 1, events: [event] }));
    live.refresh();
    expect(buildView(live, false).problems).toEqual([
      expect.stringContaining('Update to see all of this review'),
    ]);
    expect(() => reviewer.decide('approved')).toThrow('Update to see all');
    expect(reviewer.decide('changes-requested').live.review.decisions).toHaveLength(1);
  });
});
