import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { useSandbox } from '../support/use-sandbox';

const THEIRS = {
  '../home/.claude/settings.json': '{ "model": "x" }',
  '../home/.codex/hooks.json':
    '{\r\n\t"hooks": {"Stop": [{"hooks": [{"type": "command", "command": "audit"}]}]}\r\n}',
  '../home/.gemini/settings.json': '// Mine\n{\n    "ui": { "theme": "Dracula" }\n}\n',
  '../home/.copilot/hooks/audit.json': '{"version":1,"hooks":{}}',
  '../home/.config/opencode/plugins/mine.js': 'export const Mine = () => ({});',
  '../home/.pi/agent/settings.json': '{}',
  '../home/.cursor/hooks.json': '{"version":1,"hooks":{"afterFileEdit":[{"command":"format"}]}}',
  '../home/.agents/skills/mine/SKILL.md': 'My own skill',
};
const SKILL = '../home/.agents/skills/signoff/SKILL.md';

const filesIn = (folder) =>
  Object.fromEntries(
    fs
      .readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => fs.statSync(path.join(folder, name)).isFile())
      .map((name) => [name, fs.readFileSync(path.join(folder, name), 'utf8')]),
  );
const connected = ({ stdout }) => stdout.match(/^.+(?= is connected)/gm);

it('connects all that are there, and leaves every byte as it was', async () => {
  const sandbox = useSandbox(THEIRS);
  const before = filesIn(sandbox.home);
  expect(connected(await sandbox.run(['install', 'all']))).toEqual([
    'Claude Code',
    'Codex',
    'Gemini CLI',
    'Copilot CLI',
    'OpenCode',
    'pi',
    'Cursor',
  ]);
  await sandbox.run(['install', 'vscode']);
  expect((await sandbox.run(['install', 'all'])).stdout).not.toContain('Changed');

  sandbox.announceWindow();
  const { checks } = await sandbox.json(['doctor']);
  const unverified = checks.filter(({ message }) => message.startsWith('Unverified'));
  expect(unverified.map(({ topic }) => topic)).toEqual(['Cursor', 'VS Code agent']);

  await sandbox.run(['uninstall', 'codex']);
  expect(fs.existsSync(sandbox.path(SKILL))).toBe(true);
  expect((await sandbox.run(['doctor'])).stdout).toMatch(/^ok +Codex: It is not connected/m);
  await sandbox.run(['uninstall', 'all']);
  expect(filesIn(sandbox.home)).toEqual(before);
});

it("goes on past one agent's broken settings, and says when there is no agent", async () => {
  const sandbox = useSandbox();
  expect(await sandbox.run(['install', 'all'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('No agent was found'),
  });
  sandbox.write('../home/.codex/hooks.json', '{');
  sandbox.write('../home/.gemini/settings.json', '{}');
  const result = await sandbox.run(['install', 'all']);
  expect([result.code, connected(result)]).toEqual([1, ['Gemini CLI']]);
  expect(result.stderr).toContain('hooks.json is not valid JSON');
});

it("puts hooks in a project that name no user, and do nothing on another's machine", async () => {
  const sandbox = useSandbox(THEIRS);
  const env = { SIGNOFF_HOME: path.join(sandbox.home, '.signoff') };
  await sandbox.run(['install', 'all', '--project'], { env });
  const files = filesIn(sandbox.workspace);
  expect(
    Object.keys(files)
      .filter((name) => name.endsWith('.json'))
      .sort(),
  ).toEqual([
    '.claude/settings.local.json',
    '.codex/hooks.json',
    '.cursor/hooks.json',
    '.gemini/settings.json',
    '.github/hooks/signoff.json',
  ]);
  expect(JSON.stringify(files)).not.toContain(sandbox.root);
  for (const [name, text] of Object.entries(THEIRS)) expect(sandbox.read(name)).toBe(text);
  expect((await sandbox.run(['doctor'], { env })).stdout).toContain(
    `The hooks are in ${sandbox.path('.codex/hooks.json')}`,
  );

  const [{ bash }] = JSON.parse(files['.github/hooks/signoff.json']).hooks.agentStop;
  const input = JSON.stringify({ sessionId: 's', stopReason: 'end_turn' });
  for (const HOME of [sandbox.bin, sandbox.home]) {
    const options = { command: ['sh', '-c'], input, env: { HOME } };
    expect(await sandbox.run([bash], options)).toEqual({ code: 0, stdout: '', stderr: '' });
    expect(sandbox.store.sessions.list()).toHaveLength(HOME === sandbox.home ? 1 : 0);
  }
  await sandbox.run(['uninstall', 'all', '--project'], { env });
  expect(filesIn(sandbox.workspace)).toEqual({});
});

it.each([
  ['opencode', '.opencode/plugins/signoff.js', 'Signoff'],
  ['pi', '.pi/extensions/signoff.ts', 'default'],
])(
  "writes a project's plugin for %s that names no user, and does nothing without Signoff",
  async (id, file, exported) => {
    const sandbox = useSandbox({ [file]: '// Mine' });
    const env = { SIGNOFF_HOME: '' };
    const install = () => sandbox.run(['install', id, '--project'], { env });
    expect(await install()).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("is not Signoff's"),
    });
    fs.rmSync(sandbox.path(file));
    expect((await install()).code).toBe(0);
    expect(sandbox.read(file)).not.toContain(sandbox.root);

    fs.rmSync(path.join(sandbox.home, '.signoff', 'lib', `${id}.js`));
    expect((await sandbox.run(['doctor'], { env })).stdout).toMatch(/^PROBLEM .*The plugin needs/m);
    expect((await sandbox.run(['uninstall', id], { env })).stdout).toContain('--project');
    const script = `console.log(await (await import(process.argv[1])).${exported}({}))`;
    const args = [
      '--input-type=module',
      '-e',
      script,
      sandbox.write('plugin.mjs', sandbox.read(file)),
    ];
    expect((await sandbox.run(args, { env, command: [process.execPath] })).stdout).toBe('{}\n');
  },
);
