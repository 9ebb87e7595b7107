import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import { afterEach, before, describe, it } from 'mocha';
import * as vscode from 'vscode';
import { until } from '../support/until';

const extension = vscode.extensions.getExtension('signoff.signoff');
const workspace = vscode.workspace.workspaceFolders[0].uri.fsPath;
const execute = vscode.commands.executeCommand;

/** Runs the copy of the command that the extension put in the store. */
async function signoff(...args) {
  const entry = path.join(process.env.SIGNOFF_HOME, 'lib', 'signoff.js');
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
  const run = promisify(execFile);
  return (await run(process.execPath, [entry, ...args], { cwd: workspace, env })).stdout;
}

function writePlan(name, title, lineEnd = '\n') {
  const file = path.join(workspace, name);
  fs.writeFileSync(file, [`# ${title}`, '', 'Remove the rate limit.', ''].join(lineEnd));
  return vscode.Uri.file(file);
}

const reviewTabs = () =>
  vscode.window.tabGroups.all
    .flatMap(({ tabs }) => tabs)
    .filter(({ input }) => input instanceof vscode.TabInputWebview)
    .map(({ label }) => label);

async function reviewShown(title) {
  await until(`the tab of "${title}"`, () => reviewTabs().includes(`Review: ${title}`));
  return JSON.parse(await signoff('list', '--json')).find((review) => review.title === title);
}

describe('Signoff in the extension host', () => {
  before(() => extension.activate());
  afterEach(() => execute('workbench.action.closeAllEditors'));

  it('registers exactly the commands that it contributes', async () => {
    const contributed = extension.packageJSON.contributes.commands.map(({ command }) => command);
    const views = Object.values(extension.packageJSON.contributes.views).flat();
    const actions = ['focus', 'open', 'removeView', 'resetViewLocation', 'toggleVisibility'];
    const madeByVsCode = views.flatMap(({ id }) => actions.map((action) => `${id}.${action}`));
    const registered = (await vscode.commands.getCommands()).filter(
      (id) => id.startsWith('signoff.') && !madeByVsCode.includes(id),
    );
    assert.deepEqual(registered.sort(), contributed.sort());
  });

  it('reviews the active Markdown file, in one panel however often it is asked', async () => {
    const uri = writePlan('active.md', 'The active file');
    await vscode.window.showTextDocument(uri);
    await execute('signoff.reviewPlan');
    const { id } = await reviewShown('The active file');
    await execute('signoff.reviewPlan', uri);
    await execute('signoff.openReview', id);
    assert.deepEqual(reviewTabs(), ['Review: The active file']);
  });

  it('stays in the same review when the title changes', async () => {
    await execute('signoff.reviewPlan', writePlan('renamed.md', 'The old title'));
    const { id } = await reviewShown('The old title');
    writePlan('renamed.md', 'The new title');
    assert.equal((await reviewShown('The new title')).id, id);
  });

  it('opens a panel for a waiting agent, and hands it the feedback', async () => {
    writePlan('waiting.md', 'An agent waits');
    const packet = signoff('review', 'waiting.md');
    const { id, waiting } = await reviewShown('An agent waits');
    assert.equal(waiting, true);
    await signoff('comment', 'waiting.md:3', 'Keep it.');
    await execute('signoff.sendFeedback', id);
    assert.match(await packet, /changes requested[^]*waiting\.md:3\n> Remove the rate limit\./);
  });

  it('saves and sends an edit to a CRLF file, to the clipboard when nobody waits', async () => {
    const uri = writePlan('edited.md', 'An edit', '\r\n');
    await execute('signoff.reviewPlan', uri);
    const { id } = await reviewShown('An edit');
    const editor = await vscode.window.showTextDocument(uri);
    await editor.edit((edit) => edit.replace(new vscode.Range(2, 0, 2, 6), 'Keep'));
    await execute('signoff.sendFeedback', id);
    assert.match(
      await vscode.env.clipboard.readText(),
      /-Remove the rate limit\.\r?\n\+Keep the rate limit\./,
    );
    assert.match(fs.readFileSync(uri.fsPath, 'utf8'), /\r\nKeep the rate limit\.\r\n$/);
  });

  it('puts `signoff` on the PATH of its terminals', async () => {
    writePlan('terminal.md', 'From a terminal');
    const terminal = vscode.window.createTerminal({ cwd: workspace });
    terminal.sendText('signoff review terminal.md --no-wait');
    assert.deepEqual((await reviewShown('From a terminal')).paths, ['terminal.md']);
    terminal.dispose();
  });

  it('connects an agent, and disconnects it without a trace', async () => {
    const settings = path.join(os.homedir(), '.claude', 'settings.json');
    const original = '{ "model": "opus" }\n';
    fs.mkdirSync(path.dirname(settings));
    fs.writeFileSync(settings, original);
    await execute('signoff.connectAgent', 'claude');
    assert.equal(JSON.parse(await signoff('doctor', '--json')).ok, true);
    await execute('signoff.disconnectAgent', 'claude');
    assert.equal(fs.readFileSync(settings, 'utf8'), original);
  });
});
