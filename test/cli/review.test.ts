import fs from 'node:fs';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { Reviewer } from '../support/review';
import { until } from '../support/until';
import { PLAN, useSandbox } from '../support/use-sandbox';

const COMMANDS =
  'review checklist wait feedback list show comment reply hook install uninstall doctor'.split(' ');

it('prunes a review once it is old enough, unless something in it is unsent', async () => {
  const sandbox = useSandbox({ 'done.md': '# Done', 'open.md': '# Open' });
  const done = await sandbox.json(['review', 'done.md', '--no-wait']);
  const open = await sandbox.json(['review', 'open.md', '--no-wait']);
  new Reviewer(sandbox.store, open.id).say('Why?');
  expect((await sandbox.json(['prune'])).removed).toEqual([]);
  expect(await sandbox.run(['prune', '--older-than', 'old'])).toMatchObject({ code: 2 });
  const { stdout } = await sandbox.run(['prune', '--older-than', '0']);
  expect(stdout).toContain(`${done.id}  Done\n${open.id}  Open: kept`);
  expect(sandbox.store.ids()).toEqual([open.id]);
});

describe('usage', () => {
  it('has help for every command', async () => {
    const sandbox = useSandbox();
    const overview = await sandbox.run(['--help']);
    for (const command of COMMANDS) {
      expect(overview.stdout).toContain(`\n  ${command} `);
      expect(await sandbox.run([command, '--help'])).toMatchObject({
        code: 0,
        stdout: expect.stringContaining(`Usage: signoff ${command}`),
      });
    }
    expect(fs.existsSync(sandbox.store.home)).toBe(false);
  });

  it.each([
    [['approve'], 'There is no command "approve"'],
    [['review'], 'needs <file>'],
    [['review', 'plan.md', '--wat'], 'There is no option --wat'],
    [['review', 'plan.md', '--timeout'], '--timeout needs a value'],
    [['review', 'plan.md', '--timeout', 'soon'], 'not "soon"'],
    [['reply', 't1', 'two', 'words'], '"words" is one argument too many'],
    [['comment', 'plan.md', 'x', '--kind', 'praise'], 'There is no kind "praise"'],
    [['comment', '--batch', '-'], '--batch needs --review'],
    [['install', 'emacs'], 'cannot connect to "emacs"'],
  ])('exits with 2 for %j', async (args, message) => {
    expect(await useSandbox().run(args)).toEqual({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });

  it.each([
    ['show', 'nope'],
    ['wait', '../x'],
    ['feedback', 'abc'],
    ['reply', 't9', 'x'],
  ])('exits with 1 for %s %s', async (...args) => {
    expect(await useSandbox().run(args)).toEqual({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining(`"${args[1]}"`),
    });
  });
});

describe('review', () => {
  it('waits, prints the packet and records that it did', async () => {
    const sandbox = useSandbox();
    sandbox.announceWindow();
    const { id, result } = await sandbox.startWaiting(['review', 'plan.md']);
    new Reviewer(sandbox.store, id)
      .say('Keep it', { on: 'rate limit' })
      .decide('changes-requested');
    const { code, stdout } = await result;
    expect(code).toBe(0);
    expect(stdout).toContain(
      '# Review of plan.md, round 1: changes requested\n\n## Change\n**t1** plan.md:7\n> rate limit\n\nKeep it\n',
    );
    expect((await sandbox.run(['feedback', id])).stdout).toBe(stdout);
    expect(await sandbox.json(['show', id])).toMatchObject({
      round: 1,
      verdict: 'changes-requested',
      rounds: [{ delivery: { outcome: 'delivered' } }],
    });
    expect((await sandbox.run(['wait', id, '--timeout', '0'])).code).toBe(3);
  });

  it('goes on with the same review, by any name of the file and under any title', async () => {
    const sandbox = useSandbox({ 'docs/plan.md': PLAN, '.git/HEAD': '' });
    fs.symlinkSync('docs', sandbox.path('link'));
    const { id } = await sandbox.json(['review', 'plan.md', '--no-wait'], { cwd: 'docs' });
    new Reviewer(sandbox.store, id).decide('changes-requested');
    sandbox.write('docs/plan.md', '# Another title\n');
    expect(await sandbox.json(['review', 'link/../link/plan.md', '--no-wait'])).toMatchObject({
      id,
      round: 2,
    });
    expect(await sandbox.json(['list'])).toMatchObject([
      { id, title: 'Another title', paths: ['docs/plan.md'] },
    ]);
  });

  it('holds several files in one review', async () => {
    const sandbox = useSandbox({ 'plan.md': PLAN, 'my notes/日本.txt': 'x\n' });
    const { id } = await sandbox.json(['review', 'plan.md', 'my notes/日本.txt', '--no-wait']);
    expect((await sandbox.json(['show', id])).subjects).toEqual([
      { kind: 'document', path: 'plan.md' },
      { kind: 'document', path: 'my notes/日本.txt' },
    ]);
  });

  it('exits with 3 and keeps the review when there is no window, or no verdict in time', async () => {
    const sandbox = useSandbox();
    expect(await sandbox.run(['review', 'plan.md'])).toEqual({
      code: 3,
      stdout: '',
      stderr: expect.stringContaining('No VS Code window'),
    });
    const [{ id }] = await sandbox.json(['list']);
    sandbox.announceWindow();
    const { code, stdout, stderr } = await sandbox.run([
      'review',
      'plan.md',
      '--timeout',
      '0.2',
      '--json',
    ]);
    expect([code, JSON.parse(stdout)]).toEqual([3, { id, round: 1, verdict: null }]);
    expect(stderr).toContain(`signoff wait ${id}`);
  });

  it.each(['wait', 'review'])(
    'gives `%s` the verdict that a killed waiter missed',
    async (command) => {
      const sandbox = useSandbox();
      const window = sandbox.announceWindow();
      const { id, child, result } = await sandbox.startWaiting(['review', 'plan.md']);
      child.kill('SIGKILL');
      await result;
      expect(sandbox.store.presence.callers()).toEqual([]);
      new Reviewer(sandbox.store, id)
        .say('first')
        .decide('changes-requested')
        .say('second')
        .decide('approved');
      window.dispose();
      const collected = await sandbox.json([command, command === 'wait' ? id : 'plan.md']);
      expect(collected).toMatchObject({
        id,
        round: 2,
        verdict: 'approved',
        packet: expect.stringMatching(/first[^]*second/),
      });
    },
  );

  it('does not pass off an approval of other text as the answer', async () => {
    const sandbox = useSandbox();
    const { id } = await sandbox.json(['review', 'plan.md', '--no-wait']);
    new Reviewer(sandbox.store, id).decide('approved');
    sandbox.write('plan.md', `${PLAN}4. Drop the database\n`);
    expect(await sandbox.run(['review', 'plan.md'])).toMatchObject({ code: 3, stdout: '' });
    expect(await sandbox.run(['wait', id])).toMatchObject({ code: 3, stdout: '' });
  });

  it('exits with 3 when another caller pipes a plan of the same title, and approves only that', async () => {
    const sandbox = useSandbox();
    sandbox.announceWindow();
    const first = await sandbox.startWaiting(['review', '-', '--json'], { input: PLAN });
    const second = sandbox.start(['review', '-'], { input: `${PLAN}4. Drop the database\n` });
    const { code, stdout, stderr } = await first.result;
    expect([code, JSON.parse(stdout).verdict]).toEqual([3, null]);
    expect(stderr).toContain('what you submitted was replaced');
    new Reviewer(sandbox.store, first.id).decide('approved');
    expect(await second.result).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('approved'),
    });
  });

  it("exits with 3 when `wait` names another session's review", async () => {
    const sandbox = useSandbox();
    const as = (session) => ({ env: { CLAUDECODE: '1', CLAUDE_CODE_SESSION_ID: session } });
    const { id } = await sandbox.json(['review', 'plan.md', '--no-wait'], as('a'));
    new Reviewer(sandbox.store, id).decide('approved');
    expect(await sandbox.run(['wait', id], as('b'))).toEqual({
      code: 3,
      stdout: '',
      stderr: expect.stringContaining('belongs to another agent session'),
    });
    expect(await sandbox.json(['wait', id], as('a'))).toMatchObject({ verdict: 'approved' });
  });

  it('does not call a packet delivered when nobody reads the output', async () => {
    const sandbox = useSandbox();
    sandbox.announceWindow();
    const { id, child, result } = await sandbox.startWaiting(['review', 'plan.md']);
    child.stdout.destroy();
    await until('the pipe to close', () => child.stdout.closed);
    new Reviewer(sandbox.store, id).decide('approved');
    expect((await result).code).toBe(1);
    expect(sandbox.store.summary(id).undelivered).toBe(true);
  });

  it('says so when the store cannot be used', async () => {
    const sandbox = useSandbox();
    const { code, stderr } = await sandbox.run(['review', 'plan.md'], {
      env: { SIGNOFF_HOME: sandbox.path('plan.md/store') },
    });
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(/^Cannot use .*plan\.md\/store.*folder[^\n]*\n$/),
    ]);
  });
});

describe('bad files', () => {
  it.each([
    ['missing', undefined, 'bad.md does not exist'],
    ['empty', '', 'bad.md is empty'],
    ['blank', '\ufeff \r\n', 'bad.md is empty'],
    ['binary', Buffer.from([0x89, 0x50, 0, 0, 1, 2, 0]), 'bad.md is a binary file'],
  ])('refuses one that is %s, and stores nothing', async (_name, content, message) => {
    const sandbox = useSandbox({
      'plan.md': PLAN,
      ...(content !== undefined && { 'bad.md': content }),
    });
    const { code, stderr } = await sandbox.run(['review', 'plan.md', 'bad.md', '--no-wait']);
    expect([code, stderr.split('\n')]).toEqual([1, [expect.stringContaining(message), '']]);
    expect(await sandbox.json(['list'])).toEqual([]);
  });

  it('refuses a folder', async () => {
    expect((await useSandbox({ 'docs/a.md': 'a' }).run(['review', 'docs'])).stderr).toContain(
      'docs is a folder',
    );
  });

  const TEXT = '---\nstatus: new\n---\n# Café\n\nDon’t store “tokens”\nin the clear.\n';
  it.each([
    ['utf8', '\n', true],
    ['utf8', '\r\n', false],
    ['utf8', '\r', false],
    ['utf16le', '\r\n', true],
    ['utf16be', '\n', true],
    ['windows-1252', '\r\n', false],
  ])('gives the same lines and quotes for %s with %j', async (encoding, lineEnd, addBOM) => {
    const saved = TEXT.replaceAll('\n', lineEnd);
    const sandbox = useSandbox({ 'plan.md': iconv.encode(saved, encoding, { addBOM }) });
    const quote = '“tokens”\nin';
    const [start, end] = [saved.indexOf('“'), saved.indexOf(' the clear')];
    const { stdout, stderr } = await sandbox.run(['review', 'plan.md', '--no-wait', '--json']);
    const { id } = JSON.parse(stdout);
    const items = [{ quote }, { start, end }].map((place) => ({
      file: 'plan.md',
      text: 'x',
      ...place,
    }));
    await sandbox.run(['comment', '--review', id, '--batch', '-'], {
      input: JSON.stringify(items),
    });

    const { title, threads } = await sandbox.json(['show', id]);
    const anchor = { start, end, startLine: 6, endLine: 7, quote };
    expect([title, threads.map((thread) => thread.anchor)]).toEqual(['Café', [anchor, anchor]]);
    expect((await sandbox.run(['feedback', id])).stdout).toContain(
      'plan.md:6-7\n> “tokens”\n> in\n',
    );
    expect(stderr.includes('read as windows-1252')).toBe(encoding === 'windows-1252');
  });
});

describe('a review that goes on', () => {
  it('does not hand over an approval of text that has changed since, and keeps its notes', async () => {
    const sandbox = useSandbox();
    const { id } = await sandbox.json(['review', 'plan.md', '--no-wait']);
    new Reviewer(sandbox.store, id).say('A note').decide('approved');
    sandbox.write('plan.md', 'Drop the database.\n');
    sandbox.announceWindow();
    expect(await sandbox.run(['wait', id, '--timeout', '0.1'])).toMatchObject({
      code: 3,
      stdout: '',
    });
    expect((await sandbox.run(['feedback', id])).stdout).toMatch(
      /round 2: no verdict yet[^]*A note/,
    );
  });

  it('lets a file go that is no longer named and has nothing open, and takes it back', async () => {
    const sandbox = useSandbox({ 'a.md': 'A\n', 'b.md': 'B\n', 'c.md': 'C\n' });
    const paths = async (...names) => {
      const { id } = await sandbox.json(['review', ...names, '--no-wait']);
      const { subjects, threads } = await sandbox.json(['show', id]);
      return [...subjects.map(({ path }) => path), ...threads.map(({ text }) => text)];
    };
    await paths('a.md', 'b.md', 'c.md');
    await sandbox.run(['comment', 'b.md:1', 'On b']);
    expect(await paths('a.md')).toEqual(['a.md', 'b.md', 'On b']);
    await sandbox.run(['reply', 't1', 'Done', '--resolve']);
    expect(await paths('a.md')).toEqual(['a.md']);
    expect(await paths('a.md', 'b.md')).toEqual(['a.md', 'b.md', 'On b']);
  });

  it('says when a file leaves threads behind in another review, or is gone', async () => {
    const sandbox = useSandbox({ 'a.md': 'A\n', 'b.md': 'B\n' });
    const { review } = await sandbox.json(['comment', 'a.md', 'On a']);
    const other = await sandbox.json(['comment', 'b.md', 'On b']);
    expect((await sandbox.run(['review', 'a.md', 'b.md', '--no-wait'])).stderr).toContain(
      other.review,
    );
    fs.rmSync(sandbox.path('b.md'));
    expect((await sandbox.run(['feedback', review])).stdout).toContain('b.md (its last text');
  });
});
