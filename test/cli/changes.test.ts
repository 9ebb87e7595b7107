import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { listChanges } from '../../src/app/changes/listing';
import { LiveReview } from '../../src/app/live-review';
import { giveVerdict, remark, useIsolation, useProject } from '../support/changes';
import { claudePayload } from '../support/claude-payloads';
import { numbered } from '../support/repository';

const FILES = { 'a.ts': numbered('a'), 'b.ts': numbered('b'), 'c.ts': numbered('c') };
const CHANGES = ['review', '--changes'];
const OPEN = [...CHANGES, '--no-wait'];

async function opened() {
  const project = useProject(FILES);
  const edited = FILES['a.ts'].replace('a line 2', 'save()').replaceAll('\n', '\r\n');
  project.repository.write({ 'a.ts': edited, 'new file.ts': 'new\n' });
  const { id } = await project.sandbox.json(OPEN);
  return { ...project, id, live: LiveReview.load(project.store, id) };
}

it('shows a document that changed after its approval, and what the list leaves out', async () => {
  const { sandbox, store, repository } = useProject({ 'spec.md': 'It SHALL.\n', 'a.ts': 'a\n' });
  const { id } = await sandbox.json(['review', 'spec.md', '--no-wait']);
  await giveVerdict(LiveReview.load(store, id), 'approved');
  repository.write({ 'spec.md': 'It MAY.\n' }).git('rm', '--cached', 'a.ts');
  const mark = 'changed since you approved it in round 1';
  expect((await sandbox.run(['show', id])).stdout).toContain(`spec.md has ${mark}.`);
  await sandbox.json(OPEN);
  expect((await sandbox.run(['show', id])).stdout).toContain(`M spec.md (+1 −1, ${mark})`);
  expect((await sandbox.json(['show', id])).subjects[1].notices).toEqual([
    'No longer tracked by git, but still there and unchanged: a.ts.',
  ]);
});

it('shows files and threads as the contract says', async () => {
  const { sandbox, repository, id, live } = await opened();
  repository.write({ 'b.ts': null }).move('c.ts', 'lib/c.ts');
  await sandbox.run(['comment', 'a.ts:2', 'Why?', '--review', id]);
  await listChanges(live);
  remark(live, sandbox.path('a.ts'), 'Keep', { on: 'a line 2', side: 'old' });
  expect(await sandbox.json(['show', id])).toMatchObject({
    id,
    round: 1,
    verdict: null,
    subjects: [
      {
        kind: 'changes',
        files: [
          { path: 'a.ts', status: 'modified', added: 1, removed: 1 },
          { path: 'b.ts', status: 'deleted' },
          { path: 'lib/c.ts', status: 'renamed', oldPath: 'c.ts' },
          { path: 'new file.ts', status: 'added' },
        ],
      },
    ],
    threads: [
      { file: 'a.ts', text: 'Why?', anchor: { start: 10, end: 16, startLine: 2, quote: 'save()' } },
      { file: 'a.ts', anchor: null, oldLines: { startLine: 2, quote: 'a line 2' } },
    ],
  });
  expect((await sandbox.run(['show', id])).stdout).toContain(
    'Uncommitted:\nM a.ts (+1 −1)\nD b.ts',
  );
});

it('does not call changes that cannot be listed none', async () => {
  const { sandbox, repository, id } = await opened();
  repository.write({ '.git': null });
  const { stdout, stderr } = await sandbox.run(['show', id]);
  expect(stdout).toContain('Uncommitted: cannot be listed');
  expect(stderr).toContain('not in a git repository');
});

it('puts a comment in the open review that lists its file, unless the file has its own', async () => {
  const { sandbox, repository, id, live } = await opened();
  const reviewOf = async (name) => (await sandbox.json(['comment', `${name}:1`, 'Look'])).review;
  expect(await reviewOf('a.ts')).toBe(id);
  const own = await reviewOf('b.ts');
  expect(own).not.toBe(id);
  repository.write({ 'b.ts': 'changed\n' });
  expect(await reviewOf('b.ts')).toBe(own);
  await giveVerdict(live, 'approved');
  expect(await reviewOf('a.ts')).not.toBe(id);
});

it('prints the verdict that it waited for, and next time only what changed since', async () => {
  const { sandbox, repository, id, live } = await opened();
  sandbox.announceWindow();
  const { result } = await sandbox.startWaiting(CHANGES);
  await listChanges(live);
  remark(live, sandbox.path('a.ts'), 'Not here', { on: 'save()' });
  await giveVerdict(live, 'changes-requested', { delivered: false });
  expect(await result).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('a.ts:2\n> save()'),
  });
  repository.write({ 'b.ts': 'x\n' });
  expect(await sandbox.json(OPEN)).toMatchObject({ id, round: 2 });
  expect((await sandbox.json(['show', id])).subjects).toMatchObject([
    { scope: 'round', files: [{ path: 'b.ts' }] },
  ]);
});

describe('an approval that nobody collected', () => {
  const commands = { wait: (id) => ['wait', id], review: () => CHANGES };

  it.each(Object.keys(commands))(
    'goes to `%s` only while the files are as approved',
    async (name) => {
      const { sandbox, repository, id, live } = await opened();
      await giveVerdict(live, 'approved', { delivered: false });
      expect(await sandbox.json(commands[name](id))).toMatchObject({ id, verdict: 'approved' });
      await giveVerdict(live, 'approved', { delivered: false });
      repository.write({ 'b.ts': 'slipped in\n' });
      expect(await sandbox.run(commands[name](id))).toMatchObject({ code: 3, stdout: '' });
    },
  );

  it('does not answer a request for a wider scope', async () => {
    const { sandbox, live } = await opened();
    await giveVerdict(live, 'approved', { delivered: false });
    expect(await sandbox.run([...CHANGES, '--base', 'main'])).toMatchObject({
      code: 3,
      stdout: '',
    });
  });
});

it("lists what hooks that ran all at once reported, for the agent's own command", async () => {
  const { sandbox, repository } = useProject(FILES);
  repository.write({ 'a.ts': 'mine\n', 'mine.ts': 'mine\n' });
  const names = ['a.ts', 'b.ts', 'c.ts', 'd.ts'];
  const fire = (event) =>
    Promise.all(
      names.map((name) => {
        const call = { tool_name: 'Edit', tool_use_id: name, tool_input: { file_path: name } };
        return sandbox.run(['hook', 'claude'], { input: claudePayload(sandbox, event, call) });
      }),
    );
  const results = await fire('PreToolUse');
  for (const name of names) sandbox.write(name, 'agent\n');
  for (const result of [...results, ...(await fire('PostToolUse'))])
    expect(result).toEqual({ code: 0, stdout: '', stderr: '' });
  const env = { CLAUDECODE: '1', CLAUDE_CODE_SESSION_ID: 'session-1' };
  const { id } = await sandbox.json(OPEN, { env });
  const [{ scope, files }] = (await sandbox.json(['show', id])).subjects;
  expect([scope, ...files.map(({ path, removed }) => `${path} -${removed}`)]).toEqual([
    'session',
    'a.ts -1',
    'b.ts -10',
    'c.ts -10',
    'd.ts -0',
  ]);
});

describe('says what is wrong and stores nothing', () => {
  async function expectRefusal(sandbox, args, code, words) {
    const result = await sandbox.run([...OPEN, ...args]);
    expect(result).toMatchObject({ code, stdout: '', stderr: expect.stringContaining(words) });
    expect(result.stderr.trim().split('\n')).toHaveLength(1);
    expect(fs.existsSync(sandbox.store.home)).toBe(false);
  }

  it.each([
    [['--base', 'nowhere'], 1, 'no branch, tag or commit "nowhere"'],
    [['--base', '--output=made'], 1, 'no branch, tag or commit "--output=made"'],
    [['--scope', 'all'], 2, 'There is no scope "all"'],
    [['--scope', 'round', '--base', 'main'], 2, '--base goes only with'],
    [['a.ts'], 2, 'takes no files'],
  ])('for %j', (args, code, words) => expectRefusal(useProject(FILES).sandbox, args, code, words));

  it('outside a repository', () => expectRefusal(useIsolation(), [], 1, 'not in a git repository'));

  it('without git', () => {
    const { sandbox } = useProject(FILES);
    fs.rmSync(`${sandbox.bin}/git`);
    return expectRefusal(sandbox, [], 1, 'git is not installed');
  });
});
