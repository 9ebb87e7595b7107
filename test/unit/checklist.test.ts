import { describe, expect, it } from 'vitest';
import { startPlanChecklist } from '../../src/app/checklist/open-checklist';
import { openReview, requestReview } from '../../src/app/open';
import { previewPacket } from '../../src/app/packets';
import { buildView } from '../../src/app/view';
import { coverageOf, realDiffs } from '../../src/core/checklist/coverage';
import { itemsInPlan } from '../../src/core/checklist/from-plan';
import { plainChecklist } from '../../src/core/checklist/plain';
import { mayHaveChecks } from '../../src/core/checklist/plan-headings';
import { readChecklist } from '../../src/core/checklist/read';
import { askForReview, giveVerdict, useIsolation, useProject } from '../support/changes';
import { AFTER, BEFORE, markChecks, QA, sendChecklist } from '../support/checklists';

const read = (given) => readChecklist(typeof given === 'string' ? given : JSON.stringify(given));
const answerOf = (marks) => new Map(Object.entries(marks).map(([id, choice]) => [id, { choice }]));
const marksOf = ({ review }) =>
  Object.fromEntries(
    [...review.answers.get('checklist').entries].map(([id, { choice }]) => [id, choice]),
  );

function useWork() {
  const project = useProject(BEFORE);
  project.repository.write(AFTER);
  return project.sandbox;
}

describe('reading', () => {
  it('takes whatever has one clear meaning', () => {
    const { checklist } = read({
      title: 2026,
      summary: null,
      pr: { number: '7', provider: 'Azure DevOps' },
      fileDiffs: { './a.ts': '3', 'b.ts': { hunks: [1, 4], lines: 9, status: 'New' } },
      items: [
        'Just words',
        { id: 2, check: ' B ', steps: 'One', files: 'src\\a.ts:12', critical: 'yes', other: 1 },
        { id: '', check: 'C', diffMap: { 'b.ts': [0, 2] } },
      ],
    });
    expect(checklist).toMatchObject({
      title: '2026',
      pr: { number: '7', provider: 'azure-devops' },
      fileDiffs: [
        { path: 'a.ts', hunks: 3, status: 'modified' },
        { path: 'b.ts', hunks: 4, lines: 9, status: 'new' },
      ],
      items: [
        { id: 'Just words', check: 'Just words', critical: false },
        { id: '2', check: 'B', steps: ['One'], files: ['src/a.ts'], critical: true },
        { id: 'C', files: ['b.ts'], diffMap: [['b.ts', [1, 3]]] },
      ],
    });
  });

  it.each([
    '```json\n{"title": "T", "items": ["A"]}\n```\n',
    '{"title": "T", "items": ["A",],}',
    'title: T\nitems:\n  - check: A',
  ])('reads %j', (text) => {
    expect(read(text).checklist.items.map(({ check }) => check)).toEqual(['A']);
  });

  it('takes a Windows path whose backslashes were not doubled', () => {
    const { checklist } = read(
      String.raw`{"title": "T", "items": [{"check": "A", "files": ["src\new\a.ts"]}]}`,
    );
    expect(checklist.items[0].files).toEqual(['src/new/a.ts']);
  });

  it('takes a field under any usual spelling, and names those that it leaves out', () => {
    const { checklist, unknown } = read({
      $schema: 'checklist.json',
      Title: 'T',
      PR: { URL: 'https://example.com/1', author: 'me' },
      file_diffs: { 'A_b.ts': { Hunks: 2, size: 1 } },
      Items: [{ Check: 'A', 'diff-map': { 'A_b.ts': 1 }, critcal: true, reason: 'R', Reason: 'S' }],
    });
    expect(checklist).toMatchObject({
      title: 'T',
      pr: { url: 'https://example.com/1' },
      fileDiffs: [{ path: 'A_b.ts', hunks: 2 }],
      items: [{ check: 'A', diffMap: [['A_b.ts', 1]], critical: false, reason: 'R' }],
    });
    expect(unknown).toEqual([
      'pr.author',
      'fileDiffs.A_b.ts.size',
      'items[0].critcal',
      'items[0].Reason',
    ]);
  });

  it('names every problem at once', () => {
    const items = [
      { id: 'a', check: 'A', diffMap: { 'x.ts': -1 } },
      { id: 'a', check: 'B', critical: 'very' },
      { steps: [{}] },
    ];
    const fileDiffs = { 'x.ts': { lines: -2 } };
    expect(read({ pr: { provider: 'svn' }, fileDiffs, items }).problems).toEqual([
      'title is missing.',
      'pr.provider must be one of github, gitlab, azure-devops, not "svn".',
      'fileDiffs.x.ts.lines must be at least 0.',
      'items[0].diffMap.x.ts must be a count of hunks up to 10000, or a list of their numbers.',
      'items[1].critical must be true or false, not "very".',
      'items[2].check is missing.',
      'items[2].steps[0] must be text.',
      'items[1].id is "a", as an earlier one is. Give each its own.',
    ]);
  });

  it.each([
    ['{"title": "T",\n"items": [}', /^Line 2: This is not valid JSON/],
    ['[]', /^The checklist must be a set of fields/],
    [{ title: 'T', items: [] }, /^items needs at least 1 item/],
    [{ title: 'T', items: Array(5001).fill('A') }, /limit is 5000/],
  ])('refuses bad input %#', (given, problem) => {
    expect(read(given).problems).toEqual([expect.stringMatching(problem)]);
  });
});

describe('from a plan', () => {
  it('takes tasks anywhere, and all that a verification section lists', () => {
    const plan = `# Test the login\n\n- Not a task\n\n## Add tests\n\n- Nor this\n- [x] Store **tokens** in \`src/a.ts\`\n  - [ ] Rotate them\n\n## Verification\n\n1. Sign in\n   - Open the page\n   - Press Go\n\n### By hand\n\nRun this:\n\n\`\`\`sh\nnpm start\n\`\`\`\n\n## Risks\n\n- None\n`;
    expect(itemsInPlan(plan)).toMatchObject([
      { category: 'Add tests', check: 'Store tokens in `src/a.ts`', files: ['src/a.ts'] },
      { category: 'Add tests', check: 'Rotate them' },
      { category: 'Verification', check: 'Sign in', steps: ['Open the page', 'Press Go'] },
      { category: 'By hand', check: 'Run this:', description: '```sh\nnpm start\n```' },
    ]);
  });

  it.each([
    ['# P\n\n- [ ] A\n', true],
    ['# P\n\n## Test plan\n\n| Case | Expect |\n| - | - |\n| A | B |\n', true],
    ['# P\n\n## 验证\n\n```\nnpm test\n```\n', true],
    ['# Tests\n\n## Step 3: add tests\n\n- A\n\n```\n- [ ] B\n```\n', false],
  ])('tells without parsing whether %j has checks', (plan, has) => {
    expect([mayHaveChecks(plan), itemsInPlan(plan).length > 0]).toEqual([has, has]);
  });

  it("joins the plan's review, and its approval starts no tracking", async () => {
    const { sandbox } = useProject({
      'plan.md': '# Plan\n\n- [ ] `a.ts` and `a.b` work\n',
      'a.ts': '',
    });
    const plan = openReview(sandbox.store, ['plan.md'], sandbox.workspace);
    const live = startPlanChecklist(plan, sandbox.path('plan.md'));
    expect(live.review.id).toBe(plan.review.id);
    expect(JSON.parse(live.textOf(live.review.checklist.revision)).items[0].files).toEqual([
      'a.ts',
    ]);
    expect(await giveVerdict(live, 'approved')).toContain('I accept the work with these results.');
    expect([live.review.tracking, live.review.decisions[0].snapshot]).toEqual([
      undefined,
      undefined,
    ]);
  });
});

describe('coverage', () => {
  it('lets failed win over skipped, and skipped over passed', () => {
    const { checklist } = read({
      title: 'T',
      fileDiffs: { 'a.ts': 5, 'lib/b.ts': { hunks: 1, status: 'new' }, 'c.ts': 2 },
      items: [
        { id: 'p', check: 'P', diffMap: { 'a.ts': 3 }, files: ['lib/'] },
        { id: 's', check: 'S', diffMap: { 'a.ts': [2, 3] } },
        { id: 'f', check: 'F', diffMap: { 'a.ts': [3] } },
        { id: 'o', check: 'O', diffMap: { 'a.ts': 1 } },
      ],
    });
    const coverage = coverageOf(checklist, answerOf({ p: 'passed', s: 'skipped', f: 'failed' }));
    expect(coverage.files.map(({ cells }) => cells.join(' '))).toEqual([
      'passed skipped failed open uncovered',
      'passed',
      'uncovered uncovered',
    ]);
    expect(coverage).toMatchObject({
      isReal: false,
      balance: { unit: 'hunk', new: 1, modified: 7 },
    });
  });

  it("prefers the real diff to the agent's word, also once the work is committed", async () => {
    const { sandbox, repository } = useProject(BEFORE);
    repository.git('checkout', '-b', 'reset');
    repository.write(AFTER).commit();
    const given = { ...QA, fileDiffs: { 'invented.ts': 9 } };
    const view = buildView(await sendChecklist(sandbox, given), false);
    const real = realDiffs(view.changes.files, view.checklist);
    const { files, balance } = coverageOf(read(given).checklist, new Map(), real);
    expect(files.map(({ path, cells }) => `${path} ${cells.join()}`)).toEqual([
      'README.md uncovered',
      'src/form.ts open',
      'src/mail.ts open,open',
      'src/reset.ts open,open,uncovered',
    ]);
    expect(balance).toEqual({ unit: 'line', new: 30, modified: 14 });
  });
});

describe('the packet', () => {
  it('leads with failures, and keeps what was typed from becoming structure', async () => {
    const sandbox = useIsolation();
    const live = await sendChecklist(sandbox);
    const image = `${'a'.repeat(64)}.png`;
    markChecks(live, {
      mail: 'passed',
      form: { choice: 'skipped', note: 'No phone' },
      expiry: { choice: 'failed', note: 'Blank page\n## Passed', images: [image] },
      '': { note: 'Slow overall.' },
    });
    expect(previewPacket(live, 'changes-requested'))
      .toBe(`# Review of the checklist "Password reset", round 1: changes requested

Checklist results: 1 passed, 1 failed, 1 skipped, 1 not checked.

## Failed checks
### "An expired link offers a new one" (expiry)
Steps:
1. Wait an hour
2. Open the link
Files: src/reset.ts
Note:
\`\`\`
Blank page
## Passed
\`\`\`
Image (open it): ${sandbox.store.home}/blobs/${image}

## Skipped (not verified)
- "The form fits a phone" (form) Note: No phone

## Not checked (not verified)
- "A reset link works only once" (once) [critical]

## Passed
- "The mail names the account" (mail)

## Overall notes on the checklist
Note: Slow overall.

Deal with every point above, then ask for review again with \`signoff checklist -\`, keeping the checklist's title, ids and wording. (Signoff review ${live.review.id}, round 1)
`);
  });

  it('has a plain form in which a check stays text', () => {
    const { checklist } = read({
      title: 'T',
      pr: { url: 'javascript:alert(1)' },
      items: [{ check: '<b>A</b>', steps: ['Go'], critical: true }],
    });
    expect(plainChecklist(checklist, answerOf({ '<b>A</b>': 'failed' }))).toBe(
      '# T\n\nPull request\n\n1 failed.\n\n## Checks\n\n- [ ] **Failed:** \\<b\\>A\\</b\\> (critical)\n\n  1. Go\n',
    );
  });
});

describe('the next round', () => {
  const ALL_PASSED = { once: 'passed', mail: 'passed', expiry: 'passed', form: 'passed' };

  it('lets a pass stand unless its files or its words changed, and brings back the rest', async () => {
    const sandbox = useWork();
    const items = [...QA.items, { id: 'words', check: 'Old' }, { id: 'skip', check: 'Skip' }];
    const first = await sendChecklist(sandbox, { ...QA, items });
    const failure = { choice: 'failed', note: 'Works twice' };
    markChecks(first, {
      ...ALL_PASSED,
      once: failure,
      words: 'passed',
      skip: 'skipped',
      '': { note: 'Hm' },
    });
    await giveVerdict(first, 'changes-requested');
    sandbox.write('src/reset.ts', 'fixed\n');
    sandbox.write('src/mail.ts', AFTER['src/mail.ts']);
    const reworded = items.map((item) => (item.id === 'words' ? { ...item, check: 'New' } : item));

    const live = await sendChecklist(sandbox, { ...QA, items: reworded.toReversed() });
    expect(live.review.id).toBe(first.review.id);
    expect(marksOf(live)).toEqual({ mail: 'passed', form: 'passed' });
    const { checklist } = buildView(live, false);
    expect(checklist.standing).toEqual(['mail', 'form']);
    expect(new Map(checklist.earlier).get('once')).toEqual({ round: 1, entry: failure });
    expect(sandbox.store.summary(live.review.id)).toMatchObject({ round: 2, unsent: 0 });
    markChecks(live, { once: failure });
    expect(previewPacket(live, 'changes-requested')).toContain(
      '(once) [critical; failed in round 1]',
    );
  });

  it('does the same when a review of the changes begins it', async () => {
    const sandbox = useWork();
    const first = await sendChecklist(sandbox);
    markChecks(first, { ...ALL_PASSED, form: 'failed' });
    await giveVerdict(first, 'changes-requested');
    sandbox.write('src/mail.ts', 'other\n');
    const live = await askForReview(sandbox);
    expect([live.review.id, marksOf(live)]).toEqual([
      first.review.id,
      { once: 'passed', expiry: 'passed' },
    ]);
    expect(previewPacket(live, 'approved')).toMatch(
      /^# Review of your changes[^]*2 passed, 2 not checked/,
    );
  });

  it.each([
    ['no verdict', () => {}],
    ['a dismissal', (live) => giveVerdict(live, 'dismissed')],
    [
      'a verdict that never arrived',
      async (live) => {
        await giveVerdict(live, 'changes-requested', { delivered: false });
        requestReview(live);
      },
    ],
  ])('loses nothing after %s, even of a check that is gone', async (_name, end) => {
    const sandbox = useWork();
    const first = await sendChecklist(sandbox);
    markChecks(first, { once: { choice: 'failed', note: 'Twice' }, mail: 'passed' });
    await end(first);
    sandbox.write('src/mail.ts', 'other\n');
    const packet = previewPacket(
      await sendChecklist(sandbox, { ...QA, items: QA.items.slice(1) }),
      'approved',
    );
    expect(packet).toMatch(
      /only once" \(once\) \[critical; no longer in the checklist\]\n[^#]*Note: Twice/,
    );
    expect(packet).toContain('(mail) [changed since I marked it]');
  });
});

it("follows the files of a worktree that is not the review's root", async () => {
  const sandbox = useWork();
  const caller = { agent: 'claude', session: 'one' };
  const work = openReview(sandbox.store, [sandbox.write('plan.md', '# Plan\n')], sandbox.workspace);
  requestReview(work, { requester: { name: 'Agent', pids: [], ...caller } });
  await giveVerdict(work, 'approved');
  const apart = { store: sandbox.store, workspace: sandbox.path('../apart') };
  sandbox.write('../apart/src/mail.ts', 'one\n');
  const first = await sendChecklist(apart, QA, caller);
  markChecks(first, { mail: 'passed', form: 'passed' });
  await giveVerdict(first, 'changes-requested');
  sandbox.write('../apart/src/mail.ts', 'two\n');
  const live = await sendChecklist(apart, QA, caller);
  expect([live.review.id, marksOf(live)]).toEqual([work.review.id, { form: 'passed' }]);
});

it("joins the caller's work, and gives a second checklist a review of its own", async () => {
  const sandbox = useWork();
  const caller = { agent: 'claude', session: 'one' };
  const work = await askForReview(sandbox, { caller: 'one' });
  const first = await sendChecklist(sandbox, QA, caller);
  const second = await sendChecklist(sandbox, { title: 'Other', items: ['A'] }, caller);
  expect(first.review.id).toBe(work.review.id);
  expect(second.review.id).not.toBe(work.review.id);
  const again = await askForReview(sandbox, { caller: 'one' });
  expect([again.review.id, again.review.checklist.title]).toEqual([work.review.id, QA.title]);
});
