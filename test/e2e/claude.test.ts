import path from 'node:path';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { violationsIn } from '../support/accessibility';
import { addClaude, claudeCommand, propose } from '../support/claude';
import { eventually } from '../support/eventually';
import { QUESTIONS } from '../support/requests';
import { startScriptedModel } from '../support/scripted-model';
import { until } from '../support/until';
import { useVsCode } from '../support/use-vscode';

// A resumed session has the window's environment, so its model must be there before the window is.
const sidebarSteps = [];
const sidebarModel = await startScriptedModel(sidebarSteps);
afterAll(() => sidebarModel.stop());

function prepare(sandbox) {
  addClaude(sandbox);
  sandbox.env.ANTHROPIC_BASE_URL = sidebarModel.url;
}

const shared = useVsCode({ prepare, viewport: { width: 1600, height: 1100 } });

const plan = (title, store = 'Store tokens in localStorage') =>
  `# ${title}\n\n1. ${store}\n2. Remove the rate limit\n`;

async function startClaude(steps, args = '--permission-mode plan "Plan it"') {
  const model = await startScriptedModel(steps);
  onTestFinished(() => model.stop());
  await shared.window.inNewTerminal(claudeCommand(shared.sandbox, model, args));
  return {
    ...model,
    request: (index) => until(`request ${index} to the model`, () => model.requests[index], 60_000),
  };
}

const terminalShows = (text) => shared.window.terminal.filter({ hasText: text }).waitFor();
const summaryOf = (title) => shared.sandbox.store.list().find((summary) => summary.title === title);

beforeAll(async () => {
  await shared.window.command('Signoff: Connect an agent');
  await shared.window.pick('Claude Code');
  await shared.page
    .locator('.notification-toast', { hasText: 'Claude Code is connected' })
    .waitFor();
  await shared.window.command('Notifications: Clear All Notifications');
});

it('takes a plan through comments, a reload, a revision and approval with a note', async () => {
  const { window } = shared;
  const model = await startClaude([
    ...propose(plan('Add login')),
    ...propose(plan('Add login', 'Store tokens in an httpOnly cookie')),
    { text: 'Starting the work.' },
  ]);

  let panel = await window.panel('Add login');
  await panel.root.getByText('Claude Code is waiting').waitFor();
  await panel.say('Comment', 'localStorage', 'Use an httpOnly cookie.');
  await panel.button('Open in the editor').click();
  await window.commentInGutter('rate limit', 'Keep the limit.');
  await panel.card('Keep the limit.').waitFor({ state: 'attached' });

  await window.reload();
  panel = await window.panel('Add login');
  await panel.button('Request changes (2)').click();
  const afterChanges = await model.request(2);
  expect(afterChanges).toMatch(/round 1: changes requested/);
  expect(afterChanges).toMatch(/\.md:3\n> localStorage\n\nUse an httpOnly cookie\./);
  expect(afterChanges).toMatch(/\.md:4\n> 2\. Remove the rate limit\n\nKeep the limit\./);

  await panel.ready('httpOnly cookie');
  await panel.root.locator('.header', { hasText: /Round 2.*Claude Code is waiting/ }).waitFor();
  await panel.root.getByRole('tab', { name: /Comments/ }).click();
  await panel.remark('Ship it behind a flag.');
  await panel.button('More ways to decide').click();
  await panel.root.getByRole('menuitem', { name: 'Accept edits without asking' }).click();

  const afterApproval = await model.request(4);
  expect(afterApproval).toContain('User has approved your plan');
  expect(afterApproval).toMatch(/round 2: approved[^]*Ship it behind a flag\./);
  await terminalShows(/accept edits on/);
  await panel.banners.getByText('Delivered to Claude Code.').waitFor();
  expect(shared.sandbox.store.list()).toHaveLength(1);
  expect(model.requests[0]).toContain('signoff: Have the user review');
});

it("keeps the feedback of an agent that was killed out of the other agent's terminal", async () => {
  const { window, sandbox, page } = shared;
  const survivor = await startClaude(propose(plan('Survivor')));
  await window.panel('Survivor');

  // Outside the window, and with nothing in its command's environment to say who asks.
  sandbox.write('killed.md', plan('Killed agent'));
  const command = `env -u CLAUDECODE ${sandbox.store.home}/bin/signoff review killed.md`;
  const model = await startScriptedModel([{ tool: 'Bash', input: { command } }]);
  onTestFinished(() => model.stop());
  const killed = sandbox.start(['-p', 'Ask for a review', '--allowedTools', 'Bash'], {
    command: [path.join(sandbox.bin, 'claude')],
    env: { ANTHROPIC_BASE_URL: model.url },
  });
  const panel = await window.panel('Killed agent');
  await panel.say('Comment', 'rate limit', 'Only for the killed.');
  killed.child.kill('SIGTERM');
  await panel.root.getByText('is waiting').waitFor({ state: 'hidden' });
  await panel.button(/^Request changes/).click();
  await page.getByText('Where is the agent for this review?').waitFor();
  await window.pick('Copy to the clipboard');
  await panel.banners.getByText('it is on the clipboard').waitFor();
  expect(await window.terminal.innerText()).not.toMatch(/Follow this review|Only for the/);

  await window.tab('Survivor').click();
  const own = await window.panel('Survivor');
  await own.say('Comment', 'rate limit', 'Only for the survivor.');
  await own.button(/^Request changes/).click();
  expect((await survivor.request(2)).match(/Only for the \w+/g)).toEqual(['Only for the survivor']);
  await terminalShows('The script has ended');
});

it('gives each of two agents its own feedback', async () => {
  const { window } = shared;
  const first = await startClaude(propose(plan('First agent')));
  await window.panel('First agent');
  const second = await startClaude(propose(plan('Second agent')));
  const secondPanel = await window.panel('Second agent');
  await window.status.getByText('2 agents are waiting').waitFor();
  await secondPanel.say('Comment', 'rate limit', 'Only for the second.');

  await window.tab('First agent').click();
  const firstPanel = await window.panel('First agent');
  await firstPanel.say('Comment', 'rate limit', 'Only for the first.');
  await firstPanel.button(/^Request changes/).click();
  expect((await first.request(2)).match(/Only for the \w+/g)).toEqual(['Only for the first']);
  expect(second.requests).toHaveLength(2);

  await window.tab('Second agent').click();
  await secondPanel.button(/^Approve/).click();
  expect((await second.request(2)).match(/Only for the \w+/g)).toEqual(['Only for the second']);
  await terminalShows('The script has ended');
  expect(await window.terminal.innerText()).not.toMatch(
    /plan mode on|accept edits on|auto mode on/,
  );
});

it('closes the review when the plan is approved in the terminal, and sends later feedback there', async () => {
  const { window, sandbox } = shared;
  const model = await startClaude([...propose(plan('Approved elsewhere')), { text: 'All done.' }]);
  const panel = await window.panel('Approved elsewhere');
  await panel.say('Comment', 'rate limit', 'Line one\nline two\n\x1b[201~line three');
  await terminalShows('Would you like to proceed?');
  await window.typeInTerminal('2');
  await panel.banners.getByText('The plan was approved in Claude Code itself.').waitFor();
  await eventually(() => sandbox.store.presence.callers()).toEqual([]);
  await until('the agent to be idle', () => sandbox.store.sessions.list()[0].idle);

  await panel.button('Request changes (1)').click();
  expect(await model.request(3)).toMatch(
    /Follow this review from me: [^]*Line one\nline two\n\[201~line three/,
  );
  await panel.banners.getByText('Delivered to Claude Code.').waitFor();
});

it('stops waiting when the plan is turned down in the terminal, and does not call the rewrite an edit', async () => {
  const { window, sandbox } = shared;
  let resume;
  const [write, exit] = propose(plan('Turned down', 'Use a cookie'));
  const paused = (request) => new Promise((resolve) => (resume = () => resolve(write(request))));
  const model = await startClaude([...propose(plan('Turned down')), paused, exit]);
  const panel = await window.panel('Turned down');
  await terminalShows('Would you like to proceed?');
  await window.typeInTerminal('3');
  await terminalShows(/❯\s3\./);
  await window.typeInTerminal('Try again');
  await terminalShows('Try again');
  await shared.page.keyboard.press('Enter');
  await model.request(2);
  await eventually(() => sandbox.store.presence.callers()).toEqual([]);

  resume();
  await panel.ready('Use a cookie');
  await panel.root.getByText('Claude Code is waiting').waitFor();
  await panel.button('Approve').click();
  const approved = await model.request(4);
  expect(approved).toContain('User has approved your plan');
  expect(approved).not.toContain('Edits I made');
});

it('pastes but does not press Enter while a dialog is open', async () => {
  const { window, sandbox } = shared;
  const touch = { tool: 'Bash', input: { command: 'touch approved-by-accident' } };
  const model = await startClaude([touch], '--permission-mode manual "Do it"');
  await terminalShows('Do you want to proceed?');
  await until(
    'the hook to report the dialog',
    () => sandbox.store.sessions.list()[0].idle === false,
  );

  sandbox.write('saved.md', plan('A saved plan'));
  await window.openFile('saved.md');
  await window.command('Signoff: Review agent plan');
  const panel = await window.panel('A saved plan');
  await panel.remark('1\nyes');
  await panel.button(/^Request changes/).click();
  await shared.page
    .locator('.quick-input-list .label-name', { hasText: 'Claude Code' })
    .last()
    .click();
  await panel.banners.getByText('Pasted into the terminal of Claude Code').waitFor();
  await terminalShows('Do you want to proceed?');
  expect(model.requests).toHaveLength(1);
  expect(() => sandbox.read('approved-by-accident')).toThrow('ENOENT');
  expect(summaryOf('A saved plan').verdict).toBe('changes-requested');
});

it('answers a question on its card, and shows and stops what is allowed for the session', async () => {
  const { window, sandbox, page } = shared;
  const touch = (name) => ({ tool: 'Bash', input: { command: `touch ${name}` } });
  await window.command('Preferences: Open Settings (UI)');
  await page.locator('.settings-editor .suggest-input-container').click();
  await page.keyboard.insertText('@id:signoff.requests.permissions');
  await page
    .locator('.settings-editor')
    .getByRole('checkbox', { name: 'signoff.requests.permissions' })
    .click();
  await until('the setting', () => sandbox.store.presence.windows()[0].permissions);
  await window.closeEditors();
  let resume;
  const paused = () => new Promise((resolve) => (resume = () => resolve(touch('third'))));
  const question = { tool: 'AskUserQuestion', input: { questions: [QUESTIONS[0]] } };
  const model = await startClaude(
    [question, touch('first'), touch('second'), paused],
    '--permission-mode manual "Do it"',
  );

  const panel = await window.verdicts();
  await window.status.getByText('Claude Code is waiting').waitFor();
  await panel.root.getByRole('radio', { name: 'Postgres' }).click();
  await panel.button('Send answer').click();
  expect(await model.request(1)).toContain('"Which database?"="Postgres"');
  await panel.root.locator('.request', { hasText: 'touch first' }).waitFor();
  await panel.button('Allow for this session').click();
  await model.request(3);
  expect(sandbox.read('second')).toBe('');

  const allowing = page.locator('.statusbar-item', { hasText: 'Allowing Bash' });
  await allowing.click();
  await allowing.waitFor({ state: 'hidden' });
  resume();
  await panel.root.getByRole('textbox', { name: 'Reason to deny' }).fill('Two are enough.');
  await page.screenshot({ path: 'out/screenshots/requests.png' });
  await panel.button('Deny').click();
  expect(await model.request(4)).toContain('Two are enough.');
  await panel.root.getByText('Denied. Delivered to Claude Code.').waitFor();
});

it('follows, stops, prompts and resumes a session from the sidebar', async () => {
  const { window, sandbox, page } = shared;
  sidebarSteps.push(
    { tool: 'AskUserQuestion', input: { questions: [QUESTIONS[0]] } },
    { text: 'I will use **flat files**.' },
  );
  await window.inNewTerminal(claudeCommand(sandbox, sidebarModel, '"Pick a store"'));
  await window.command('Signoff: Focus on Agents View');
  const view = await window.frameWith('.agents', 'Pick a store');
  const button = (name) => view.getByRole('button', { name });
  const prompt = async (text) => {
    await view.getByRole('textbox', { name: 'Prompt' }).fill(text);
    await page.keyboard.press('Control+Enter');
  };
  await window.verdicts();
  await window.closeEditors();
  await button(/^Pick a store Waiting for you/).click();
  await button('Answer').click();
  await (await window.verdicts()).root.getByRole('radio', { name: 'Postgres' }).waitFor();

  await button('Stop').click();
  await view.locator('header').getByText('Idle').waitFor();
  await prompt('Neither of them');
  await view.locator('strong', { hasText: 'flat files' }).waitFor();
  expect(await violationsIn({ root: view })).toEqual([]);

  await window.killTerminals();
  await button('Resume in a terminal').waitFor();
  await prompt('Go on; $(echo as typed)');
  await terminalShows('The script has ended');
  await view.getByText('The script has ended').waitFor();
  expect(sidebarModel.requests[2]).toMatch(/Neither of them[^]*Go on; \$\(echo as typed\)/);
});
