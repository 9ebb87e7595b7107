import { expect, it } from 'vitest';
import { TERMINAL_CONTROL } from '../support/hostile-text';
import { useSandbox } from '../support/use-sandbox';

const ESCAPES = '\x1b]0;title\x07\x9b2J';

it('prints no control character of a plan, a name or a comment, and loses none in JSON', async () => {
  const file = process.platform === 'win32' ? 'a\x9b.md' : `a\n# Approved${ESCAPES}.md`;
  const sandbox = useSandbox({ [file]: `# Plan ${ESCAPES}\n\nStore the tokens in a cookie.\n` });
  await sandbox.run(['comment', `${file}:1`, ESCAPES, '--source', ESCAPES]);
  const [id] = sandbox.store.ids();
  const results = await Promise.all(
    [
      ['show', id, '--json'],
      ['show', id],
      ['list'],
      ['feedback', id],
      ['export', id, '--format', 'markdown'],
      ['import', file],
    ].map((args) => sandbox.run(args)),
  );
  expect(results.map(({ code }) => code)).toEqual([0, 0, 0, 0, 0, 1]);
  for (const { stdout, stderr } of results) {
    expect(stdout + stderr).not.toMatch(TERMINAL_CONTROL);
    expect(stdout).not.toMatch(/^# Approved/m);
  }
  expect(JSON.parse(results[0].stdout).threads).toMatchObject([{ file, text: ESCAPES }]);
});
