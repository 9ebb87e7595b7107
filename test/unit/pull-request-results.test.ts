import { expect, it } from 'vitest';
import { proposeResults } from '../../src/app/pull-requests/post-results';
import { OVERALL } from '../../src/core/checklist/keys';
import { markChecks, sendChecklist } from '../support/checklists';
import { said } from '../support/forge';
import { usePullRequest } from '../support/pull-requests';

const ITEMS = [
  { id: 'cookie', check: 'The cookie is set', files: ['session.ts'], critical: true },
  { id: 'audit', check: '/merge for @all <b>' },
];

async function useChecklist(pr?) {
  const context = await usePullRequest();
  const given = { title: 'Sessions', summary: '/approve', pr, items: ITEMS };
  const live = await sendChecklist(context.sandbox, given);
  return { ...context, live, propose: () => proposeResults(context.wish) };
}

it('keeps one comment up to date, and approves only what passed and was ticked', async () => {
  const url = 'https://github.com/acme/shop/pull/7';
  const { sandbox, github, live, propose, pull } = await useChecklist({ url });
  const notes = { [OVERALL]: { note: 'Tried twice\n/close' } };
  markChecks(live, { cookie: { choice: 'failed', note: 'No *flag*' }, audit: 'passed', ...notes });
  await expect((await propose()).post({ approves: true })).rejects.toThrow('every check passed');
  await (await propose()).post();
  expect(github.notes.map(said)).toEqual([
    [
      '### Checklist: Sessions',
      '1 passed, 1 failed.',
      '#### Failed\n\n- The cookie is set (critical)\n  > No \\*flag\\*',
      '#### Passed\n\n- /merge for @\u200ball \\<b\\>',
      '#### Notes\n\n> Tried twice\n> /close',
    ].join('\n\n'),
  ]);

  markChecks(live, { cookie: 'passed' });
  await (await propose()).post();
  expect(github.notes.map(said)).toEqual([expect.stringContaining('2 passed.')]);
  expect(github.reviews).toEqual([]);

  const passed = sandbox.read('session.ts');
  sandbox.write('session.ts', 'changed();\n');
  expect((await propose()).preview.checklist.noApproval).toContain('changed after you passed');
  sandbox.write('session.ts', passed);
  await (await propose()).post({ approves: true });
  expect(github.reviews).toMatchObject([{ state: 'APPROVED', commit_id: github.head }]);
  expect((await propose()).preview.checklist).toMatchObject({
    action: 'none',
    noApproval: 'You have approved it already.',
  });
  expect((await pull()).threads).toEqual([]);
});

it('calls nothing for a pull request that is not in a remote of the repository', async () => {
  const { sandbox, forge, propose } = await useChecklist();
  for (const program of ['glab', 'az']) forge.install(sandbox, program);
  for (const [pr, problem] of [
    [{ url: 'https://github.com/other/shop/pull/7' }, 'not a remote of this repository'],
    [{ url: 'https://example.test/acme/shop/-/merge_requests/7' }, 'not a remote'],
    [{ url: 'https://github.com/acme/shop/pull/7', number: 8 }, 'different pull requests'],
    [{ number: '--repo=other/shop' }, 'is no number'],
  ]) {
    await sendChecklist(sandbox, { title: 'Sessions', pr, items: ITEMS });
    await expect(propose()).rejects.toThrow(problem);
  }
  expect(forge.requests).toEqual([]);
  // The remote's host decides, whatever the checklist claims.
  await sendChecklist(sandbox, { title: 'Sessions', pr: { provider: 'gitlab' }, items: ITEMS });
  expect((await propose()).preview.pullRequest.url).toBe(forge.github.url);
});

it.each([
  ['glab', 'git@gitlab.com:acme/web/shop.git'],
  ['az', 'https://acme@dev.azure.com/acme/Web%20Shop/_git/shop'],
])('posts, updates and approves through %s', async (program, remote) => {
  const { sandbox, repository, forge, live, wish, propose } = await useChecklist();
  repository.git('remote', 'set-url', 'origin', remote);
  await expect(propose()).rejects.toThrow(`\`${program}\` is not installed`);
  forge.install(sandbox, program);
  await expect(proposeResults({ ...wish, number: 8 })).rejects.toThrow(
    /404|not in this repository/,
  );
  await (await propose()).post();
  expect(forge.elsewhere).toEqual({
    comments: [expect.stringContaining('2 not checked.')],
    approvals: [],
  });
  markChecks(live, { cookie: 'passed', audit: 'passed' });
  await (await proposeResults({ ...wish, number: 7 })).post({ approves: true });
  expect(forge.elsewhere).toEqual({
    comments: [expect.stringContaining('2 passed.')],
    approvals: [forge.github.head],
  });
});
