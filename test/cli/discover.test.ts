import { expect, it } from 'vitest';
import { PROJECT, TASK } from '../support/drafts';
import { useSandbox } from '../support/use-sandbox';

it('lists files with no model and no git, and keeps what was added and dropped', async () => {
  const sandbox = useSandbox(PROJECT);
  expect(await sandbox.json(['discover', TASK])).toMatchObject({
    files: [
      { path: 'src/session.ts', reason: expect.any(String), tokens: 24 },
      { path: 'src/jar.ts' },
    ],
    tokens: 32,
  });
  await sandbox.run([
    'discover',
    ...TASK.split(' '),
    '--add',
    'src/billing.ts',
    '--drop',
    'src/jar.ts',
  ]);
  expect(
    (
      await sandbox.run(['discover', '-', '--no-model', '--exclude', '*.{md,txt},out'], {
        input: TASK,
      })
    ).stdout,
  ).toMatch(
    /^src\/billing\.ts \(7 tokens\)\n {2}You chose it\.\nsrc\/session\.ts.*\n.*\n\n2 files, about 31 tokens\.\n$/,
  );
});

it('keeps every exclusion with the task, and ticks out a folder but no misspelt name', async () => {
  const sandbox = useSandbox({
    ...PROJECT,
    'a/session.md': 'x',
    'b/session.md': 'x',
    'c/session.md': 'x',
  });
  const paths = async (...args) =>
    (await sandbox.json(['discover', 'session', ...args])).files.map(({ path }) => path).sort();
  await paths('--exclude', 'a', '--exclude', 'b');
  expect(await paths()).toEqual(['c/session.md', 'src/jar.ts', 'src/session.ts']);
  expect(await paths('--drop', 'src')).toEqual(['c/session.md']);
  expect((await sandbox.run(['discover', 'session', '--drop', 'c/sesion.md'])).code).toBe(1);
});

it.each([
  [['discover', ' '], 2, 'The task is empty'],
  [['discover', 'x', '--limit', '0'], 2, '--limit takes a whole number'],
  [['discover', 'x', '--agent', 'claude'], 1, 'no model to ask'],
  [['plan', TASK], 1, 'no model to ask'],
  [['plan', 'stauts'], 2, 'is no task'],
  [['plan', 'status'], 1, 'has no task'],
  [['plan', 'continue', '../x'], 1, 'There is no task'],
  [['plan', 'list', 'the', 'users'], 2, "Put a task's words in quotes"],
])('refuses %j', async (args, code, cause) => {
  expect(await useSandbox(PROJECT).run(args)).toMatchObject({
    code,
    stdout: '',
    stderr: expect.stringContaining(cause),
  });
});
