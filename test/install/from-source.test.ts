import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { expectToReview, registrySettings, withNpm } from '../support/installing';
import { usePage } from '../support/use-page';
import { useSandbox } from '../support/use-sandbox';

const pages = usePage();

/** A repository of the working tree as it is, with nothing installed or built. */
function freshClone(sandbox) {
  const clone = path.join(sandbox.root, 'clone');
  const listed = execFileSync('git', ['ls-files', '-z', '-co', '--exclude-standard']).toString();
  for (const file of listed.split('\0'))
    if (fs.lstatSync(file, { throwIfNoEntry: false })?.isFile())
      fs.cpSync(file, path.join(clone, file));
  const git = (...args) => execFileSync('git', args, { cwd: clone, env: sandbox.env });
  git('init', '--quiet', '--initial-branch=main');
  git('add', '--all');
  git('-c', 'user.name=Test', '-c', 'user.email=test@example.com', 'commit', '-qm', 'Source');
  return clone;
}

it('installs from a git URL', async () => {
  const sandbox = useSandbox();
  const clone = freshClone(sandbox);
  const signoff = await withNpm(sandbox, registrySettings()).installGlobally(`git+file://${clone}`);
  fs.rmSync(clone, { recursive: true });
  await expectToReview(sandbox, signoff, await pages.newPage());
});

it('packs a fresh clone, and builds nothing when only its dependencies are installed', async () => {
  const sandbox = useSandbox();
  const clone = freshClone(sandbox);
  const { npm, installGlobally } = withNpm(sandbox, registrySettings());
  await npm(['ci', '--omit=dev'], clone);
  expect(fs.existsSync(path.join(clone, 'dist'))).toBe(false);

  const tarball = (await npm(['pack', '--silent'], clone)).trim();
  const signoff = await installGlobally(path.join(clone, tarball));
  fs.rmSync(clone, { recursive: true });
  await expectToReview(sandbox, signoff, await pages.newPage());
});
