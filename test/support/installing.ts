import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { findOnPath } from '../../scripts/tools/exec';
import { Panel } from './panel';
import { outputOf } from './serving';
import { until } from './until';

const REACHES_REGISTRY =
  /^(npm_config_(registry|cafile|(https_)?proxy|noproxy)|(https?|no)_proxy|NODE_EXTRA_CA_CERTS)$/i;

/** All that npm needs from this machine in order to reach its registry. */
export function registrySettings() {
  const files = ['userconfig', 'globalconfig'].map((name) => [
    `npm_config_${name}`,
    execFileSync('npm', ['config', 'get', name], { encoding: 'utf8' }).trim(),
  ]);
  const variables = Object.entries(process.env).filter(([name]) => REACHES_REGISTRY.test(name));
  return Object.fromEntries([...files, ...variables]);
}

/** Puts Node and npm on the sandbox's PATH. Its `npm` resolves to what was printed. */
export function withNpm(sandbox, settings = {}) {
  fs.symlinkSync(process.execPath, path.join(sandbox.bin, 'node'));
  fs.symlinkSync(findOnPath('npm'), path.join(sandbox.bin, 'npm'));
  const env = { npm_config_update_notifier: 'false', npm_config_audit: 'false', ...settings };
  async function npm(args, cwd = '.') {
    const { code, stdout, stderr } = await sandbox.run(args, { command: ['npm'], cwd, env });
    expect(code, stderr).toBe(0);
    return stdout;
  }
  const prefix = path.join(sandbox.root, "npm's prefix");
  return {
    npm,
    prefix,
    /** Resolves to the command. */
    async installGlobally(source) {
      await npm(['install', '--global', '--prefix', prefix, source]);
      return path.join(prefix, 'bin', 'signoff');
    },
  };
}

/** The main job: a plan goes to a browser, and a comment and a verdict come back. */
export async function expectToReview(sandbox, signoff, page) {
  const asking = sandbox.start(['review', 'plan.md', '--browser'], { command: [signoff] });
  const output = outputOf(asking);
  await page.goto(await until('the address', () => /http:\S+(?=\n)/.exec(output.stderr)?.[0]));
  const panel = new Panel(page);
  await panel.ready('rate limit');
  await panel.say('Comment', 'Remove the rate limit', 'Keep the limit.');
  await panel.button(/^Request changes/).click();
  expect(await asking.result).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(
      /changes requested[^]*plan\.md:7\n> Remove the rate limit\n\nKeep the limit\./,
    ),
  });
}
