// Runs the extension-host suite in code-server, the way @vscode/test-electron does on a desktop.
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { Sandbox } from '../support/sandbox';
import { startVsCode } from '../support/workbench';
import { buildSuite } from './suite';

const PATIENCE_MS = 300_000;
/** The workbench's own log lines, which come mixed in with the suite's. */
const NOISE = /^(\[|Resolv(ing|ed) connection|Creating a socket)|additional builtin extensions/;

const suite = await buildSuite();
const sandbox = new Sandbox();
// Without this option VS Code ignores the payload below, and says nothing.
const args = ['--vscode-option', 'enable-smoke-test-driver'];
const vscode = await startVsCode(sandbox, { extensions: [], args });
let result;
try {
  const window = await vscode.newWindow();
  const remote = (file) => `vscode-remote://${vscode.host}${pathToFileURL(file).pathname}`;
  let finish;
  const finished = new Promise((resolve) => (finish = resolve));
  await window.page.exposeFunction('codeAutomationExit', finish);
  await window.page.exposeFunction('codeAutomationLog', (_level, words) => {
    if (!NOISE.test(words[0])) console.log(...words);
  });
  const payload = [
    ['extensionDevelopmentPath', remote('.')],
    ['extensionTestsPath', remote(suite)],
  ];
  await window.goTo(sandbox.workspace, { payload: JSON.stringify(payload) });
  result = await Promise.race([finished, sleep(PATIENCE_MS, 'no result in time')]);
} finally {
  await vscode.stop();
  sandbox.dispose();
}
if (result !== 0) console.error(`The extension-host suite failed: ${result}.`);
process.exit(result === 0 ? 0 : 1);
