import { describe, expect, it } from 'vitest';
import { workplaceOf } from '../../src/app/changes/folders';
import { followRevision, openChanges } from '../../src/app/changes/open-changes';
import { startTracking, stopTracking } from '../../src/app/changes/tracking';
import {
  askForReview,
  giveVerdict,
  HookedSession,
  remark,
  rows,
  rowsNow,
  useProject,
} from '../support/changes';
import { numbered } from '../support/repository';

const FILES = { 'a.ts': numbered('a'), 'b.ts': numbered('b'), 'c.ts': numbered('c') };

describe('which review a request goes on in', () => {
  it('is that of its own session, without what another edited', async () => {
    const { sandbox, store, repository } = useProject(FILES);
    await startTracking(store, sandbox.workspace);
    const [one, two] = ['one', 'two'].map((id) => new HookedSession(sandbox, id));
    await one.write('a.ts', 'one\n');
    await two.write('b.ts', 'two\n');
    await two.fire('SessionEnd');
    repository.write({ 'c.ts': 'shell\n' });
    const first = await askForReview(sandbox, { caller: 'one' });
    const second = await askForReview(sandbox, { caller: 'two' });
    expect([rows(first), rows(second)]).toEqual([['M a.ts', 'M c.ts'], ['M b.ts']]);
    expect(first.listing.notices.join()).toContain('1 file that only another');
    expect((await askForReview(sandbox, { caller: 'one' })).review.id).toBe(first.review.id);
    remark(second, sandbox.path('b.ts'), 'Not yet sent');
    await one.write('a.ts', 'later\n');
    expect((await askForReview(sandbox)).review.id).toBe(second.review.id);
  });

  it('is a new one after an approval of untracked work, or when tracking is stopped', async () => {
    const { sandbox, store } = useProject(FILES);
    const first = await askForReview(sandbox);
    await giveVerdict(first, 'changes-requested');
    expect((await askForReview(sandbox)).review.id).toBe(first.review.id);
    await giveVerdict(first, 'approved');
    const { live: stopped } = await startTracking(store, sandbox.workspace);
    stopTracking(stopped);
    const { review } = await askForReview(sandbox);
    expect([first.review.id, stopped.review.id]).not.toContain(review.id);
    expect(review.changes.scope).toBe('uncommitted');
  });

  it('is one for callers that both found none', async () => {
    const { sandbox, store } = useProject(FILES);
    const open = () => openChanges(store, workplaceOf(store, sandbox.workspace), undefined, {});
    expect((await open()).review.id).toBe((await open()).review.id);
  });

  it('begins the next round when the agent answers by changing something', async () => {
    const { sandbox, repository } = useProject(FILES);
    repository.write({ 'a.ts': 'x\n' });
    const live = await askForReview(sandbox);
    await giveVerdict(live, 'changes-requested');
    const follow = async () => (
      await rowsNow(live),
      await followRevision(live),
      live.review.roundOpen
    );
    expect(await follow()).toBe(false);
    repository.write({ 'b.ts': 'y\n' });
    expect([await follow(), rows(live)]).toEqual([true, ['M b.ts']]);
  });

  it('begins no round by itself once tracking is stopped', async () => {
    const { sandbox, store, repository } = useProject(FILES);
    await startTracking(store, sandbox.workspace);
    repository.write({ 'a.ts': 'x\n' });
    const live = await askForReview(sandbox);
    await giveVerdict(live, 'changes-requested');
    stopTracking(live);
    const { position } = live.journal;
    repository.write({ 'b.ts': 'y\n' });
    await rowsNow(live);
    await followRevision(live);
    expect([live.review.roundOpen, live.journal.position]).toEqual([false, position]);
  });
});
