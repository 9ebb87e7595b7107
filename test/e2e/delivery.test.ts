import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, onTestFinished } from 'vitest';
import { eventually } from '../support/eventually';
import { Panel } from '../support/panel';
import { pressInRow } from '../support/row-action';
import { until } from '../support/until';
import { useVsCode } from '../support/use-vscode';

/** Stands in for an agent that Signoff has no hooks for: it keeps all that its terminal sends it. */
const RECORDER = `#!${process.execPath}
process.stdin.setRawMode(true);
process.stdin.on('data', (bytes) => require('node:fs').appendFileSync(process.argv[2], bytes));
console.log('listening');
`;

const shared = useVsCode({
  prepare(sandbox) {
    for (const name of ['codex', 'unknown-agent'])
      fs.chmodSync(sandbox.write(`../bin/${name}`, RECORDER), 0o755);
  },
});

const plan = (title) => `# ${title}\n\nRemove the rate limit.\n`;
const received = (name) =>
  fs.existsSync(shared.sandbox.path(name)) ? shared.sandbox.read(name) : '';

async function openByHand(name, title) {
  shared.sandbox.write(name, plan(title));
  await shared.window.command('Signoff: Review agent plan');
  await shared.window.pick(title);
  return shared.window.panel(title);
}

async function startRecorder(command) {
  await shared.window.inNewTerminal(command);
  await shared.window.terminal.filter({ hasText: 'listening' }).waitFor();
}

it('has `signoff` in its terminals with no Node on the PATH, and prints the packet there', async () => {
  const { sandbox, window } = shared;
  sandbox.write('typed.md', plan('From a terminal'));
  await window.inNewTerminal('which node || signoff review typed.md; echo "exit $?"');
  const panel = await window.panel('From a terminal');
  await panel.button('Approve').click();
  await window.terminal.filter({ hasText: /round 1: approved.*exit 0/s }).waitFor();
  await panel.banners.getByText('Delivered to the agent.').waitFor();
  await eventually(() => panel.button('Approve').isDisabled()).toBe(true);
});

it('keeps the feedback of a killed waiter out of a bare shell, and gives it to the next wait', async () => {
  const { sandbox, window } = shared;
  await window.inNewTerminal();
  const { id, child, panel } = await shared.review('killed.md', plan('Killed waiter'));
  await panel.say('Comment', 'rate limit', 'touch ran-as-a-command');
  child.kill('SIGKILL');
  await panel.root.getByText('is waiting').waitFor({ state: 'hidden' });
  await panel.button(/^Request changes/).click();
  await panel.banners.getByText('it is on the clipboard').waitFor();
  expect(await window.terminal.innerText()).not.toContain('review');

  await panel.button('Send to a terminal…').click();
  await panel.banners.getByText('No terminal here is running an agent').waitFor();
  const { code, stdout } = await sandbox.run(['wait', id]);
  expect([code, stdout]).toEqual([0, await window.clipboard()]);
  expect(stdout).toContain('touch ran-as-a-command');
  await panel.banners.getByText('Delivered to the agent.').waitFor();
});

it('asks before it pastes to the only agent, finds that after a reload, and leaves Enter to the person', async () => {
  const { window } = shared;
  await startRecorder('codex codex.log');
  await window.inNewTerminal();
  // VS Code notes which terminals to bring back once they have not changed for 500 ms, and gives no sign of it.
  await sleep(2000);
  await window.reload();
  // VS Code brings its terminals back some seconds after its extensions.
  await eventually(() => shared.page.locator('.tabs-list .monaco-list-row').count()).toBe(2);
  await window.terminal.waitFor();
  const panel = await openByHand('found.md', 'Found terminal');
  await panel.remark('é漢🙂\n\x1b[201~\x03rm -rf');
  await panel.button(/^Request changes/).click();
  await window.pick('Codex');
  await panel.banners.getByText('Pasted into the terminal of Codex').waitFor();
  await eventually(() => received('codex.log')).toContain('\x1b[201~');
  const [leadIn, paste, after] = received('codex.log')
    .split('\x1b[200~')
    .flatMap((part) => part.split('\x1b[201~'));
  expect([leadIn, after]).toEqual(['Follow this review from me: ', '']);
  expect(paste).toMatch(
    /^# Review of found\.md, round 1: changes requested\r.*é漢🙂\r\[201~rm -rf\r/s,
  );
});

it('asks once which terminal it is, and never for a verdict from a browser', async () => {
  await startRecorder('unknown-agent picked.log');
  const panel = await openByHand('picked.md', 'Picked terminal');
  await panel.remark('first round');
  await panel.button(/^Request changes/).click();
  await panel.banners.getByText('Saved. Delivering…').waitFor();
  await shared.page.locator('.quick-input-list .label-name', { hasText: 'unknown-agent' }).click();
  await panel.banners.getByText('Pasted into the terminal').waitFor();
  await panel.remark('second round');
  await panel.button('Request changes (1)').click();
  await eventually(() => received('picked.log').match(/\w+ round/g)).toEqual([
    'first round',
    'second round',
  ]);

  const { sandbox, window, vscode } = shared;
  await window.command('Signoff: Review on my phone');
  await window.pick('On this computer only');
  await window.tab('Review on my phone').waitFor();
  const { address, token } = await sandbox.json(['serve', '--status']);
  const browser = new Panel(await vscode.context.newPage());
  onTestFinished(() => browser.page.close());
  const sendBack = async (name, words, outcome) => {
    const { review: id } = await sandbox.json(['comment', name, words]);
    await browser.page.goto(`${address}?token=${token}&review=${id}`);
    await browser.button('Request changes (1)').click();
    await browser.banners.getByText(outcome).waitFor();
    return id;
  };
  await sendBack('picked.md', 'third round', 'Pasted into the terminal');
  sandbox.write('unasked.md', plan('Unasked'));
  const id = await sendBack('unasked.md', 'another review', /not delivered/i);
  expect(received('picked.log')).toMatch(/third round(?![^]*another review)/);
  expect((await sandbox.run(['wait', id])).stdout).toContain('another review');
  await window.command('Signoff: Stop serving');
});

it('takes a waiting caller to the panel of a review that is started afresh', async () => {
  const first = await shared.review('reused.md', plan('First task'));
  await first.panel.button('Approve').click();
  await first.result;
  const { panel, result } = await shared.review('reused.md', plan('Second task'));
  await panel.button('Start afresh').click();
  await shared.window.tab('First task').waitFor();
  await (await shared.window.panel('Second task')).button('Approve').click();
  expect((await result).stdout).toContain('reused.md, round 1: approved');
});

it('offers Send in the status bar and the sidebar after the panel is closed', async () => {
  const { window, page } = shared;
  const closeWithComment = async (name, title) => {
    const { panel, result } = await shared.review(name, plan(title));
    await panel.say('Comment', 'rate limit', `On ${title}`);
    await window.closeEditors();
    await window.status.getByText('The agent is waiting · 1 unsent').waitFor();
    return { result };
  };

  const first = await closeWithComment('status.md', 'Status bar');
  await window.status.click();
  await page
    .locator('.quick-input-list .label-name', { hasText: 'Send feedback on Status bar' })
    .click();
  expect((await first.result).stdout).toContain('On Status bar');
  await window.status.waitFor({ state: 'hidden' });

  const second = await closeWithComment('sidebar.md', 'Sidebar');
  await window.command('Signoff: Focus on Reviews View');
  const row = page.getByRole('treeitem', { name: /Sidebar.*is waiting · 1 unsent/s });
  await pressInRow(row, 'Send feedback');
  expect((await second.result).stdout).toContain('On Sidebar');
  await page.getByRole('treeitem', { name: /Sidebar.*changes requested/s }).click();
  await (await window.panel('Sidebar')).banners.getByText('Delivered to the agent.').waitFor();
});

it('opens each review in the window of its terminal, else of its folder', async () => {
  const { sandbox, vscode, window } = shared;
  sandbox.write('../worktree/plan.md', plan('In the worktree'));
  sandbox.write('../worktree/asked.md', plan('Asked from the first window'));
  const other = await (await vscode.newWindow()).open(sandbox.path('../worktree'));
  const there = await sandbox.startWaiting(['review', 'plan.md'], { cwd: '../worktree' });
  const panel = await other.panel('In the worktree');

  await window.inNewTerminal('cd ../worktree && signoff review asked.md');
  await window.panel('Asked from the first window');
  expect([await window.tab('Review').count(), await other.tab('Review').count()]).toEqual([1, 1]);
  await panel.button('Approve').click();
  expect((await there.result).stdout).toContain('# Review of plan.md, round 1: approved');
  await until(
    'the other caller to be the only one',
    () => sandbox.store.presence.callers().length === 1,
  );
  await other.page.close();
});
