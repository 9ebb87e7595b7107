// Runs commands for the benchmark, and answers with the time at which each began.
const net = require('node:net');
const path = require('node:path');
const vscode = require('vscode');

exports.activate = ({ subscriptions }) => {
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
  server.listen(path.join(process.env.HOME, 'bench.sock'));
  subscriptions.push({ dispose: () => server.close() });
};
