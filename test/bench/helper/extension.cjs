// Activates Signoff, runs commands for the benchmark, and says when each began.
const fs = require('node:fs');
const net = require('node:net');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const vscode = require('vscode');

/** VS Code starts no `onStartupFinished` extension until this returns, or ten seconds have passed. */
const QUIET_MS = 6000;

exports.activate = async ({ subscriptions }) => {
  // Alone, as VS Code's figure for an extension also counts those that load in the same batch.
  await sleep(QUIET_MS);
  await vscode.extensions.getExtension('signoff.signoff').activate();

  vscode.commands.registerCommand('bench.emptyWebview', () => {
    const options = { enableScripts: true };
    const panel = vscode.window.createWebviewPanel('empty', 'Empty', -1, options);
    panel.webview.html = '<!DOCTYPE html><h1>Empty</h1>';
  });
  const server = net.createServer((socket) => {
    socket.once('data', async (request) => {
      const { command, file } = JSON.parse(request);
      const began = Date.now();
      await vscode.commands.executeCommand(command, file && vscode.Uri.file(file));
      socket.end(String(began));
    });
  });
  const address = path.join(process.env.HOME, 'bench.sock');
  fs.rmSync(address, { force: true });
  server.listen(address);
  subscriptions.push({ dispose: () => server.close() });
};
