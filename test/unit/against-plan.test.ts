import { describe, expect, it } from 'vitest';
import { askWhy } from '../../src/app/changes/against-plan';
import { workplaceOf } from '../../src/app/changes/folders';
import { openChecklist } from '../../src/app/checklist/open-checklist';
import { openReview, requestReview } from '../../src/app/open';
import { checked } from '../../src/core/checklist/read';
import { againstPlan, standingByFolder } from '../../src/core/files/against-plan';
import { checkFiles } from '../../src/core/plan-check/files';
import { foldersOf } from '../../src/core/plan-check/folders';
import { readPlan } from '../../src/core/plan-check/read-plan';
import { askForReview, giveVerdict, HookedSession, rowsNow, useProject } from '../support/changes';

describe('what a plan says of the file src/auth/x.ts', () => {
  const FILE = 'src/auth/x.ts';
  /** Its standing if it changes, with "missed" if the plan would miss it otherwise. */
  function said(text) {
    const { mentions, folders } = readPlan(text.replaceAll('X', `\`${FILE}\``));
    const { files } = checkFiles(mentions, new Map());
    const standing =
      againstPlan(files, [FILE]).standings.get(FILE) ?? standingByFolder(foldersOf(folders), FILE);
    const isMissed = againstPlan(files, []).untouched.some(({ path }) => path === FILE);
    return `${standing ?? 'nothing'}${isMissed ? ', missed' : ''}`;
  }

  const cases = {
    kept: [
      'Do not touch X.',
      "Update `a/b.ts`, but don't edit or delete X or `a/c.ts`.",
      'Add the column without modifying X.',
      'No changes to X.',
      'Leave X alone.',
      'X must not be changed.',
      '- X (unchanged)',
      '## Do not modify\n- X',
      '## Out of scope\n- X',
      '不要修改 X',
      'X は変更しない',
      'Do not touch `db/` or `src/auth/`.',
      'Never edit anything under src/auth/.',
      'Add the routes under `src/`. Do not touch `src/auth/`.',
      'Add the routes under `src/auth/`. Do not touch X.',
    ],
    reference: [
      'Follow the pattern in X.',
      'Add a route to `a/b.ts`, following the pattern in X.',
      'Create `a/b.ts`, similar to X.',
      'Add the check via the helpers in X.',
      'Update the callers using the existing helpers from X.',
      'It retries (see X).',
      '## References\n- X',
    ],
    planned: [
      '## Files involved\n- X',
      'Use a map in X.',
      "Do not change X's exports.",
      'Do not add retries to X.',
      'Add the check via `verify()` in X.',
      'The work is in the following files: X.',
      'Add the login routes under `src/auth/`.',
      'Put the new handlers in `src/auth`.',
      'Under `src/auth/`, add a session store.',
      'Under `src/auth/`:\n- a session store',
      'All new code goes under src/auth/.',
      'Update `src/auth/**`.',
      '## Files to modify\n- `auth/`',
    ],
    'planned, missed': [
      'Following the guide, add a flag to X.',
      'Follow the pattern in X. Then add a flag to X.',
      'Do not touch `src/auth/`. Modify X.',
    ],
    nothing: [
      'Sessions are kept in `src/auth/`.',
      'Follow the pattern in `src/auth/`.',
      'Add the routes under `src/au/`.',
      'Run the tests in `src/auth/`.',
    ],
  };
  it.each(Object.entries(cases).flatMap(([wanted, texts]) => texts.map((text) => [text, wanted])))(
    '%j: %s',
    (text, wanted) => expect(said(text)).toBe(wanted),
  );
});

describe('the changes after a plan', () => {
  const caller = 'session-1';
  const session = { agent: 'claude', session: caller };

  async function approved(text, files = {}) {
    const { sandbox, store, repository } = useProject({ 'plan.md': text, ...files });
    const agent = new HookedSession(sandbox);
    await agent.fire('SessionStart');
    const plan = openReview(store, ['plan.md'], sandbox.workspace);
    requestReview(plan, { requester: { name: 'Claude Code', pids: [], ...session } });
    await giveVerdict(plan, 'approved');
    return { sandbox, store, repository, agent };
  }
  const groups = ({ listing: { plan, files } }) => ({
    ...Object.fromEntries(
      ['planned', 'unplanned', 'forbidden'].map((group) => [
        group,
        [...plan[group]].map((file) => files.get(file).path),
      ]),
    ),
    untouched: plan.untouched.map(({ path }) => path),
  });

  it('depart from it in an example, and in a file to leave alone', async () => {
    const { sandbox, repository } = await approved(
      'Add login under `src/auth/`, via the helpers in `y.ts`. Follow the pattern in `x.js`. Do not touch `db/schema.sql`.\n',
      { 'x.js': 'x\n', 'y.ts': 'y\n', 'db/schema.sql': 'table\n' },
    );
    repository.write({ 'src/auth/login.ts': 'new\n', 'x.js': 'z\n', 'db/schema.sql': 'other\n' });
    const live = await askForReview(sandbox, { caller });
    expect(groups(live)).toEqual({
      planned: ['src/auth/login.ts'],
      unplanned: ['db/schema.sql', 'x.js'],
      forbidden: ['db/schema.sql'],
      untouched: [],
    });
    askWhy(live, sandbox.path('db/schema.sql'));
    expect(await giveVerdict(live, 'changes-requested')).toContain('says to leave this file alone');
  });

  it("do not depart from it in the checklist's own file", async () => {
    const { sandbox, store, repository } = await approved('Create `a.ts`.\n');
    const checks = { title: 'Checks', items: [{ id: 'one', check: 'It runs' }] };
    repository.write({ 'a.ts': 'a\n', 'checks.json': JSON.stringify(checks) });
    const live = await askForReview(sandbox, { caller });
    const place = workplaceOf(store, sandbox.workspace);
    const file = sandbox.path('checks.json');
    await openChecklist(store, { ...checked(checks), file, place, caller: session });
    expect(await rowsNow(live)).toEqual(['A a.ts', 'A checks.json']);
    expect(groups(live)).toMatchObject({ planned: ['a.ts'], unplanned: [] });
  });

  it.each(['trees/x', '.claude/worktrees/x', '../apart'])(
    'follow it in the worktree %s',
    async (folder) => {
      const { sandbox, repository, agent } = await approved('Modify `src/a.ts`.\n', {
        'src/a.ts': 'a\n',
        '.gitignore': '.claude/\n',
      });
      repository.git('worktree', 'add', folder);
      await agent.write(`${folder}/src/a.ts`, 'changed\n');
      expect(groups(await askForReview(sandbox, { caller }))).toMatchObject({
        planned: [expect.stringMatching(/src\/a\.ts$/)],
        unplanned: [],
        untouched: [],
      });
    },
  );
});
