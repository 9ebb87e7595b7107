// Activates Signoff, runs commands for the benchmark, and measures the extension host from inside.
const fs = require('node:fs');
const inspector = require('node:inspector/promises');
const net = require('node:net');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const vscode = require('vscode');

/** VS Code starts no `onStartupFinished` extension until this returns, or ten seconds have passed. */
const QUIET_MS = 6000;

async function inspecting(run) {
  const session = new inspector.Session();
  session.connect();
  try {
    return await run((method, params) => session.post(method, params));
  } finally {
    session.disconnect();
  }
}

const REQUESTS = {
  /** Resolves to the time at which the command began. */
  async execute({ command, file }) {
    const began = Date.now();
    await vscode.commands.executeCommand(command, file && vscode.Uri.file(file));
    return began;
  },

  async held() {
    await inspecting((post) => post('HeapProfiler.collectGarbage'));
    const count = (kind) => process.getActiveResourcesInfo().filter((each) => each === kind).length;
    const heap = process.memoryUsage().heapUsed;
    // The fewest in five seconds, as VS Code's own come and go.
    let timers = Infinity;
    for (let sample = 0; sample < 50; sample++) {
      timers = Math.min(timers, count('Timeout'));
      await sleep(100);
    }
    return { heap, watchers: count('FSEventWrap'), timers };
  },

  profile: ({ ms }) =>
    inspecting(async (post) => {
      await post('Profiler.enable');
      await post('Profiler.setSamplingInterval', { interval: 200 });
      await post('Profiler.start');
      await sleep(ms);
      return (await post('Profiler.stop')).profile;
    }),
};

exports.activate = async ({ subscriptions }) => {
  // Alone, as VS Code's figure for an extension also counts those that load in the same batch.
  await sleep(QUIET_MS);
  await vscode.extensions.getExtension('signoff.signoff').activate();

  vscode.commands.registerCommand('bench.emptyWebview', () => {
    const options = { enableScripts: true };
    const panel = vscode.window.createWebviewPanel('empty', 'Empty', -1, options);
    panel.webview.html = '<!DOCTYPE html><h1>Empty</h1><textarea></textarea>';
  });
  const server = net.createServer((socket) => {
    socket.once('data', async (data) => {
      const { request, ...input } = JSON.parse(data);
      socket.end(JSON.stringify(await REQUESTS[request](input)));
    });
  });
  const address = path.join(process.env.HOME, 'bench.sock');
  fs.rmSync(address, { force: true });
  server.listen(address);
  subscriptions.push({ dispose: () => server.close() });
};
