import { describe, expect, it } from 'vitest';
import { turnToChanges } from '../../src/app/changes/open-changes';
import { startTracking } from '../../src/app/changes/tracking';
import { previewPacket } from '../../src/app/packets';
import { buildView } from '../../src/app/view';
import { branchOf } from '../../src/workspace/branches';
import { TestCaller } from '../support/callers';
import { giveVerdict, remark, rows, rowsNow, useProject } from '../support/changes';
import { shiftClock } from '../support/clock';
import { numbered, Repository } from '../support/repository';

const FILES = { 'a.ts': numbered('a'), 'b.ts': numbered('b'), 'plan.md': '# Plan\n\nDo it.\n' };
const UNDELIVERED = { delivered: false };

describe('two callers with one session', () => {
  function useWorktrees() {
    const project = useProject(FILES);
    const trees = ['a', 'b'].map((name) => {
      project.repository.git('worktree', 'add', '-b', name, `../${name}`);
      return new Repository(project.sandbox, `../${name}`)
        .write({ [`${name}.ts`]: 'x\n' })
        .commit();
    });
    const callers = trees.map(({ root }) => new TestCaller(project.sandbox, 'one', { cwd: root }));
    return { ...project, trees, callers };
  }

  it.each(['apart', 'in one window', 'after one plan'])(
    'get a review for each worktree, and only its verdict: %s',
    async (how) => {
      const { sandbox, trees, callers } = useWorktrees();
      if (how === 'in one window')
        sandbox.announceWindow({ folders: trees.map(({ root }) => root) });
      if (how === 'after one plan')
        await giveVerdict(await new TestCaller(sandbox, 'one').ask('plan.md'), 'approved');
      const [first, second] = await Promise.all(
        callers.map((each) => each.review({ base: 'main' })),
      );
      const names = async ({ live }) =>
        (await rowsNow(live)).map((row) => row.replace(/^.*[ /]/, ''));
      expect([await names(first), await names(second)]).toEqual([['a.ts'], ['b.ts']]);
      await giveVerdict(second.live, 'approved', UNDELIVERED);
      expect(await second.result).toMatchObject({ verdict: 'approved' });
      expect(await first.kill()).toEqual({ reason: 'abandoned' });
    },
  );

  it.each([
    ['another scope', { scope: 'uncommitted' }, {}],
    ['other edits', { base: 'main' }, { 'a.ts': 'y\n' }],
    ['its plan', 'plan.md', {}],
  ])('in one tree: the first is told when the second asks about %s', async (_, subject, files) => {
    const { sandbox, repository } = useProject(FILES);
    const agent = new TestCaller(sandbox, 'one');
    await giveVerdict(await agent.ask('plan.md'), 'approved');
    repository.write({ 'a.ts': 'x\n' });
    const first = await agent.review({ base: 'main' });
    repository.write(files);
    const second = await agent.review(subject);
    await giveVerdict(second.live, 'approved', UNDELIVERED);
    expect([await first.result, await second.result]).toMatchObject([
      { reason: 'replaced' },
      { verdict: 'approved' },
    ]);
  });
});

describe('a session that ran beside another', () => {
  it('gets neither its feedback nor its tracked work, and the one after `/clear` gets both', async () => {
    const { sandbox, store } = useProject(FILES);
    await startTracking(store, sandbox.workspace);
    const [b, a] = [
      await new TestCaller(sandbox, 'b').start(),
      await new TestCaller(sandbox, 'a').start(),
    ];
    await a.hooks.write('a.ts', 'x\n');
    const live = await a.ask({});
    await a.end();
    remark(live, sandbox.path('a.ts'), 'Only for the first');
    await giveVerdict(live, 'changes-requested', UNDELIVERED);
    await b.hooks.write('b.ts', 'y\n');
    const asked = await b.review({}, 0);
    expect([await asked.result, rows(asked.live)]).toEqual([{ reason: 'timed-out' }, ['M b.ts']]);
    const next = await new TestCaller(sandbox, 'next').start();
    expect((await (await next.review({})).result).packet).toContain('Only for the first');
  });

  it("does not have its files listed as the other's, though it ended before the other's first edit", async () => {
    const { sandbox } = useProject(FILES);
    const [a, b] = [
      await new TestCaller(sandbox, 'a').start(),
      await new TestCaller(sandbox, 'b').start(),
    ];
    await giveVerdict(await a.ask('plan.md'), 'approved');
    await b.hooks.write('b.ts', 'y\n');
    await b.end();
    expect((await a.ask({})).listing.notices.join()).toContain(
      'Listed too: 1 file that only another',
    );
    await a.hooks.write('a.ts', 'x\n');
    expect(rows(await a.ask({}))).toEqual(['M a.ts']);
    await a.end();
    const next = await new TestCaller(sandbox, 'next').start();
    await next.hooks.write('new.ts', 'z\n');
    expect(rows(await next.ask({}))).toEqual(['M a.ts', 'A new.ts']);
  });

  it.each([-2, 60])(
    'keeps its edits to itself when the clock moves by %i minutes',
    async (minutes) => {
      const { sandbox } = useProject(FILES);
      const [a, b] = [
        await new TestCaller(sandbox, 'a').start(),
        await new TestCaller(sandbox, 'b').start(),
      ];
      await giveVerdict(await a.ask('plan.md'), 'approved');
      shiftClock(minutes * 60_000);
      await a.hooks.write('a.ts', 'x\n');
      await b.hooks.write('b.ts', 'y\n');
      await b.end();
      const live = await a.ask({});
      expect(rows(live)).toEqual(['M a.ts']);
      await giveVerdict(live, 'changes-requested');
      shiftClock(-2 * 60_000);
      await a.hooks.write('new.ts', 'z\n');
      await (await b.start()).hooks.write('a.ts', 'theirs\n');
      expect(rows(await a.ask({}))).toEqual(['A new.ts']);
    },
  );
});

describe('a review of one branch', () => {
  async function commented(session?) {
    const project = useProject(FILES);
    const { sandbox, repository } = project;
    const agent = new TestCaller(sandbox, session);
    repository.git('switch', '-c', 'drop');
    repository.write({ 'db.ts': "dropTable('users')\n" }).commit();
    const live = await agent.ask({ base: 'main' });
    remark(live, sandbox.path('db.ts'), 'Never', { on: "dropTable('users')" });
    return { ...project, agent, live };
  }

  it.each(['one', undefined])(
    'is not that of another, and goes on when it is back (session: %s)',
    async (session) => {
      const { repository, agent, live } = await commented(session);
      repository.git('switch', '-c', 'create', 'main');
      repository.write({ 'db.ts': "createTable('users')\n" }).commit();
      const other = await agent.ask({ base: 'main' });
      expect(other.review.id).not.toBe(live.review.id);
      expect(await giveVerdict(other, 'changes-requested')).not.toContain('Never');

      await turnToChanges(live, { base: 'main' });
      await expect(rowsNow(live)).rejects.toThrow('These changes are on the branch "drop"');
      expect(previewPacket(live, 'changes-requested')).toContain("> dropTable('users')");
      await expect(giveVerdict(live, 'changes-requested')).rejects.toThrow('Switch back');
      repository.git('switch', 'drop');
      expect((await agent.ask({ base: 'main' })).review.id).toBe(live.review.id);
      expect(await giveVerdict(live, 'changes-requested')).toContain(
        "> dropTable('users')\n\nNever",
      );
    },
  );

  it("says nothing of what became of a comment from another branch's files", async () => {
    const { repository, live } = await commented('one');
    await giveVerdict(live, 'changes-requested');
    repository.git('switch', 'main');
    await expect(rowsNow(live)).rejects.toThrow('Switch back');
    expect(buildView(live, false).threads.map(({ progress }) => progress)).toEqual([undefined]);
  });

  it('goes on when the branch is renamed', async () => {
    const { repository, agent, live } = await commented('one');
    repository.git('branch', '--move', 'remove');
    expect((await agent.ask({ base: 'main' })).review.id).toBe(live.review.id);
  });

  it('is of none yet while the person has only looked at the work on a plan', async () => {
    const { sandbox, repository } = useProject(FILES);
    const agent = new TestCaller(sandbox, 'one');
    const plan = await agent.ask('plan.md');
    await giveVerdict(plan, 'approved');
    await turnToChanges(plan);
    repository.git('switch', '-c', 'work');
    expect((await agent.ask({})).review.id).toBe(plan.review.id);
  });

  it('knows its branch during a rebase, and a detached HEAD from it', () => {
    const { repository } = useProject(FILES);
    repository.git('switch', '-c', 'work');
    repository.write({ 'a.ts': 'x\n' }).commit();
    expect(() => repository.git('rebase', '--exec', 'exit 1', 'main')).toThrow();
    expect(branchOf(repository.root)).toBe('work');
    repository.git('rebase', '--abort');
    repository.git('switch', '--detach');
    expect([branchOf(repository.root), branchOf(repository.path('..'))]).toEqual([
      'HEAD',
      undefined,
    ]);
  });
});
