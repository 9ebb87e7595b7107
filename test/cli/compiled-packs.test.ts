import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { useSandbox } from '../support/use-sandbox';

const zeroPartOf = (file) => fs.writeFileSync(file, fs.readFileSync(file).fill(0, 8192, 12_288));

it('keeps what it has compiled, and replaces what is cut off or damaged', async () => {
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

  const damaged = caches();
  for (const { file } of damaged) zeroPartOf(file);
  expect(await review()).toEqual(first);
  for (const [index, { ino }] of caches().entries()) expect(ino).not.toBe(damaged[index].ino);
});

it("has an install mend the agents' copy of the code", async () => {
  const sandbox = useSandbox();
  await sandbox.run(['install', 'claude']);
  const library = sandbox.path('../store/lib');
  const command = [sandbox.path('../store/bin/signoff')];
  const review = () => sandbox.run(['review', 'plan.md', '--no-wait'], { command });
  for (const name of fs.readdirSync(library).filter((each) => each.endsWith('_code.js')))
    zeroPartOf(path.join(library, name));
  expect((await review()).code).not.toBe(0);
  await sandbox.run(['install', 'claude']);
  expect((await review()).code).toBe(0);
});
