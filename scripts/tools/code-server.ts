import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { cached, npmEnvironment, unpack } from './cache';
import { findOnPath, run } from './exec';
import { installNode } from './node';

/** VS Code 1.139.1. It runs only on Node 24, which is fetched with it. */
const VERSION = '4.139.1';

/** Installs a real VS Code from its makers' npm package, and returns the command that runs it. */
export function installCodeServer(): [node: string, entry: string] {
  const root = cached(`code-server-${VERSION}`, install);
  return [
    path.join(root, 'node', 'bin', 'node'),
    path.join(root, 'app', 'out', 'node', 'entry.js'),
  ];
}

function install(root: string): void {
  const missing = ['python3', 'make', 'g++'].filter((tool) => !findOnPath(tool));
  if (missing.length > 0)
    throw new Error(`Building code-server needs ${missing.join(', ')}. Install that first.`);

  const [node, app] = [path.join(root, 'node'), path.join(root, 'app')];
  const code = path.join(app, 'lib', 'vscode');
  installNode(node);
  unpack(`code-server@${VERSION}`, app);
  const env = {
    ...npmEnvironment(),
    PATH: `${path.join(node, 'bin')}${path.delimiter}${process.env.PATH}`,
    npm_config_nodedir: node,
    JOBS: 'max',
    CXXFLAGS: '-O0',
    // conda-forge keeps libuv's headers beside Node's, not among them.
    CPATH: path.join(node, 'include'),
  };
  const quiet = ['--no-audit', '--no-fund', '--loglevel=error'];
  // In place of code-server's own install script, which also compiles Kerberos and SQLite.
  for (const cwd of [app, code, path.join(code, 'extensions')]) {
    run('npm', ['install', '--omit=dev', '--ignore-scripts', ...quiet], { cwd, env });
  }
  // The only native modules that VS Code needs and that do not come built.
  const native = ['@vscode/spdlog', '@vscode/native-watchdog'];
  run('npm', ['rebuild', '--ignore-scripts=false', ...quiet, ...native], { cwd: code, env });
  const loadAll = [...native, 'node-pty', '@parcel/watcher']
    .map((name) => `require('${name}');`)
    .join('');
  run(path.join(node, 'bin', 'node'), ['--input-type=commonjs', '-e', loadAll], { cwd: code });
}

/** Links some of VS Code's built-in extensions into `folder`, and returns the flags to load only those. */
export function onlyBuiltIns(names: string[], folder: string): string[] {
  const all = path.resolve(installCodeServer()[1], '../../../lib/vscode/extensions');
  fs.mkdirSync(folder);
  for (const name of names) fs.symlinkSync(path.join(all, name), path.join(folder, name));
  return ['--vscode-option', `builtin-extensions-dir=${folder}`];
}

export interface CodeServerOptions {
  /** Gets the settings, the extensions and code-server's own configuration. */
  profile: string;
  extensions: string[];
  env: NodeJS.ProcessEnv;
  args: string[];
  /** Its proxy is its port forwarding. It leads to any local port, and so is off unless needed. */
  forwardsPorts?: boolean;
}

export interface CodeServer {
  /** Such as `127.0.0.1:40123`. */
  host: string;
  process: ChildProcess;
  stop(): Promise<void>;
}

/** Starts VS Code on a free loopback port, with no gallery, telemetry or update check. */
export async function startCodeServer({
  profile,
  extensions,
  env: given,
  args,
  forwardsPorts = false,
}: CodeServerOptions): Promise<CodeServer> {
  const [node, entry] = installCodeServer();
  const env = { ...given, EXTENSIONS_GALLERY: '{}' };
  const common = [
    entry,
    ...['--config', path.join(profile, 'code-server.yaml')],
    ...['--user-data-dir', path.join(profile, 'data')],
    ...['--extensions-dir', path.join(profile, 'extensions')],
    ...['--disable-telemetry', '--disable-update-check'],
    ...(forwardsPorts ? [] : ['--disable-proxy']),
  ];
  if (extensions.length > 0) {
    run(node, [...common, ...extensions.flatMap((vsix) => ['--install-extension', vsix])], {
      env,
      stdio: ['ignore', 'ignore', 'inherit'],
    });
  }
  // In a process group of its own, so that stopping it ends all that it started.
  const server = spawn(
    node,
    [...common, '--bind-addr', '127.0.0.1:0', '--disable-workspace-trust', ...args],
    {
      env,
      detached: true,
      stdio: ['ignore', 'pipe', 'pipe'],
    },
  );
  const kill = (): void => {
    try {
      if (server.pid) process.kill(-server.pid, 'SIGKILL');
    } catch {
      // It has already ended.
    }
  };
  process.once('exit', kill);
  const exited = once(server, 'exit');

  let output = '';
  const host = await new Promise<string>((resolve, reject) => {
    const read = (chunk: Buffer): void => {
      output = (output + chunk.toString()).slice(-10_000);
      const address = /listening on http:\/\/(127\.0\.0\.1:\d+)/.exec(output)?.[1];
      if (address) resolve(address);
    };
    server.stdout.on('data', read);
    server.stderr.on('data', read);
    exited.then(() => reject(new Error(`code-server ended:\n${output}`)), reject);
  });
  return {
    host,
    process: server,
    async stop(): Promise<void> {
      kill();
      process.off('exit', kill);
      await exited;
    },
  };
}
