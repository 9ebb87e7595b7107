import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { featureBranch, said, useForge } from '../support/forge';
import { Refused } from '../support/github-stand-in';
import { CLI } from '../support/sandbox';
import { startTui } from '../support/tui';
import { useSandbox } from '../support/use-sandbox';

async function useGh() {
  const sandbox = useSandbox({});
  const forge = await useForge(featureBranch(sandbox));
  forge.install(sandbox, 'gh');
  return { sandbox, forge, github: forge.github };
}

it('pulls, previews and pushes through gh', async () => {
  const { sandbox, forge, github } = await useGh();
  github.pageSize = 1;
  const { id: first } = github.comment('colleague', { path: 'session.ts', line: 3, body: 'Why?' });
  github.reply('colleague', first, 'Well?');
  const { id, threads, replies } = await sandbox.json(['pr', 'pull']);
  expect([threads, replies]).toEqual([['t1'], 1]);
  await sandbox.run(['reply', 't1', '$(touch x) \x1b[2J']);
  await sandbox.run(['comment', 'session.ts:15', 'Far away']);

  const dry = await sandbox.run(['pr', 'push', '--dry-run', '--message', 'Hello']);
  expect(dry.stdout).toContain(
    "t2 · In the review's body · session.ts:15 · its lines are not in the diff",
  );
  expect(dry.stdout).toContain('    $(touch x) [2J\n');
  expect([dry.code, forge.writes]).toEqual([0, []]);

  const pushed = await sandbox.run(['pr', 'push', '7', '--message', 'Hello', '--json']);
  expect(JSON.parse(pushed.stdout)).toMatchObject({ id, posted: true });
  expect(dry.stdout).toContain(pushed.stderr);
  expect(said(github.reviews[0])).toMatch(/^Hello\n[^]*Far away$/);
  expect(github.comments[2]).toMatchObject({ in_reply_to_id: first });
  expect(said(github.comments[2])).toContain('$(touch x) \x1b[2J');

  await sandbox.json(['checklist', '-', '--no-wait'], {
    input: '{"title":"QA","items":["Works"]}',
  });
  expect((await sandbox.run(['pr', 'checklist'])).stdout).toMatch(
    /- Works\n[^]*The results are on/,
  );
  expect(github.notes).toHaveLength(1);
});

it('asks on a terminal, and posts only what it showed', async () => {
  const { sandbox, forge, github } = await useGh();
  await sandbox.run(['comment', 'session.ts:3', 'Rename this']);
  // The shell outlasts the command, so that the terminal is still there to be closed.
  const script = '"$0" "$1" pr push; echo "exit $?"; read';
  const answer = async (keys, meanwhile?) => {
    const terminal = startTui(sandbox, ['bash', '-c', script, process.execPath, CLI]);
    await terminal.see(/Rename this[^]*Post this\?/);
    await meanwhile?.();
    terminal.press(keys);
    return terminal;
  };
  await (await answer('\r')).see(/Nothing was posted.\s+exit 1/);
  const unseen = () => sandbox.run(['reply', 't1', 'Unseen']);
  await (await answer('y\r', unseen)).see('has changed since that preview');
  expect(forge.writes).toEqual([]);
  await (await answer('y\r')).see(/Posted 2 messages to pull request #7.\s+exit 0/);
  expect(github.comments).toHaveLength(2);
});

it('says what is wrong, and what to do', async () => {
  const { sandbox, forge } = await useGh();
  const fails = async (args, code, words) =>
    expect(await sandbox.run(['pr', ...args])).toEqual({
      code,
      stdout: '',
      stderr: expect.stringContaining(words),
    });
  await Promise.all([
    fails(['merge'], 2, 'not pull, push or checklist'),
    fails(['pull', 'seven'], 2, "not a pull request's number"),
    fails(['checklist', '--approve'], 2, 'no option --approve'),
    fails(['pull', '8'], 1, 'There is no pull request #8.'),
    fails(['push'], 1, 'No recent review of this repository has threads'),
  ]);
  forge.failNext(/pulls\/7$/, new Refused(403, 'Secondary limit', { 'Retry-After': '90' }));
  await fails(['pull'], 1, 'rate limit is reached until');
  forge.repository.git('switch', '--quiet', 'main');
  await fails(['pull'], 1, 'The branch "main" has no open pull request. Open one');
  forge.isSignedIn = false;
  await fails(['pull'], 1, 'Run `gh auth login`.');
  fs.rmSync(path.join(sandbox.bin, 'gh'));
  await fails(['pull'], 1, '`gh` is not installed');
  expect(sandbox.store.ids()).toEqual([]);
});
