import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { readChange } from '../../src/app/changes/files';
import { revertChange } from '../../src/app/changes/revert';
import { decide } from '../../src/app/decide';
import { collectableDecisions, openReview, requestReview } from '../../src/app/open';
import { reviewJson } from '../../src/app/review-json';
import { buildView } from '../../src/app/view';
import {
  askForReview,
  giveVerdict,
  HookedSession,
  remark,
  rows,
  rowsNow,
  useProject,
} from '../support/changes';

const caller = 'session-1';
const SPEC = '# Spec\n\nThe export SHALL be signed.\n';
const WEAKER = SPEC.replace('SHALL', 'MAY');
const TASKS = '# Tasks\n\n- [ ] Modify `a.ts`\n';
const MARK = 'changed since you approved it in round 1';

async function approved(spec = SPEC) {
  const { sandbox, store, repository } = useProject({ 'a.ts': 'a\n' });
  repository.write({ 'tasks.md': TASKS, 'spec.md': spec });
  await new HookedSession(sandbox).fire('SessionStart');
  const plan = openReview(store, ['tasks.md', 'spec.md'], sandbox.workspace);
  requestReview(plan, { requester: { name: 'Agent', pids: [], agent: 'claude', session: caller } });
  await giveVerdict(plan, 'approved');
  return { sandbox, repository, spec: sandbox.path('spec.md') };
}

const notices = (live) => buildView(live, false).documents.map(({ notice }) => notice);

describe('a document that changes after its approval', () => {
  it('is listed against the approved text in every scope', async () => {
    const { sandbox, repository, spec } = await approved();
    repository.write({ 'spec.md': WEAKER, 'a.ts': 'b\n' }).commit();
    await giveVerdict(await askForReview(sandbox, { caller }), 'changes-requested');
    for (const scope of ['session', 'round', 'uncommitted', 'branch']) {
      const live = await askForReview(sandbox, { caller, scope });
      expect(rows(live)).toEqual(scope === 'session' ? ['M spec.md', 'M a.ts'] : ['M spec.md']);
      expect(readChange(live, spec)).toMatchObject({
        before: { text: SPEC },
        after: { text: WEAKER },
      });
    }
  });

  it('is marked on the document and in the JSON, until the changes are approved', async () => {
    const { sandbox, repository } = await approved();
    repository.write({ 'spec.md': WEAKER });
    const live = await askForReview(sandbox, { caller });
    expect(notices(live)).toEqual([undefined, `spec.md has ${MARK}.`]);
    expect(reviewJson(live).subjects).toMatchObject([
      { path: 'tasks.md', changedSinceApproval: undefined },
      { path: 'spec.md', changedSinceApproval: 1 },
      { files: [{ path: 'spec.md', added: 1, removed: 1, note: MARK, planned: undefined }] },
    ]);
    await giveVerdict(live, 'approved');
    expect([await rowsNow(live), notices(live)]).toEqual([[], [undefined, undefined]]);
  });

  it('is not approved with a list that was made before it changed', async () => {
    const { sandbox, repository } = await approved();
    const live = await askForReview(sandbox, { caller });
    const approve = () => {
      const revisions = buildView(live, false).changes.files.map(({ version }) => version);
      decide(live, { round: 2, verdict: 'approved', seen: { revisions } });
    };
    for (const text of [WEAKER, `${WEAKER}Or not.\n`]) {
      repository.write({ 'spec.md': text });
      expect(approve).toThrow('spec.md has changed since you saw it');
      await rowsNow(live);
    }
    approve();
    expect(live.review.decisions.at(-1)).toMatchObject({ round: 2, verdict: 'approved' });
  });

  it('is not changed by a status, labels or ticks', async () => {
    const { sandbox, repository } = await approved();
    repository.write({
      'spec.md': `---\nstatus: active\nlabels: [export]\n---\n${SPEC}`,
      'tasks.md': TASKS.replace('[ ]', '[x]'),
    });
    const live = await askForReview(sandbox, { caller });
    expect([rows(live), notices(live)]).toEqual([[], [undefined, undefined]]);
  });

  it('is not covered by an approval of changes that is yet to be collected', async () => {
    const { sandbox, repository } = await approved();
    const live = await askForReview(sandbox, { caller });
    await giveVerdict(live, 'approved', { delivered: false });
    await rowsNow(live);
    expect(collectableDecisions(live)).toHaveLength(1);
    // A file's time can be a tick behind the clock.
    await sleep(15);
    repository.write({ 'spec.md': WEAKER });
    expect([await rowsNow(live), collectableDecisions(live)]).toEqual([['M spec.md'], []]);
  });

  it.each([
    ['deleted', { 'spec.md': null }, 'D spec.md'],
    ['moved', { 'spec.md': null, 'done/spec.md': SPEC }, 'R spec.md → done/spec.md'],
  ])('is listed once when it is %s', async (_, files, row) => {
    const { sandbox, repository } = await approved();
    repository.write(files);
    const live = await askForReview(sandbox, { caller });
    expect([rows(live), [...live.listing.plan.unplanned]]).toEqual([[row], []]);
    expect(rows(await askForReview(sandbox, { caller, scope: 'uncommitted' }))).toContain(
      'D spec.md',
    );
  });

  it.each([3, undefined])(
    'is reverted in its own encoding and line ends (line %s)',
    async (line) => {
      const marked = (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`;
      const { sandbox, repository, spec } = await approved(marked(SPEC));
      repository.write({ 'spec.md': marked(WEAKER) });
      const live = await askForReview(sandbox, { caller });
      await revertChange(live, { file: spec, line });
      expect([sandbox.read('spec.md'), await rowsNow(live)]).toEqual([marked(SPEC), []]);
    },
  );

  it('takes a comment on the old side as one on the document', async () => {
    const { sandbox, repository, spec } = await approved();
    repository.write({ 'spec.md': `Draft.\n\n${WEAKER}` });
    const live = await askForReview(sandbox, { caller });
    remark(live, spec, 'Put this back', { on: 'The export SHALL be signed.', side: 'old' });
    expect(buildView(live, false).threads).toMatchObject([{ place: { startLine: 5 } }]);
  });
});

describe('an approval of an empty list', () => {
  it('tells the agent that nothing was seen', async () => {
    const { sandbox } = useProject({ 'a.ts': 'a\n' });
    const packet = await giveVerdict(await askForReview(sandbox), 'approved');
    expect(packet).toContain('The list of changes ("Uncommitted") was empty');
    expect(packet).not.toContain('I accept these changes');
  });

  it('tells it of a list that could not be made', async () => {
    const { sandbox, repository } = useProject({ 'a.ts': 'a\n' });
    const live = await askForReview(sandbox);
    repository.write({ 'a.ts': 'b\n', '.git/index': 'damaged' });
    expect(await giveVerdict(live, 'approved')).toContain('could not be made');
  });

  it('is not what an approval of some changes says', async () => {
    const { sandbox, repository } = useProject({ 'a.ts': 'a\n' });
    repository.write({ 'a.ts': 'b\n' });
    expect(await giveVerdict(await askForReview(sandbox), 'approved')).toContain(
      '\n\nI accept these changes as they are.',
    );
  });
});
