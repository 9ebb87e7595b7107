import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { findOnPath } from '../../scripts/tools/exec';
import { planPayload } from '../support/claude-payloads';
import { Reviewer } from '../support/review';
import { CLI } from '../support/sandbox';
import { PLAN, useSandbox } from '../support/use-sandbox';

// A mount that only the test's own processes see. `test/unit/failing-disk.test.ts` needs none.
const [unshare, mount, cp] = ['unshare', 'mount', 'cp'].map((name) => findOnPath(name));
const canMount =
  unshare && spawnSync(unshare, ['-rm', mount, '-t', 'tmpfs', 'x', '/mnt']).status === 0;

const SPOIL = {
  full: 'cat /dev/zero > "$SIGNOFF_HOME/filler" 2>/dev/null',
  'read-only': `${mount} -o remount,ro "$SIGNOFF_HOME"`,
};

describe.skipIf(!canMount).each([
  ['full', 'The disk is full.'],
  ['read-only', 'The file system is read-only.'],
])('a store that is %s', (state, cause) => {
  it('can still be read and hands over its feedback, and says why nothing can be added', async () => {
    const sandbox = useSandbox();
    const { id } = await sandbox.json(['review', 'plan.md', '--no-wait']);
    new Reviewer(sandbox.store, id)
      .say('Keep it', { on: 'rate limit' })
      .decide('changes-requested');
    sandbox.write('plan.md', `${PLAN}4. More\n`);
    sandbox.announceWindow();
    const small = sandbox.path('../small');
    fs.mkdirSync(small);
    const script = [
      `${mount} -t tmpfs -o size=256k x "$SIGNOFF_HOME"`,
      `${cp} -a "$WHOLE/." "$SIGNOFF_HOME"`,
      SPOIL[state],
      'exec "$@"',
    ].join('\n');
    const run = (args, input = '') =>
      sandbox.run(args, {
        input,
        command: [unshare, '-rm', 'sh', '-c', script, 'sh', process.execPath, CLI],
        env: { SIGNOFF_HOME: small, WHOLE: sandbox.store.home },
      });

    for (const args of [
      ['show', id],
      ['feedback', id],
      ['export', id, '--format', 'markdown'],
      ['wait', id],
    ])
      expect(await run(args), args[0]).toMatchObject({
        code: 0,
        stdout: expect.stringContaining('Keep it'),
      });
    expect((await run(['list'])).stdout).toContain(id);

    for (const args of [
      ['comment', 'plan.md:1', 'More'],
      ['reply', 't1', 'Done'],
      ['review', 'plan.md'],
    ]) {
      const { code, stdout, stderr } = await run(args);
      expect([code, stdout], args[0]).toEqual([1, '']);
      expect(stderr).toMatch(new RegExp(`^Cannot use ${small}/\\S+\\. ${cause}[^\\n]*\\n$`));
    }
    expect((await run(['doctor'])).stdout).toMatch(new RegExp(`PROBLEM Store: .*${cause}`));
    // The agent's own dialog takes over.
    expect(await run(['hook', 'claude'], planPayload(sandbox, 'plan.md'))).toEqual({
      code: 0,
      stdout: '',
      stderr: '',
    });
  });
});
