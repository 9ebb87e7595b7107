import { spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Store } from '../src/store/store';
import { throwawayEnvironment } from './throwaway-environment';
import { startCodeServer } from './tools/code-server';
import { findOnPath } from './tools/exec';
import { buildVsix } from './vsix';

const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'telemetry.telemetryLevel': 'off',
};

const vsix = await buildVsix();
const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'signoff-')));
const workspace = path.join(root, 'sample');
const env = throwawayEnvironment(root, process.env);
fs.mkdirSync(env.HOME);
fs.cpSync('media/sample', workspace, { recursive: true });
fs.mkdirSync(path.join(root, 'data', 'User'), { recursive: true });
fs.writeFileSync(path.join(root, 'data', 'User', 'settings.json'), JSON.stringify(SETTINGS));

const desktop = findDesktop();
const editor = desktop ? startDesktop(desktop) : await startInBrowser();
let reviewer: ReturnType<typeof spawn> | undefined;
const finish = async (): Promise<void> => {
  reviewer?.kill();
  await editor.stop();
  fs.rmSync(root, { recursive: true, force: true, maxRetries: 5 });
  process.exit();
};
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void finish());
void editor.ended.then(finish);

// This terminal plays the agent: it asks for the review, and prints what comes back.
const store = new Store(env.SIGNOFF_HOME);
for (let asked = false; ; asked = true) {
  while (store.presence.windows().length === 0) await sleep(250);
  const args = asked ? ['wait', store.list()[0]?.id ?? ''] : ['review', 'plan.md'];
  reviewer = spawn(process.execPath, [path.resolve('dist/signoff.js'), ...args], {
    cwd: workspace,
    env,
    stdio: 'inherit',
  });
  const [code] = (await once(reviewer, 'exit')) as [number | null];
  if (code !== 3) break;
}
console.log('\nThat is what an agent would get. Press Ctrl+C to stop.');

interface Editor {
  ended: Promise<unknown>;
  stop(): Promise<void>;
}

/** `code` in a remote terminal only talks to a window elsewhere, and cannot start one. */
function findDesktop(): string | undefined {
  const hasDisplay =
    process.platform !== 'linux' || (process.env.DISPLAY ?? process.env.WAYLAND_DISPLAY);
  const onMac = '/Applications/Visual Studio Code.app/Contents/Resources/app/bin/code';
  const code =
    findOnPath(process.platform === 'win32' ? 'code.cmd' : 'code') ??
    (fs.existsSync(onMac) ? onMac : undefined);
  const isRemote = code?.includes('remote-cli') || process.env.WSL_DISTRO_NAME !== undefined;
  return hasDisplay && !isRemote ? code : undefined;
}

function startDesktop(code: string): Editor {
  const profile = [
    '--user-data-dir',
    path.join(root, 'data'),
    '--extensions-dir',
    path.join(root, 'extensions'),
    // The throwaway home has no keychain.
    '--use-inmemory-secretstorage',
  ];
  // Windows starts a .cmd file only through a shell, which takes one line.
  const shell = process.platform === 'win32';
  const quoted = (word: string): string => (shell ? `"${word}"` : word);
  const command = (...args: string[]): [string, string[]] => [
    quoted(code),
    [...profile, ...args].map(quoted),
  ];
  const installed = spawnSync(...command('--install-extension', vsix), {
    env,
    shell,
    stdio: 'inherit',
  });
  if (installed.status !== 0) throw new Error(`${code} could not install ${vsix}.`);
  console.log(
    'Opening the sample plan in VS Code, with a throwaway profile. Close the window to stop.',
  );
  const window = spawn(
    ...command('--new-window', '--wait', '--disable-workspace-trust', workspace),
    { env, shell },
  );
  return { ended: once(window, 'exit'), stop: () => Promise.resolve(void window.kill()) };
}

async function startInBrowser(): Promise<Editor> {
  const password = randomBytes(12).toString('base64url');
  fs.writeFileSync(
    path.join(root, 'code-server.yaml'),
    `auth: password\npassword: "${password}"\n`,
    { mode: 0o600 },
  );
  // These would override the password above, or hand the folder to an editor that is already open.
  const overrides = {
    PASSWORD: undefined,
    HASHED_PASSWORD: undefined,
    VSCODE_IPC_HOOK_CLI: undefined,
  };
  const server = await startCodeServer({
    profile: root,
    extensions: [vsix],
    env: { ...env, ...overrides },
    args: [],
  });
  console.log(`Open http://${server.host}/?folder=${encodeURIComponent(workspace)}`);
  console.log(
    `Password: ${password}\nThe plan opens once VS Code has loaded, which can take half a minute. Press Ctrl+C to stop.`,
  );
  return { ended: once(server.process, 'exit'), stop: () => server.stop() };
}
