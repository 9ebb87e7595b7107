import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Readable } from 'node:stream';
import { findOnPath } from '../../scripts/tools/exec';
import { listNames } from '../../src/store/files';
import { Store } from '../../src/store/store';
import { until } from './until';

export const CLI = path.resolve('dist/signoff.js');

/** All that is on the PATH of a test. The machine's own agents are not, and neither is Node. */
const TOOLS =
  'sh bash env cat ls sed grep tr cut head tail sleep stty uname dirname basename readlink mkdir rm touch git ps which id';

/** A throwaway home, store and workspace, and an environment that holds nothing of the machine's. */
export class Sandbox {
  root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'so-')));
  home = path.join(this.root, 'home');
  workspace = path.join(this.root, 'project');
  bin = path.join(this.root, 'bin');
  store = new Store(path.join(this.root, 'store'));
  env = {
    HOME: this.home,
    SIGNOFF_HOME: this.store.home,
    TMPDIR: this.root,
    PATH: this.bin,
    LANG: 'C.UTF-8',
    GIT_CONFIG_NOSYSTEM: '1',
    SHELL: findOnPath('bash'),
  };
  private cleanUps = [];

  constructor(files = {}) {
    for (const folder of [this.home, this.workspace, this.bin]) fs.mkdirSync(folder);
    for (const tool of TOOLS.split(' ')) {
      const found = findOnPath(tool);
      if (found) fs.symlinkSync(found, path.join(this.bin, tool));
    }
    // VS Code takes its terminals' environment from a login shell, and /etc/profile sets the PATH.
    this.write('../home/.profile', `export PATH='${this.bin}'\n`);
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  /** Names are relative to the workspace. */
  path(name) {
    return path.resolve(this.workspace, name);
  }

  write(name, content) {
    fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
    fs.writeFileSync(this.path(name), content);
    return this.path(name);
  }

  read(name) {
    return fs.readFileSync(this.path(name), 'utf8');
  }

  /** Starts `signoff`, or another `command`. `result` resolves when it has ended. */
  start(args, { input = '', env = {}, cwd = '.', command = [process.execPath, CLI] } = {}) {
    const child = spawn(command[0], [...command.slice(1), ...args], {
      cwd: this.path(cwd),
      env: { ...this.env, ...env },
    });
    this.cleanUps.push(() => child.kill('SIGKILL'));
    // It may rightly end before it has read everything.
    child.stdin.on('error', () => {});
    if (input instanceof Readable) input.pipe(child.stdin);
    else child.stdin.end(input);
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr']) {
      child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
    }
    return { child, result: once(child, 'close').then(([code]) => ({ code, ...output })) };
  }

  run(args, options?) {
    return this.start(args, options).result;
  }

  async json(args, options?) {
    const { code, stdout, stderr } = await this.run([...args, '--json'], options);
    if (code !== 0) throw new Error(`signoff ${args.join(' ')} exited with ${code}: ${stderr}`);
    return JSON.parse(stdout);
  }

  /** Starts a command that waits for a verdict, and returns once it does, with its review's id. */
  async startWaiting(args, options?) {
    const earlier = this.store.presence.callers().map(({ review }) => review);
    const started = this.start(args, options);
    const caller = await until('the caller to wait', () =>
      this.store.presence.callers().find(({ review }) => !earlier.includes(review)),
    );
    await until(
      'its request',
      () =>
        this.store.summary(caller.review)?.verdict === null &&
        this.store.summary(caller.review).request,
    );
    return { ...started, id: caller.review };
  }

  /** Announces a window as the extension does, for tests that give the verdict through the app. */
  announceWindow(presence = {}) {
    const window = {
      type: 'window',
      id: 'window',
      folders: [this.workspace],
      focusedAt: 0,
      ...presence,
    };
    const announcement = this.store.presence.announce(window);
    this.cleanUps.push(() => announcement.dispose());
    return announcement;
  }

  endProcesses() {
    for (const cleanUp of this.cleanUps.splice(0)) cleanUp();
  }

  /** What was started in this sandbox and has outlived its terminal. Only Linux tells. */
  private strays() {
    const isOurs = (pid) =>
      readIfAllowed(`/proc/${pid}/environ`).split('\0').includes(`HOME=${this.home}`);
    return listNames('/proc')
      .map(Number)
      .filter((pid) => pid > 0 && isOurs(pid));
  }

  dispose() {
    this.endProcesses();
    for (const pid of this.strays()) kill(pid);
    fs.rmSync(this.root, { recursive: true, force: true, maxRetries: 10 });
  }
}

function readIfAllowed(file) {
  try {
    return fs.readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}

function kill(pid) {
  try {
    process.kill(pid, 'SIGKILL');
  } catch {
    // It has just ended.
  }
}
