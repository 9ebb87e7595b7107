import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { claudePayload } from '../support/claude-payloads';
import { useSandbox } from '../support/use-sandbox';

const SETTINGS = '../home/.claude/settings.json';
const SKILL = '../home/.claude/skills/signoff/SKILL.md';
const THEIRS = { matcher: 'Bash', hooks: [{ type: 'command', command: 'audit' }] };
const INSTALL = ['install', 'claude'];
const UNINSTALL = ['uninstall', 'claude'];

it.each([
  [
    'tabs and CRLF',
    JSON.stringify({ model: 'x', hooks: { Stop: [THEIRS] } }, null, '\t').replaceAll('\n', '\r\n'),
  ],
  [
    'a mark, a comment and one line',
    `\ufeff// mine\n${JSON.stringify({ model: 'x', hooks: { Stop: [THEIRS], SessionEnd: [] } })}`,
  ],
])('merges into settings with %s, once, and takes it all out again', async (_name, original) => {
  const sandbox = useSandbox({ [SETTINGS]: original });
  expect((await sandbox.run(INSTALL)).code).toBe(0);
  const installed = sandbox.read(SETTINGS);
  const { model, hooks } = JSON.parse(installed.replace('\ufeff// mine\n', ''));
  expect([model, hooks.Stop[0], hooks.Stop.length]).toEqual(['x', THEIRS, 2]);
  expect(/(?<!\r)\n/.test(installed)).toBe(!original.includes('\r'));
  expect(sandbox.read(SKILL)).toMatch(/^---\nname: signoff\n/);

  expect((await sandbox.run(INSTALL)).stdout).toBe('Claude Code is already connected.\n');
  expect(sandbox.read(SETTINGS)).toBe(installed);
  await sandbox.run(UNINSTALL);
  expect([sandbox.read(SETTINGS), fs.existsSync(sandbox.path(SKILL))]).toEqual([original, false]);
  expect((await sandbox.run(UNINSTALL)).stdout).toBe('Claude Code was not connected.\n');
});

it('leaves no file behind where there was none', async () => {
  const sandbox = useSandbox();
  const env = { CLAUDE_CONFIG_DIR: sandbox.path('../elsewhere') };
  await sandbox.run(INSTALL, { env });
  expect(fs.readdirSync(env.CLAUDE_CONFIG_DIR)).toEqual(['settings.json', 'skills']);
  await sandbox.run(UNINSTALL, { env });
  expect([fs.readdirSync(env.CLAUDE_CONFIG_DIR), fs.readdirSync(sandbox.home)]).toEqual([
    [],
    ['.profile'],
  ]);
});

it('keeps what was changed after the install, also within its own group', async () => {
  const sandbox = useSandbox();
  await sandbox.run(INSTALL);
  const settings = JSON.parse(sandbox.read(SETTINGS));
  settings.hooks.Stop[0].hooks.push(THEIRS.hooks[0]);
  sandbox.write(SETTINGS, JSON.stringify({ ...settings, theme: 'dark' }));
  sandbox.write(SKILL, 'My own skill');
  await sandbox.run(INSTALL);
  await sandbox.run(UNINSTALL);
  expect(JSON.parse(sandbox.read(SETTINGS))).toEqual({
    theme: 'dark',
    hooks: { Stop: [{ hooks: THEIRS.hooks }] },
  });
  expect(sandbox.read(SKILL)).toBe('My own skill');
});

it('writes through a link, and keeps the mode', async () => {
  const sandbox = useSandbox({ 'dotfiles/settings.json': '{}' });
  const real = sandbox.path('dotfiles/settings.json');
  fs.chmodSync(real, 0o640);
  fs.mkdirSync(path.dirname(sandbox.path(SETTINGS)));
  fs.symlinkSync(real, sandbox.path(SETTINGS));
  await sandbox.run(INSTALL);
  expect([
    fs.lstatSync(sandbox.path(SETTINGS)).isSymbolicLink(),
    fs.statSync(real).mode & 0o777,
  ]).toEqual([true, 0o640]);
  expect(sandbox.read(real)).toContain('hook claude');
});

it.each([
  ['{\n  "a": 1\n  "b": 2\n}', 'is not valid JSON at line 3'],
  ['[]', 'does not hold a JSON object'],
  ['{"hooks":[]}', '"hooks" that is not an object'],
  ['{"hooks":{"Stop":{}}}', '"hooks.Stop" that is not a list'],
])('leaves %j alone', async (original, message) => {
  const sandbox = useSandbox({ [SETTINGS]: original });
  expect(await sandbox.run(INSTALL)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(message),
  });
  expect(sandbox.read(SETTINGS)).toBe(original);
  expect((await sandbox.run(['doctor'])).stdout).toContain(message);
});

it('installs a hook that runs from any path with no Node on the PATH, and is quiet once its runtime is gone', async () => {
  const sandbox = useSandbox();
  const home = sandbox.path("../it's $HOME here");
  await sandbox.run(INSTALL);
  await sandbox.run(INSTALL, { env: { SIGNOFF_HOME: home } });
  const [{ hooks }, ...stale] = JSON.parse(sandbox.read(SETTINGS)).hooks.Stop;
  const fire = () =>
    sandbox.run([hooks[0].command], {
      command: ['/bin/sh', '-c'],
      input: claudePayload(sandbox, 'Stop'),
      env: { SIGNOFF_HOME: '' },
    });
  await fire();
  expect([stale, fs.readdirSync(path.join(home, 'sessions'))]).toEqual([
    [],
    ['claude-session-1.json'],
  ]);
  fs.rmSync(path.join(home, 'lib'), { recursive: true });
  expect(await fire()).toEqual({ code: 0, stdout: '', stderr: '' });
});

it('has a doctor that names each problem until there is none', async () => {
  const sandbox = useSandbox();
  const problems = async () => {
    const { code, stdout } = await sandbox.run(['doctor', '--json']);
    const failed = JSON.parse(stdout).checks.filter(({ ok }) => !ok);
    expect(code).toBe(failed.length > 0 ? 1 : 0);
    return failed.map(({ topic }) => topic);
  };
  expect(await problems()).toEqual(['Command', 'VS Code']);
  sandbox.write(SETTINGS, '{}');
  expect(await problems()).toEqual(['Command', 'VS Code', 'Claude Code', 'Claude Code']);
  await sandbox.run(INSTALL);
  sandbox.announceWindow();
  expect(await problems()).toEqual([]);
  sandbox.write(
    SETTINGS,
    JSON.stringify({ ...JSON.parse(sandbox.read(SETTINGS)), disableAllHooks: true }),
  );
  expect(await problems()).toEqual(['Claude Code']);
});

it("takes --project in the home folder for the user's settings, also through a link", async () => {
  const sandbox = useSandbox();
  const HOME = sandbox.path('../linked-home');
  fs.symlinkSync(sandbox.home, HOME);
  await sandbox.run(['install', 'claude', '--project'], { cwd: HOME, env: { HOME } });
  expect(fs.readdirSync(sandbox.path('../home/.claude'))).toEqual(['settings.json', 'skills']);
});

it("says when the agents' copy of the command is older than this one", async () => {
  const sandbox = useSandbox();
  await sandbox.run(['install', 'claude']);
  sandbox.write('../store/lib/signoff.js', "console.log('0.0.1')");
  expect((await sandbox.run(['doctor'])).stdout).toMatch(/PROBLEM Command: .* is 0\.0\.1, and/);
});

it('has a doctor that says how to connect the first agent', async () => {
  expect((await useSandbox().run(['doctor'])).stdout).toContain('No agent is connected yet. Run');
});
