import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { runBin } from '../../scripts/tools/exec';
import { VSIX } from '../../scripts/vsix';
import { shellLauncher } from '../../src/app/launcher';
import { Sandbox } from '../support/sandbox';
import { until } from '../support/until';
import { startVsCode } from '../support/workbench';

/** Lets the last measurement's work, and a closed page's clean-up, end before the next begins. */
const SETTLE_MS = 800;

/**
 * Runs in every frame. A webview is hidden until VS Code makes it the active frame, so its first
 * screen is the first frame drawn after that with the heading in it.
 */
const REPORT_MOMENTS = `if (/^(pending|active)-frame$/.test(frameElement?.id)) {
  for (const [moment, selector] of [['first screen', 'h1'], ['app started', '.margin']]) {
    const timer = setInterval(() => {
      if (frameElement.id !== 'active-frame' || !document.querySelector(selector)) return;
      clearInterval(timer);
      requestAnimationFrame(() => setTimeout(() => console.debug(moment + ' ' + Date.now())));
    }, 2);
  }
}`;

/**
 * As an agent runs the command, but not on code-server's Node. conda-forge's takes several times as
 * long to start as an official build, which would flatter every ratio to it.
 */
function launcherOnThisNode({ root, store: { home } }) {
  const file = path.join(root, 'launcher');
  const entry = path.join(home, 'lib', 'signoff.js');
  fs.writeFileSync(file, shellLauncher(home, process.execPath, entry), { mode: 0o700 });
  return file;
}

/** Gives `measure` a VS Code and a store of its own. */
export async function inVsCode(measure) {
  const sandbox = new Sandbox();
  let vscode;
  try {
    vscode = await startVsCode(sandbox, {
      extensions: [VSIX, packHelper(sandbox)],
      allBuiltIns: true,
    });
    return await measure(await rigOf(sandbox, vscode));
  } finally {
    await vscode?.stop();
    sandbox.dispose();
  }
}

function packHelper(sandbox) {
  const helper = path.join(sandbox.root, 'helper.vsix');
  const options = [
    '--no-dependencies',
    '--allow-missing-repository',
    '--skip-license',
    '--allow-star-activation',
  ];
  runBin('@vscode/vsce', 'vsce', ['package', ...options, '--out', helper], {
    cwd: 'test/bench/helper',
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  return helper;
}

/** A window with Signoff and the benchmark's helper extension. All times share the wall clock. */
async function rigOf(sandbox, vscode) {
  // The first is a helper that tsx calls in the functions that it compiles.
  await vscode.context.addInitScript(`window.__name = (f) => f; ${REPORT_MOMENTS}`);
  const window = await (await vscode.newWindow()).open();
  const socket = path.join(sandbox.home, 'bench.sock');
  await until('the helper', () => fs.existsSync(socket));

  const askHelper = (request, input = {}) => {
    const connection = net.connect(socket);
    connection.write(JSON.stringify({ request, ...input }));
    return json(connection);
  };
  /** Runs a command in the extension host, and returns the time at which it began. */
  const execute = (command, file?) => askHelper('execute', { command, file });
  const clear = async () => {
    sandbox.endProcesses();
    await execute('workbench.action.closeAllEditors');
    await sleep(SETTLE_MS);
  };
  /** From the time that `begin` returns to a moment of the webview that it opens. */
  const timeTo = (moment) => async (begin) => {
    await clear();
    const drawn = window.page.waitForEvent('console', (message) =>
      message.text().startsWith(moment),
    );
    const began = await begin();
    return Number(/\d+/.exec((await drawn).text())) - began;
  };
  return {
    sandbox,
    window,
    askHelper,
    execute,
    clear,
    timeToFirstScreen: timeTo('first screen'),
    timeToApp: timeTo('app started'),
    launcher: [launcherOnThisNode(sandbox)],
    async timeToExit(command, args, input = '') {
      const { child } = sandbox.start(args, { command, input });
      // From here, as forking this large process takes a while of its own.
      const began = performance.now();
      await once(child, 'exit');
      return performance.now() - began;
    },
    node: [process.execPath],
  };
}
