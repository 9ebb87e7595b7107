import { createRequire } from 'node:module';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { installTerminal } from '../../scripts/tools/agents';
import { until } from './until';

/** Runs one of the sandbox's programs in a pseudo-terminal, until the current test ends. */
export function startTui(sandbox, [program, ...args], env = {}) {
  const load = createRequire(path.join(installTerminal(), 'package.json'));
  const size = { cols: 160, rows: 50 };
  const terminal = new (load('@xterm/headless').Terminal)({ ...size, allowProposedApi: true });
  const child = load('@lydell/node-pty').spawn(path.join(sandbox.bin, program), args, {
    ...size,
    name: 'xterm-256color',
    cwd: sandbox.workspace,
    env: { ...sandbox.env, ...env },
  });
  child.onData((data) => terminal.write(data));
  // Programs ask the terminal where the cursor is, and wait for the answer.
  terminal.onData((data) => child.write(data));
  let isRunning = true;
  const ended = new Promise((resolve) => child.onExit(resolve)).then(() => (isRunning = false));
  const stop = async () => {
    if (isRunning) process.kill(-child.pid, 'SIGKILL');
    await ended;
  };
  onTestFinished(stop);

  const screen = () => {
    const { active } = terminal.buffer;
    const row = (_, index) => active.getLine(active.baseY + index)?.translateToString(true);
    return Array.from({ length: size.rows }, row).join('\n').trimEnd();
  };
  /** As `until`, and a failure shows the screen. */
  const waitFor = (what, read) =>
    until(what, read, 90_000).catch((error) => {
      throw new Error(`${error.message} The screen:\n${screen()}`);
    });
  const see = (wanted) =>
    waitFor(`the terminal to show ${wanted}`, () =>
      typeof wanted === 'string' ? screen().includes(wanted) : wanted.test(screen()),
    );
  return {
    pid: child.pid,
    screen,
    waitFor,
    see,
    stop,
    press: (keys) => child.write(keys),
    /** A dialog ignores keys for a moment after it opens. Repeating `keys` must be harmless. */
    async pressUntil(keys, what, read) {
      let pressedAt = 0;
      await waitFor(what, () => {
        if (read()) return true;
        if (Date.now() - pressedAt < 500) return false;
        pressedAt = Date.now();
        child.write(keys);
        return false;
      });
    },
    /** Pastes one short line, and presses Enter once it shows. */
    async submit(line) {
      child.write(`\x1b[200~${line}\x1b[201~`);
      await see(line);
      child.write('\r');
    },
  };
}
