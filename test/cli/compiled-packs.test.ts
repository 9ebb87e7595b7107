import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { useSandbox } from '../support/use-sandbox';

it('keeps what it has compiled, and replaces what is cut off', async () => {
  const sandbox = useSandbox();
  const folder = sandbox.path('../command');
  for (const name of fs.readdirSync('dist').filter((each) => /^signoff.*\.js$/.test(each)))
    fs.cpSync(path.join('dist', name), path.join(folder, name));
  const command = [process.execPath, path.join(folder, 'signoff.js')];
  const review = () => sandbox.json(['review', 'plan.md', '--no-wait'], { command });
  const caches = () =>
    fs
      .readdirSync(folder)
      .filter((name) => name.endsWith('.cache'))
      .map((name) => ({ file: path.join(folder, name), ...fs.statSync(path.join(folder, name)) }));

  const first = await review();
  const kept = caches();
  expect(kept).not.toEqual([]);
  expect(await review()).toEqual(first);
  expect(caches().map(({ ino }) => ino)).toEqual(kept.map(({ ino }) => ino));

  for (const { file, size } of kept) fs.truncateSync(file, size >> 1);
  expect(await review()).toEqual(first);
  expect(caches()[0].size).toBeGreaterThan(kept[0].size >> 1);
});
