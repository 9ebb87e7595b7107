import fs from 'node:fs';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { markChecks, QA } from '../support/checklists';
import { Reviewer } from '../support/review';
import { useSandbox } from '../support/use-sandbox';

const FILE = { 'qa.json': JSON.stringify(QA, null, 2), 'src/mail.ts': 'mail\n' };
const OPEN = ['checklist', 'qa.json', '--no-wait'];

function decide(sandbox, id, marks, verdict = 'changes-requested') {
  const reviewer = new Reviewer(sandbox.store, id);
  markChecks(reviewer.live, marks);
  reviewer.decide(verdict);
}

it('waits outside git, and prints the results for a program', async () => {
  const sandbox = useSandbox(FILE);
  sandbox.announceWindow();
  const { id, result } = await sandbox.startWaiting(['checklist', 'qa.json', '--json']);
  decide(sandbox, id, { once: { choice: 'failed', note: 'Twice' }, mail: 'passed' });
  const { code, stdout } = await result;
  const { checklist, ...rest } = JSON.parse(stdout);
  expect([code, rest]).toEqual([
    0,
    {
      id,
      round: 1,
      verdict: 'changes-requested',
      packet: expect.stringContaining('`signoff checklist qa.json`'),
    },
  ]);
  expect(checklist.counts).toEqual({ total: 4, passed: 1, failed: 1, skipped: 0, open: 2 });
  expect(checklist.items[0]).toMatchObject({ id: 'once', result: 'failed', note: 'Twice' });
  expect(await sandbox.json(OPEN)).toEqual({ id, round: 2, verdict: null });
});

it('is known to list, show, feedback and wait', async () => {
  const sandbox = useSandbox(FILE);
  const { id } = await sandbox.json(OPEN);
  decide(sandbox, id, { once: 'failed' });
  const [list, shown, text, feedback] = await Promise.all([
    sandbox.run(['list']),
    sandbox.json(['show', id]),
    sandbox.run(['show', id]),
    sandbox.run(['feedback', id]),
  ]);
  expect(list.stdout).toContain(
    'Password reset: round 1, changes requested, checklist 1/4, 1 failed',
  );
  expect(shown.subjects).toMatchObject([
    { kind: 'checklist', path: 'qa.json', counts: { failed: 1 } },
  ]);
  expect(text.stdout).toContain('failed  A reset link works only once');
  expect(feedback.stdout).toContain('round 1: changes requested');
  expect((await sandbox.run(['wait', id])).stdout).toBe(feedback.stdout);
});

it('hands over a standing verdict, but no approval of files that have changed since', async () => {
  const sandbox = useSandbox(FILE);
  const { id } = await sandbox.json(OPEN);
  decide(sandbox, id, { mail: 'passed' }, 'approved');
  expect((await sandbox.run(['checklist', 'qa.json'])).stdout).toContain('round 1: approved');
  await sandbox.json(OPEN);
  decide(sandbox, id, { form: 'passed' }, 'approved');
  sandbox.write('src/mail.ts', 'changed\n');
  expect(await sandbox.run(['wait', id])).toMatchObject({ code: 3, stdout: '' });
  expect(await sandbox.run(['checklist', 'qa.json'])).toMatchObject({ code: 3, stdout: '' });
});

it('gives up after --timeout, and keeps the review', async () => {
  const sandbox = useSandbox(FILE);
  sandbox.announceWindow();
  const { code, stderr } = await sandbox.run(['checklist', 'qa.json', '--timeout', '0.1']);
  expect([code, stderr]).toEqual([3, expect.stringContaining('The review is kept')]);
});

it('reads UTF-16, a byte-order mark and CRLF, and knows stdin by its title', async () => {
  const text = JSON.stringify({ title: 'Prüfung 検証', items: ['Größe'] }, null, 2).replaceAll(
    '\n',
    '\r\n',
  );
  const sandbox = useSandbox({ 'qa.json': iconv.encode(text, 'utf16-be', { addBOM: true }) });
  const send = (input) => sandbox.json(['checklist', '-', '--no-wait'], { input });
  const first = await send(iconv.encode(text, 'utf16-le', { addBOM: true }));
  expect((await send(`\ufeff${text}`)).id).toBe(first.id);
  const others = [await send(JSON.stringify(QA)), await sandbox.json(OPEN)];
  expect(new Set([first, ...others].map(({ id }) => id)).size).toBe(3);
  for (const { id } of [first, others[1]]) {
    const { title, subjects } = await sandbox.json(['show', id]);
    expect([title, subjects[0].items[0].check]).toEqual(['Prüfung 検証', 'Größe']);
  }
});

it("makes one from a plan, in the plan's review", async () => {
  const sandbox = useSandbox({ 'plan.md': '# Login\n\n## Verification\n\n- Signing in works\n' });
  const { id } = await sandbox.json(['review', 'plan.md', '--no-wait']);
  expect((await sandbox.json(['checklist', 'plan.md', '--no-wait'])).id).toBe(id);
  expect((await sandbox.json(['show', id])).subjects).toMatchObject([
    { kind: 'document' },
    { kind: 'checklist', items: [{ check: 'Signing in works', result: null }] },
  ]);
});

it.each([
  [
    ['-'],
    '{"items": ["A", "B", {}]}',
    1,
    /Fix 2 problems.*\n {2}title is missing\.\n {2}items\[2\]\.check is missing\.\n$/,
  ],
  [['-'], '', 1, /The input is empty/],
  [['-'], '# QA\n\n- [ ] Signing in works', 1, /looks like a Markdown task list/],
  [['gone.json'], '', 1, /gone\.json does not exist/],
  [['plan.md'], '', 1, /plan\.md has no task list and no verification section/],
  [[], '', 2, /needs <file or ->/],
])('refuses %j with %j, and stores nothing', async (args, input, code, message) => {
  const sandbox = useSandbox();
  expect(await sandbox.run(['checklist', ...args], { input })).toEqual({
    code,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
  expect(fs.existsSync(sandbox.store.home)).toBe(false);
});

it('warns of a field that it leaves out', async () => {
  const input = '{"title": "T", "items": [{"check": "A", "critcal": true}]}';
  expect(await useSandbox().run(['checklist', '-', '--no-wait'], { input })).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('no such field: items[0].critcal.'),
  });
});

it('installs, diagnoses and removes a skill whose example is a checklist', async () => {
  const sandbox = useSandbox();
  const skill = '../home/.claude/skills/signoff-checklist/SKILL.md';
  await sandbox.run(['install', 'claude']);
  const input = /```json\n([^]*?)```/.exec(sandbox.read(skill))[1];
  expect(await sandbox.json(['checklist', '-', '--no-wait'], { input })).toMatchObject({
    round: 1,
  });
  sandbox.write(skill, `${sandbox.read(skill)}More.`);
  expect((await sandbox.run(['doctor'])).stdout).toMatch(/signoff-checklist.SKILL\.md is outdated/);
  await sandbox.run(['uninstall', 'claude']);
  expect(fs.existsSync(sandbox.path(skill))).toBe(false);
});
