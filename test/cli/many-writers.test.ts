import { setTimeout as sleep } from 'node:timers/promises';
import { build } from 'esbuild';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { useSandbox } from '../support/use-sandbox';

const WRITERS = 20;
const COMMENTS = 15;

it('has each acknowledged comment once, when 20 processes write and some are killed', async () => {
  const sandbox = useSandbox();
  const { id } = await sandbox.json(['review', 'plan.md', '--no-wait']);
  const outfile = sandbox.path('../writer.cjs');
  const options = { bundle: true, platform: 'node', mainFields: ['module', 'main'] };
  await build({ ...options, entryPoints: ['test/support/writer.ts'], outfile });

  // After how many of its comments each writer is killed, and how many milliseconds later.
  const fate = fc.option(fc.tuple(fc.nat(COMMENTS - 5), fc.nat(4)), { freq: 2 });
  const fates = fc.sample(fate, { seed: Number(process.env.SEED ?? 1), numRuns: WRITERS });
  const results = await Promise.all(
    fates.map((death, index) => {
      // One that is to be killed never runs out of comments first.
      const count = death ? Infinity : COMMENTS;
      const command = [process.execPath, outfile];
      const { child, result } = sandbox.start([id, `w${index}`, String(count)], { command });
      let lines = 0;
      child.stdout.on('data', (text) => {
        lines += text.split('\n').length - 1;
        if (death && lines > death[0]) void sleep(death[1]).then(() => child.kill('SIGKILL'));
      });
      return result;
    }),
  );
  expect(results.map(({ code, stderr }) => [code, stderr])).toEqual(
    fates.map((death) => [death ? null : 0, '']),
  );
  const killed = fates.filter(Boolean).length;
  expect(killed).toBeGreaterThan(0);

  const acknowledged = results.flatMap(({ stdout }) => stdout.match(/^w.*(?=\n)/gm) ?? []);
  const shown = await sandbox.run(['show', id, '--json']);
  expect(shown).toMatchObject({ code: 0, stderr: '' });
  const { threads } = JSON.parse(shown.stdout);
  const texts = threads.map(({ text }) => text);
  expect(texts).toEqual(expect.arrayContaining(acknowledged));
  expect(new Set(texts).size).toBe(texts.length);
  // A writer can die between storing a comment and saying so.
  expect(texts.length - acknowledged.length).toBeLessThanOrEqual(killed);
  expect(new Set(threads.map((thread) => thread.id)).size).toBe(texts.length);
  expect(threads.filter(({ anchor }) => anchor?.quote !== 'rate limit')).toEqual([]);
  expect(await sandbox.json(['list'])).toMatchObject([{ id, threads: texts.length }]);
  expect((await sandbox.run(['reply', threads.at(-1).id, 'It still takes writes.'])).code).toBe(0);
});
