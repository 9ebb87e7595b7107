import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { askWhy } from '../../src/app/changes/against-plan';
import { readChange } from '../../src/app/changes/files';
import { turnToChanges } from '../../src/app/changes/open-changes';
import { startTracking } from '../../src/app/changes/tracking';
import { changesView } from '../../src/app/changes/view';
import { LiveReview } from '../../src/app/live-review';
import { openReview, requestReview } from '../../src/app/open';
import {
  askForReview,
  giveVerdict,
  HookedSession,
  rows,
  rowsNow,
  useIsolation,
  useProject,
} from '../support/changes';
import { numbered, Repository } from '../support/repository';
import { Reviewer } from '../support/review';

const FILES = { 'a.ts': numbered('a'), 'b.ts': numbered('b'), 'c.ts': numbered('c') };
const caller = 'session-1';
const oldText = (live, name) => readChange(live, path.join(live.review.root, name)).before?.text;
const notes = ({ listing }) => [...listing.files.values()].map(({ note }) => note);
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');

describe('from hooks', () => {
  it.each([true, false])("lists the agent's edits alone (hook before: %s)", async (hookBefore) => {
    const { sandbox, repository } = useProject({ ...FILES, '.gitignore': '.env\n' });
    repository.write({ 'a.ts': 'mine\n', 'b.ts': 'mine too\n', '.env': 'A=1\n' });
    const agent = new HookedSession(sandbox);
    for (const [name, text] of [
      ['a.ts', 'first\n'],
      ['a.ts', 'second\n'],
      ['c.ts', 'for a moment\n'],
      ['c.ts', FILES['c.ts']],
      ['.env', 'A=2\n'],
      ['new.ts', 'new\n'],
      ['../outside.txt', 'out\n'],
      ['../home/.claude/plans/plan.md', '# Plan\n'],
    ])
      await agent.write(name, text, { hookBefore });

    const live = await askForReview(sandbox, { caller });
    expect(rows(live)).toEqual([
      'M .env',
      'M a.ts',
      'A new.ts',
      `A ${sandbox.path('../outside.txt')}`,
    ]);
    expect(oldText(live, 'a.ts')).toBe('mine\n');
    expect(live.listing.notices.join()).toContain('shell commands');
  });

  it("keeps a file's encoding and line ends where the agent reports only its text", async () => {
    const latin = Buffer.from('caf\xe9\n', 'latin1');
    const { sandbox } = useProject({ crlf: 'a\r\nb\r\n', latin, wide: utf16('a b\r\nb\r\n') });
    const agent = new HookedSession(sandbox);
    const written = { crlf: 'a\r\nc\r\n', latin: 'tea\n', wide: utf16('a b\r\nc\r\n') };
    for (const [name, content] of Object.entries(written))
      await agent.write(name, content, { hookBefore: false });
    const live = await askForReview(sandbox, { caller });
    expect([...live.listing.files.values()].map(({ before }) => before.bytes)).toEqual([
      Buffer.from('a\r\nb\r\n'),
      undefined,
      utf16('a b\r\nb\r\n'),
    ]);
    expect(notes(live)).toEqual([undefined, 'its earlier text is not known', undefined]);
  });

  it('takes a refused edit for none', async () => {
    const { sandbox, repository } = useProject(FILES);
    const agent = new HookedSession(sandbox);
    const tool_input = { file_path: sandbox.path('a.ts') };
    await agent.fire('PreToolUse', { tool_name: 'Edit', tool_use_id: 'refused', tool_input });
    repository.write({ 'a.ts': 'by hand\n' });
    await agent.write('b.ts', 'agent\n');
    expect(rows(await askForReview(sandbox, { caller }))).toEqual(['M b.ts']);
  });
});

describe('from a transcript', () => {
  /** Appends records in the shapes that Claude Code 2.1 writes. */
  function transcriptOf(sandbox, cwd = sandbox.workspace) {
    const project = sandbox.path(`../home/.claude/projects/${cwd.replace(/[^a-z\d]/gi, '-')}`);
    let count = 0;
    const append = (name, block, fields) => {
      const timestamp = new Date(Date.now() - 60_000 + count).toISOString();
      const record = { cwd, timestamp, message: { content: [block] }, ...fields };
      fs.mkdirSync(path.dirname(path.join(project, name)), { recursive: true });
      fs.appendFileSync(path.join(project, name), `${JSON.stringify(record)}\n`);
    };
    const result = () => ({ type: 'tool_result', tool_use_id: `toolu_${count++}` });
    return {
      record: (fields) => append(`${caller}.jsonl`, {}, fields),
      edit: (name, fields) =>
        append(`${caller}.jsonl`, result(), {
          toolUseResult: { filePath: sandbox.path(name), originalFile: null, ...fields },
        }),
      bySubagent(tool, name, input, { is_error = false, ...fields } = {}) {
        const file = `${caller}/subagents/agent-1.jsonl`;
        const call = { type: 'tool_use', id: `toolu_${count}`, name: tool };
        const file_path = sandbox.path(name);
        append(file, { ...call, input: { file_path, ...input } }, { isSidechain: true });
        append(file, { ...result(), is_error }, { isSidechain: true, ...fields });
      },
    };
  }

  it('works out what big files held, and remembers it', async () => {
    const { sandbox, repository } = useProject(FILES);
    const transcript = transcriptOf(sandbox);
    repository.write({ 'a.ts': 'x\n', 'b.ts': 'mine\n', 'big.go': 'f\n\tONE\n\tthree\n' });
    repository.write({ 'made.ts': 'made\n', 'saved.ts': 'now\n' });
    transcript.edit('a.ts', { originalFile: 'dirty\n' });
    transcript.edit('made.ts', { originalFile: '', oldString: '', newString: 'made\n' });
    transcript.edit('big.go', { oldString: 'one', newString: 'ONE' });
    const structuredPatch = [{ newStart: 2, lines: ['   ONE', '-  two', '   three'] }];
    transcript.edit('big.go', { oldString: '\ttwo\n', newString: '', structuredPatch });
    sandbox.write(`../home/.claude/file-history/${caller}/copy@v1`, 'then\n');
    const backup = { backupFileName: 'copy@v1', realParentDir: sandbox.workspace };
    transcript.record({ type: 'file-history-delta', trackingPath: 'saved.ts', backup });
    transcript.edit('saved.ts', { type: 'update', content: 'now\n' });

    const live = await askForReview(sandbox, { caller });
    expect(rows(live)).toEqual(['M a.ts', 'M big.go', 'A made.ts', 'M saved.ts']);
    repository.write({ 'big.go': 'rewritten by a shell command\n' });
    await rowsNow(live);
    expect(['a.ts', 'big.go', 'saved.ts'].map((name) => oldText(live, name))).toEqual([
      'dirty\n',
      'f\n\tone\n\ttwo\n\tthree\n',
      'then\n',
    ]);
  });

  it("reads a subagent's calls, which have no results", async () => {
    const { sandbox, repository } = useProject(FILES);
    const transcript = transcriptOf(sandbox);
    transcript.record({});
    repository.write({ 'a.ts': 'new words\n', 'b.ts': 'mine\n', 'c.ts': 'c\n', 'sub.ts': 'sub\n' });
    transcript.bySubagent('Edit', 'a.ts', { old_string: 'old', new_string: 'new' });
    transcript.bySubagent(
      'Edit',
      'b.ts',
      { old_string: 'x', new_string: 'mine' },
      { is_error: true },
    );
    transcript.bySubagent('Write', 'c.ts', { content: 'c\n' }, { toolResultWriteKind: 'update' });
    transcript.bySubagent(
      'Write',
      'sub.ts',
      { content: 'sub\n' },
      { toolResultWriteKind: 'create' },
    );
    const live = await askForReview(sandbox, { caller });
    expect(rows(live)).toEqual(['M a.ts', 'M c.ts', 'A sub.ts']);
    expect(oldText(live, 'a.ts')).toBe('old words\n');
    expect(notes(live)[1]).toBe('its earlier text is not known');
  });

  it.each([
    ['project/web', 'session'],
    ['project-web', 'uncommitted'],
  ])('takes a session started in %s for the scope %s', async (folder, scope) => {
    const { sandbox } = useProject(FILES);
    transcriptOf(sandbox, sandbox.path(`../${folder}`)).edit('a.ts', { originalFile: 'was\n' });
    expect((await askForReview(sandbox, { caller })).review.changes.scope).toBe(scope);
  });
});

describe('from a snapshot', () => {
  function dirtyProject() {
    const names = ['staged', 'unstaged', 'edited', 'restored', 'removed', 'clean', 'doomed'];
    const project = useProject(Object.fromEntries(names.map((name) => [name, numbered(name)])));
    const { repository } = project;
    repository.write({ clean: 'stashed\n' }).git('stash');
    repository.write({ staged: 'mine\n' }).git('add', 'staged');
    repository.write({ unstaged: 'mine\n', edited: 'mine\n', restored: 'mine\n', removed: null });
    repository.write({ untracked: 'mine\n', scratch: 'my notes\n' });
    return project;
  }

  it('shows shell changes and none of the work before, through commits and reloads', async () => {
    const { sandbox, store, repository } = dirtyProject();
    const { id } = (await startTracking(store, sandbox.workspace)).live.review;
    repository.write({ edited: 'mine\ntheirs\n', clean: 'x\n', doomed: null, scratch: null });
    repository.write({ added: 'new\n', unstaged: 'mine\n' }).git('checkout', '--', 'restored');
    const expected = ['A added', 'M clean', 'D doomed', 'M edited', 'M restored', 'D scratch'];
    const live = await askForReview(sandbox);
    expect([live.review.id, rows(live)]).toEqual([id, expected]);
    expect([oldText(live, 'edited'), oldText(live, 'restored')]).toEqual(['mine\n', 'mine\n']);

    repository.commit('--amend');
    expect(await rowsNow(LiveReview.load(store, id))).toEqual(expected);
    repository.write({ clean: numbered('clean') }).commit();
    expect(await rowsNow(live)).toEqual(expected.toSpliced(1, 1));
  });

  it('leaves every byte and time of the repository as it is', async () => {
    const { sandbox, store, repository } = dirtyProject();
    // This makes the index stale, which a plain `git status` would mend.
    fs.utimesSync(repository.path('clean'), 1, 1);
    const before = repository.fingerprint();
    await startTracking(store, sandbox.workspace);
    for (const scope of ['session', 'uncommitted', 'branch', 'round'])
      await giveVerdict(await askForReview(sandbox, { scope }), 'changes-requested');
    expect(repository.fingerprint()).toEqual(before);
  });

  it('adds what git does not watch, and drops edits that came to nothing', async () => {
    const { sandbox, store, repository } = useProject({ ...FILES, '.gitignore': '.env\n' });
    repository.write({ '.env': 'A=1\n' }).git('update-index', '--assume-unchanged', 'b.ts');
    await startTracking(store, sandbox.workspace);
    const agent = new HookedSession(sandbox);
    repository.write({ 'a.ts': 'formatted\n', 'try.sh': 'from a shell\n' });
    for (const name of ['.env', 'b.ts', 'try.sh']) await agent.write(name, 'edited\n');
    await agent.write('a.ts', FILES['a.ts']);
    repository.write({ 'try.sh': null });
    const live = await askForReview(sandbox, { caller });
    expect(rows(live)).toEqual(['M .env', 'M b.ts']);
    await giveVerdict(live, 'changes-requested');
    repository.write({ '.env': 'A=3\n' });
    expect(rows(await askForReview(sandbox, { caller }))).toEqual(['M .env']);
  });

  it.each([
    ['a repository with no commit', (sandbox) => Repository.init(sandbox)],
    ['a folder outside git', () => {}],
    [
      'a repository without git',
      (sandbox) => (Repository.init(sandbox), fs.rmSync(`${sandbox.bin}/git`)),
    ],
  ])('tracks %s', async (_, prepare) => {
    const sandbox = useIsolation();
    prepare(sandbox);
    const folder = new Repository(sandbox).write(FILES);
    await startTracking(sandbox.store, sandbox.workspace);
    folder.write({ 'a.ts': 'x\n', 'b.ts': null, 'deep/d.ts': 'd\n' });
    expect(rows(await askForReview(sandbox))).toEqual(['M a.ts', 'D b.ts', 'A deep/d.ts']);
  });

  it('covers every folder of a window, and the repositories in them', async () => {
    const sandbox = useIsolation();
    const all = ['api', 'web', 'web/vendor', '../other'].map((folder) =>
      Repository.init(sandbox, FILES, folder).write({ 'b.ts': 'mine\n' }),
    );
    sandbox.announceWindow({ folders: [sandbox.workspace, all[3].root] });
    await startTracking(sandbox.store, sandbox.workspace);
    for (const repository of all) repository.write({ 'a.ts': 'x\n' });
    Repository.init(sandbox, { 'first.ts': 'x\n' }, 'fresh');
    const live = await askForReview(sandbox, { cwd: all[0].root });
    expect([...live.listing.files.values()].map(({ root, path }) => [root, path]).sort()).toEqual(
      [...all.map(({ root }) => [root, 'a.ts']), [sandbox.path('fresh'), 'first.ts']].sort(),
    );
  });

  it.each(['trees/one', '../apart'])('gives the worktree %s its own review', async (folder) => {
    const { sandbox, store, repository } = useProject(FILES);
    sandbox.announceWindow();
    const main = (await startTracking(store, sandbox.workspace)).live;
    repository.git('worktree', 'add', folder);
    const worktree = new Repository(sandbox, folder);
    expect(rows(await askForReview(sandbox))).toEqual([]);
    await startTracking(store, worktree.root);
    worktree.write({ 'a.ts': 'x\n' });
    repository.write({ 'b.ts': 'x\n' });
    const live = await askForReview(sandbox, { cwd: worktree.root });
    expect(live.review.id).not.toBe(main.review.id);
    expect(rows(live)).toEqual(['M a.ts']);
  });
});

describe('after a plan', () => {
  const PLAN = '# Plan\n\n1. Modify `a.ts`\n2. Modify `b.ts`\n3. Create `src/new.ts`\n';

  async function proposed() {
    const project = useProject(FILES);
    const { sandbox, store, repository } = project;
    repository.write({ 'plan.md': PLAN, 'mine.ts': 'mine\n' });
    const agent = new HookedSession(sandbox);
    await agent.fire('SessionStart');
    const plan = openReview(store, ['plan.md'], sandbox.workspace);
    const key = { agent: 'claude', session: caller };
    requestReview(plan, { requester: { name: 'Claude Code', pids: [], ...key } });
    store.sessions.put({
      ...store.sessions.get(key),
      proposal: { review: plan.review.id, round: 1 },
    });
    return { ...project, agent, plan };
  }

  it.each([
    ['in Signoff', ({ plan }) => giveVerdict(plan, 'approved')],
    [
      "in the agent's dialog",
      ({ agent }) => agent.fire('PostToolUse', { tool_name: 'ExitPlanMode' }),
    ],
  ])('compares the changes with a plan approved %s', async (_, approve) => {
    const project = await proposed();
    const { sandbox, repository, plan } = project;
    await approve(project);
    repository.write({
      'a.ts': 'x\n',
      'c.ts': 'y\n',
      'src/new.ts': 'z\n',
      'plan.md': `${PLAN}Done.\n`,
    });
    const live = await askForReview(sandbox, { caller });
    expect(live.review.id).toBe(plan.review.id);
    const { files, untouched } = changesView(live);
    expect(files.map(({ path, planned }) => [path, planned])).toEqual([
      ['plan.md', undefined],
      ['a.ts', true],
      ['c.ts', false],
      ['src/new.ts', true],
    ]);
    expect(untouched).toMatchObject([{ path: 'b.ts', action: 'modify' }]);

    for (const name of ['b.ts', 'c.ts', 'c.ts']) askWhy(live, sandbox.path(name));
    expect(() => askWhy(live, sandbox.path('a.ts'))).toThrow('no longer departs');
    new Reviewer(live.store, live.review.id).say('This step too', { on: 'Create' });
    const packet = await giveVerdict(live, 'changes-requested');
    expect(packet).toContain('# Review of your changes for plan.md, round 2');
    expect(packet).toMatch(/plan\.md:5\n> Create\n\nThis step too/);
    expect(packet).toMatch(/b\.ts\n\nThe approved plan says that you would modify/);
    expect(packet.match(/c\.ts\n\nThe approved plan does not name/g)).toHaveLength(1);
  });

  it('turns to the changes of the worktree that the agent works in', async () => {
    const { sandbox, repository, plan } = await proposed();
    repository.git('worktree', 'add', 'tree');
    const agent = new HookedSession(sandbox, caller, sandbox.path('tree'));
    await agent.fire('UserPromptSubmit');
    await giveVerdict(plan, 'approved');
    repository.write({ 'tree/a.ts': 'x\n' });
    await turnToChanges(plan, { scope: 'uncommitted' });
    expect([rows(plan), plan.review.focus]).toEqual([['M tree/a.ts'], 'changes']);
  });

  it('keeps the work so far when the plan is approved anew, or its session is cleared', async () => {
    const { sandbox, agent, plan } = await proposed();
    await giveVerdict(plan, 'approved');
    await agent.write('a.ts', 'x\n');
    requestReview(plan);
    await giveVerdict(plan, 'approved');
    await agent.fire('SessionEnd');
    await new HookedSession(sandbox, 'next').write('b.ts', 'y\n');
    const live = await askForReview(sandbox, { caller: 'next' });
    expect([live.review.id, ...rows(live)]).toEqual([plan.review.id, 'M a.ts', 'M b.ts']);
  });
});
