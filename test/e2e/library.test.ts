import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { addClaude } from '../support/claude';
import { planThat } from '../support/drafts';
import { eventually } from '../support/eventually';
import { typeInQuickInput } from '../support/quick-input';
import { startScriptedModel } from '../support/scripted-model';
import { until } from '../support/until';
import { useVsCode } from '../support/use-vscode';

const DAY = 86_400;
const WINDOWS_PLAN = Buffer.from(
  '\ufeff---\r\ntodos:\r\n  - status: done\r\n---\r\n# Cache the catalogue\r\n\r\nNo final line end',
  'utf16le',
);
/** Newest first. */
const PLANS = {
  '../home/.claude/plans/calm-otter.md': '# Add OAuth login\n\n## Steps\n\nStore the tokens.\n',
  'plans/cache.md': WINDOWS_PLAN,
  'docs/plans/2026/orders.md':
    '---\nstatus: active\nlabels: db, api\n---\n# Split the orders table\n',
  'plans/search.md': '---\nstatus: pending\nproject: api\n---\n# Rank search results\n',
  'plans/node.md': '---\nstatus: done\n---\n# Upgrade Node\n',
};
const TITLES = [
  'Add OAuth login',
  'Cache the catalogue',
  'Split the orders table',
  'Rank search results',
  'Upgrade Node',
];
const [LOGIN, CACHE, ORDERS, SEARCH, NODE] = TITLES;

const steps = Array(2).fill({ text: 'Starting on the plan.' });
const model = await startScriptedModel(steps);
afterAll(() => model.stop());
const shared = useVsCode({
  prepare(sandbox) {
    addClaude(sandbox);
    sandbox.env.ANTHROPIC_BASE_URL = model.url;
  },
  settings: { 'window.dialogStyle': 'custom', 'signoff.plan.searchWithModel': false },
});

const pane = () =>
  shared.page.locator('.pane', {
    has: shared.page.locator('h3[aria-label^="Plans"], h3:text-is("Plans")'),
  });
const row = (title) => pane().getByRole('treeitem').filter({ hasText: title });
const titles = () =>
  pane()
    .getByRole('treeitem')
    .evaluateAll((rows) =>
      rows
        .sort((a, b) => a.dataset.index - b.dataset.index)
        .map((each) => each.querySelector('.label-name').textContent),
    );
const listed = (...expected) => eventually(titles).toEqual(expected);
const bytes = (name) => fs.readFileSync(shared.sandbox.path(name));
const toast = (text) => shared.page.locator('.notification-toast', { hasText: text });
const command = (title) => shared.window.command(`Signoff: ${title}`);
const tabs = () => shared.page.locator('.tabs-container .tab .label-name').allInnerTexts();
const choice = (text) =>
  shared.page.locator('.quick-input-list .monaco-list-row', { hasText: text });
const screenshot = (name) =>
  shared.page.screenshot({ path: `out/screenshots/library-${name}.png` });

async function titleAction(name) {
  await pane().locator('.pane-header').hover();
  await pane().locator('.pane-header').getByRole('button', { name }).click();
}

async function menu(title, name) {
  await row(title).click({ button: 'right' });
  // A menu ignores clicks for a moment after it opens.
  await shared.page.getByRole('menuitem', { name }).click({ delay: 200 });
}

async function setStatus(title, status) {
  await menu(title, 'Set plan status');
  await choice(status).click();
}

const type = (text) => typeInQuickInput(shared.page, text);

async function select(first, ...others) {
  await row(first).locator('.label-name').click();
  await shared.window.panel(first);
  for (const title of others)
    await row(title)
      .locator('.label-name')
      .click({ modifiers: ['ControlOrMeta'] });
}

/** Writes a plan that is listed during `run` only. */
async function withPlan(name, text, run) {
  const file = shared.sandbox.write(name, text);
  await eventually(titles).toHaveLength(TITLES.length + 1);
  await run(file);
  fs.rmSync(file);
  await listed(...TITLES);
}

beforeAll(() => command('Focus on Plans View'));

it('starts empty, and follows folders, files and globs as they come and go', async () => {
  const { sandbox } = shared;
  await pane().getByText('No plans yet').waitFor();
  await screenshot('empty');
  Object.entries(PLANS).forEach(([name, content], age) => {
    const time = Date.now() / 1000 - 60 - age * age * DAY;
    fs.utimesSync(sandbox.write(name, content), time, time);
  });
  await listed(...TITLES);
  await eventually(() => row(ORDERS).getAttribute('aria-label')).toMatch(
    /active, \w+ \d+.* · api, db/,
  );

  sandbox.write('../home/.claude/plans/new.md', '# Draft\n');
  await listed('Draft', ...TITLES);
  sandbox.write('../home/.claude/plans/new.md', '# Renamed\n');
  await listed('Renamed', ...TITLES);
  fs.rmSync(sandbox.path('../home/.claude/plans/new.md'));
  await listed(...TITLES);

  sandbox.write('rfcs/a/one.md', '# An RFC\n');
  const globs = ['{plans,docs/plans,rfcs}/**/*.md'];
  sandbox.write('.vscode/settings.json', JSON.stringify({ 'signoff.library.globs': globs }));
  await listed('An RFC', ...TITLES);
  fs.renameSync(sandbox.path('rfcs/a'), sandbox.path('moved-out'));
  await listed(...TITLES);
});

it('searches, filters by status and label, hides done plans and sorts', async () => {
  const { page } = shared;
  await titleAction('Search plans');
  await type('no such plan');
  await pane().getByText('No plan matches').waitFor();
  await type('API the');
  await listed(ORDERS);
  await page.keyboard.press('Enter');
  await titleAction('Clear the plan search');
  await listed(...TITLES);

  await titleAction('Filter plans');
  for (const text of ['Reviewed', 'Done', 'api']) await choice(text).click();
  await screenshot('filter');
  await page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
  await listed(SEARCH);
  await pane().getByText('1 plan marked reviewed or done, labelled api').waitFor();
  await screenshot('filtered');
  await titleAction('Clear the plan search');

  await titleAction('Hide done plans');
  await listed(LOGIN, CACHE, ORDERS, SEARCH);
  await titleAction('Show done plans');
  await command('Sort plans by title');
  await listed(...TITLES.toSorted());
  await command('Sort plans by date');
  await listed(...TITLES);
});

it('opens a review on a click, and steps through plans in one tab, writing nothing', async () => {
  await select(LOGIN);
  for (const [step, title] of [
    ['Next', CACHE],
    ['Next', ORDERS],
    ['Previous', CACHE],
  ]) {
    await command(`${step} plan`);
    await shared.window.panel(title);
  }
  await eventually(tabs).toEqual([`Review: ${LOGIN}`, `Review: ${CACHE}`]);
  await eventually(() => row(CACHE).getAttribute('aria-selected')).toBe('true');
  for (const [name, content] of Object.entries(PLANS))
    expect(bytes(name)).toEqual(Buffer.from(content));
});

it('marks and labels several plans at once, and undoes it to the byte', async () => {
  await select(CACHE, NODE);
  await setStatus(CACHE, 'Active');
  await toast('Marked 2 plans as active').waitFor();
  await menu(NODE, 'Add a plan label');
  await type('Q3, perf');
  await choice('perf, q3').click();
  await row(NODE).getByText('perf, q3').waitFor();
  await menu(NODE, 'Remove a plan label');
  await choice('q3').click();
  await eventually(() => shared.sandbox.read('plans/node.md')).toBe(
    '---\nstatus: active\nlabels: perf\n---\n# Upgrade Node\n',
  );
  const added = WINDOWS_PLAN.toString('utf16le').replace(
    '\n',
    '\nstatus: active\r\nlabels: perf\r\n',
  );
  expect(bytes('plans/cache.md')).toEqual(Buffer.from(added, 'utf16le'));
  await listed(...TITLES);

  await toast('Removed').getByRole('button', { name: 'Undo' }).click();
  await row(NODE).getByText('perf, q3').waitFor();
  await titleAction('Undo');
  await row(NODE).getByText('perf').waitFor({ state: 'detached' });
  await command('Focus on Plans View');
  await shared.page.keyboard.press('ControlOrMeta+z');
  await eventually(() => shared.sandbox.read('plans/node.md')).toBe(PLANS['plans/node.md']);
  expect(bytes('plans/cache.md')).toEqual(WINDOWS_PLAN);
  await shared.window.command('Notifications: Clear All Notifications');
});

it("says so when it replaces a plan's own status, and offers that back", () =>
  withPlan('plans/adr.md', '---\nstatus: proposed\n---\n# Decision\n', async (file) => {
    await setStatus('Decision', 'Active');
    await toast('replaced its own status: “proposed”')
      .getByRole('button', { name: 'Undo' })
      .click();
    await eventually(() => shared.sandbox.read(file)).toContain('status: proposed');
  }));

it('leaves alone a plan with unsaved changes, and one that changed after it was marked', () =>
  withPlan('plans/busy.md', '# Busy\n', async (file) => {
    const { window, page, sandbox } = shared;
    await menu('Busy', 'Open plan in the editor');
    await window.editor.locator('.view-lines').click();
    await page.keyboard.type('Typed');
    await setStatus('Busy', 'Done');
    await toast('busy.md has unsaved changes').waitFor();
    expect(sandbox.read(file)).toBe('# Busy\n');
    await window.command('File: Save');
    await page.locator('.tab.dirty').waitFor({ state: 'detached' });
    await setStatus('Busy', 'Done');
    await window.editor.getByText('status: done').waitFor();

    fs.appendFileSync(file, ' more');
    await titleAction('Undo');
    await toast('busy.md has changed since').waitFor();
    expect(sandbox.read(file)).toBe('---\nstatus: done\n---\n# Busy\nTyped more');
    await window.command('Notifications: Clear All Notifications');
  }));

it('asks before deleting where there is no trash, and can bring the plans back', async () => {
  const dialog = shared.page.locator('.monaco-dialog-box', { hasText: 'moved to the trash' });
  await select(CACHE, NODE);
  await menu(CACHE, 'Delete plan');
  await dialog.getByRole('button', { name: 'Cancel' }).click();
  expect(bytes('plans/cache.md')).toEqual(WINDOWS_PLAN);
  await menu(CACHE, 'Delete plan');
  await dialog.getByRole('button', { name: 'Delete permanently' }).click();
  await listed(LOGIN, ORDERS, SEARCH);
  await toast('Deleted 2 plans').getByRole('button', { name: 'Undo' }).click();
  await listed(...TITLES);
  expect(bytes('plans/cache.md')).toEqual(WINDOWS_PLAN);
});

it("shows planc's comments as threads, and writes threads in that form", () => {
  const text =
    '# Retry webhooks\n\n## Backoff\n\n> **[comment]:** Add jitter\n\nWait one second.\n';
  return withPlan('plans/retry.md', text, async (file) => {
    const { window, sandbox } = shared;
    await select('Retry webhooks');
    const panel = await window.panel('Retry webhooks');
    await panel.card('Add jitter').waitFor();
    await panel.say('Comment', 'one second', 'Too short');
    await command('Write threads into the plan as planc comments');
    await eventually(() => sandbox.read(file)).toBe(
      text.replace('> ', '> **[comment]:** On "one second": Too short\n\n> '),
    );
    await window.closeEditors();
    await select('Retry webhooks');
    const { threads } = await sandbox.json(['show', sandbox.store.reviewOfSubject(file)]);
    expect(threads.map(({ text, anchor }) => [text, anchor.quote])).toEqual([
      ['Add jitter', 'Backoff'],
      ['Too short', 'one second'],
    ]);
    await screenshot('dark');
    await window.useTheme('Light Modern');
    await shared.page.locator('.monaco-workbench.vs').waitFor();
    await row(ORDERS).click({ button: 'right' });
    await shared.page.getByRole('menuitem', { name: 'Delete plan' }).waitFor();
    await screenshot('light');
    await shared.page.keyboard.press('Escape');
  });
});

it.each([
  ['a "b" $(touch x); `touch x`.md', String],
  ['${env:HOME}.md', fileURLToPath],
])('hands %s to Claude Code in a new terminal, with its name as text', (name, pathIn) =>
  withPlan(`plans/${name}`, '# Odd name\n', async (file) => {
    model.requests.length = 0;
    await menu('Odd name', 'Hand plan to an agent');
    const request = await until('the first prompt', () => model.requests[0], 60_000);
    expect(pathIn(/Implement the plan in this file: (.+)/.exec(request)[1])).toBe(file);
    await shared.window.terminal.filter({ hasText: 'Starting on the plan.' }).waitFor();
    expect(fs.existsSync(shared.sandbox.path('x'))).toBe(false);
  }),
);

it('has Claude Code draft and revise a plan, and hands it over with the notes of its approval', async () => {
  const { window, page, sandbox } = shared;
  model.requests.length = 0;
  steps.push({ text: planThat('First way.') }, { text: planThat('Signed.') }, { text: 'On it.' });
  await command('Draft a plan');
  await page.getByPlaceholder('What is to be done?').fill('Split the orders');
  await page.keyboard.press('Enter');
  await page.getByText(/files? for the task, about/).waitFor();
  await page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
  const panel = await window.panel('First way.');
  await panel.remark('Sign the cookie.');
  await panel.button('Request changes (1)').click();
  await panel.banners.getByText(/^Turn 2, by Claude Code · \d+ s · 2 tokens/).waitFor();
  expect(model.requests[1]).toMatch(/Write an[^]*First way\.[^]*Revise the[^]*Sign the cookie\./);

  await panel.remark('Behind a flag.');
  await panel.button('Approve with notes').click();
  await panel.button('Hand to an agent').click();
  const request = await until('the first prompt', () => model.requests[2], 60_000);
  const handed = /Implement the plan in this file: (.+)/.exec(request)[1];
  expect(sandbox.read(handed)).toMatch(/Signed\.[^]*Behind a flag\./);
  await panel.banners.getByText('Delivered to Claude Code.').waitFor();
  await screenshot('drafted');
  fs.rmSync(path.join(sandbox.store.home, 'tasks'), { recursive: true });
});

it('lists 5,000 plans a page at a time, and searches all of them', async () => {
  for (let number = 0; number < 5000; number++)
    shared.sandbox.write(`../home/.cursor/plans/${number}.md`, `# Bulk ${number} of many\n`);
  await pane().locator('.pane-header').getByText('5005').waitFor();
  // The count in the heading comes before the rows, and a refresh of the rows scrolls them.
  await until('the end of the list', async () => {
    await pane().getByRole('tree').press('End');
    return row('Show 200 more').isVisible();
  });
  await row('Show 200 more').click();
  await eventually(() => row('Bulk').first().getAttribute('aria-setsize')).toBe('401');
  await titleAction('Search plans');
  await type('bulk 1234');
  await listed('Bulk 1234 of many');
  await shared.page.keyboard.press('Escape');
});
