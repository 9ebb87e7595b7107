import fs from 'node:fs';
import path from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { planPayload } from '../support/claude-payloads';
import { expectToReview, withNpm } from '../support/installing';
import { Panel } from '../support/panel';
import { Reviewer } from '../support/review';
import { Sandbox } from '../support/sandbox';
import { usePage } from '../support/use-page';
import { PLAN } from '../support/use-sandbox';

const pages = usePage();
let sandbox, signoff, library, packed;

beforeAll(async () => {
  sandbox = new Sandbox({ 'plan.md': PLAN, 'other.md': '# Another plan\n\nOne step.\n' });
  const { npm, prefix, installGlobally } = withNpm(sandbox, { npm_config_offline: 'true' });
  const options = ['--ignore-scripts', '--json', '--pack-destination', sandbox.root];
  [packed] = JSON.parse(await npm(['pack', ...options], process.cwd()));
  signoff = await installGlobally(path.join(sandbox.root, packed.filename));
  library = path.join(prefix, 'lib');
});
afterAll(() => sandbox.dispose());

const run = (...args) => sandbox.run(args, { command: [signoff] });

it('holds the command and its pages, and none of the parts of the extension', () => {
  const files = packed.files.map((file) => file.path);
  expect(files.filter((file) => !/^dist\/(webview\/|signoff-)/.test(file)).sort()).toEqual([
    'LICENSE',
    'README.md',
    'dist/THIRD-PARTY-NOTICES.txt',
    'dist/copilot.d.ts',
    'dist/copilot.js',
    // npm packs `main` whatever it is told.
    'dist/extension.js',
    'dist/mcp.js',
    'dist/opencode.js',
    'dist/pi.js',
    'dist/signoff.js',
    'package.json',
  ]);
});

it('reviews a plan in a browser', async () => {
  await expectToReview(sandbox, signoff, await pages.newPage());
});

it('connects Claude Code, whose hook then gets a verdict', async () => {
  sandbox.announceWindow();
  expect(await run('install', 'claude')).toMatchObject({ code: 0 });
  expect(await run('doctor')).toMatchObject({ code: 0 });

  const { hooks } = JSON.parse(sandbox.read('../home/.claude/settings.json'));
  const hook = await sandbox.startWaiting([hooks.PermissionRequest[0].hooks[0].command], {
    command: ['sh', '-c'],
    input: planPayload(sandbox, 'other.md'),
  });
  new Reviewer(sandbox.store, hook.id).decide('approved');
  expect(JSON.parse((await hook.result).stdout).hookSpecificOutput.decision.behavior).toBe('allow');
});

it("exports a page that works, also through the agents' copy of the command", async () => {
  const args = ['export', 'plan.md', '--format', 'html'];
  const page = await pages.newPage();
  await page.goto(`file://${sandbox.write('plan.html', (await run(...args)).stdout)}`);
  await new Panel(page).document.getByText('Remove the rate limit').waitFor();

  await run('install', 'claude');
  const command = [path.join(sandbox.store.home, 'bin', 'signoff')];
  expect((await sandbox.run(args, { command })).stdout).toContain('"signoff/main.js":"data:');
});

it('serves MCP', async () => {
  const client = new Client({ name: 'client', version: '1' });
  onTestFinished(() => client.close());
  const server = { command: signoff, args: ['mcp'], cwd: sandbox.workspace, env: sandbox.env };
  await client.connect(new StdioClientTransport(server));
  expect((await client.listTools()).tools.map(({ name }) => name)).toContain('review');
});

it('can be imported as signoff/copilot', async () => {
  const program = path.join(library, 'program.mjs');
  fs.writeFileSync(
    program,
    "import { copilotHandlers } from 'signoff/copilot'; console.log(Object.keys(copilotHandlers({})));",
  );
  const { stdout, stderr } = await sandbox.run([program], { command: ['node'] });
  expect(stdout, stderr).toContain('onExitPlanModeRequest');
});
