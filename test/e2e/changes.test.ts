import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import iconv from 'iconv-lite';
import { expect, it, onTestFinished } from 'vitest';
import { ChangesTree } from '../support/changes-tree';
import { addClaude, claudeCommand, propose } from '../support/claude';
import { eventually } from '../support/eventually';
import { Repository } from '../support/repository';
import { startScriptedModel } from '../support/scripted-model';
import { until } from '../support/until';
import { useVsCode } from '../support/use-vscode';

const AUTH = `export function login(user) {
  checkRateLimit(user);
  const token = issue(user);
  audit(user);
  localStorage.setItem('token', token);
  return token;
}
`;
const NUMBERS = Array.from(
  { length: 12 },
  (_, index) => `const n${index + 1} = ${index + 1};\n`,
).join('');
const legacy = (text) => iconv.encode(`// Größe des Menüs\r\n${text}\r\n`, 'windows-1252');

const shared = useVsCode({
  viewport: { width: 1700, height: 1100 },
  // VS Code's own git support refreshes the index, which a test here holds against Signoff.
  settings: { 'git.enabled': false, 'signoff.changes.ignore': ['*.lock'] },
  files: {
    'src/auth.ts': AUTH,
    'src/routes.ts': 'export {};\n',
    'config.txt': 'limit=5\n',
    'notes.txt': 'Mine\n',
  },
  prepare(sandbox) {
    addClaude(sandbox);
    Repository.init(sandbox, {});
  },
});

const toast = (text) => shared.page.locator('.notification-toast', { hasText: text });
const clearToasts = () => shared.window.command('Notifications: Clear All Notifications');

/** Commits `before`, starts tracking, writes `after` as an agent without hooks would, and opens the review. */
async function trackedChanges(before, after) {
  const { sandbox, window } = shared;
  const tree = new ChangesTree(window);
  await window.command('Signoff: Stop tracking');
  await toast(/has stopped|Nothing is being tracked/).waitFor();
  for (const [name, content] of Object.entries(before)) sandbox.write(name, content);
  new Repository(sandbox).commit();
  await tree.pane.waitFor({ state: 'detached' });
  const earlier = sandbox.store.ids();
  await window.command('Signoff: Start tracking');
  await toast('Tracking from now on').waitFor();
  const id = sandbox.store.ids().find((each) => !earlier.includes(each));
  await clearToasts();
  for (const [name, content] of Object.entries(after)) {
    if (content === null) fs.rmSync(sandbox.path(name));
    else sandbox.write(name, content);
  }
  await window.command('Signoff: Review agent changes');
  await window.tab('Review: Changes in project').waitFor();
  return { id, tree, packet: async () => (await sandbox.run(['feedback', id])).stdout };
}

/** So that the review is no longer what the next test's request means. */
async function send(id) {
  const waiting = await shared.sandbox.startWaiting(['wait', id]);
  await shared.window.command('Signoff: Send feedback');
  await shared.window.pick('Changes in project');
  return (await waiting.result).stdout;
}

it("lists exactly the agent's changes against its plan, sends comments on both sides, and then shows only what is new", async () => {
  const { sandbox, window, page } = shared;
  sandbox.write('notes.txt', 'Mine, and not committed\n');
  sandbox.write('scratch.txt', 'Also mine\n');
  sandbox.write('src/auth.ts', `${AUTH}// My own line\n`);
  new Repository(sandbox).git('add', 'notes.txt');
  const index = fs.readFileSync(sandbox.path('.git/index'));
  await sandbox.run(['install', 'claude']);

  const auth = sandbox.path('src/auth.ts');
  const edit = (from, to) => ({
    tool: 'Edit',
    input: { file_path: auth, old_string: from, new_string: to },
  });
  const shell = (command) => ({ tool: 'Bash', input: { command, timeout: 170_000 } });
  const model = await startScriptedModel([
    ...propose(
      '# Use a cookie\n\n1. Modify `src/auth.ts` to set a cookie.\n2. Create `src/cookie.ts`.\n3. Modify `src/routes.ts` to read it.\n',
    ),
    { tool: 'Read', input: { file_path: auth } },
    edit('  checkRateLimit(user);\n', ''),
    edit("localStorage.setItem('token', token);", 'setCookie(token);'),
    {
      tool: 'Write',
      input: {
        file_path: sandbox.path('src/cookie.ts'),
        content: 'export const setCookie = () => {};\n',
      },
    },
    shell('echo limit=500 > config.txt'),
    shell('signoff review --changes'),
    edit('  const token', '  checkRateLimit(user);\n  const token'),
    shell('signoff review --changes'),
    { text: 'All done.' },
  ]);
  onTestFinished(() => model.stop());
  const request = (number) => until(`request ${number}`, () => model.requests[number], 60_000);
  await window.inNewTerminal(
    claudeCommand(
      sandbox,
      model,
      '"Plan it" --permission-mode plan --allowedTools "Bash(signoff review:*)"',
    ),
  );
  const panel = await window.panel('Use a cookie');
  await panel.button('More ways to decide').click();
  await panel.root.getByRole('menuitem', { name: 'Accept edits without asking' }).click();

  await request(7);
  await panel.root.locator('.header', { hasText: /Round 2.*Claude Code is waiting/ }).waitFor();
  await window.command('View: Toggle Panel Visibility');
  await window.command('Signoff: Focus on Changes View');
  const tree = new ChangesTree(window);
  const listed = [
    'project: 0 of 3 viewed',
    'config.txt: not in the plan · +1 −1',
    'auth.ts: +1 −2 · src',
    'cookie.ts: +1 · src',
    'Planned, but untouched: 1',
    'routes.ts: was to modify · src',
  ];
  await eventually(() => tree.rows()).toEqual(listed);
  await window.reload();
  await eventually(() => tree.rows()).toEqual(listed);

  await tree.open('auth.ts');
  await window.commentInGutter('checkRateLimit', 'Keep the limit.', 'Fix', tree.side('original'));
  await window.commentInGutter(
    'setCookie',
    'Is it httpOnly?',
    'Ask to explain',
    tree.side('modified'),
  );
  await tree.shows('auth.ts', '2 comments');
  await tree.act('config.txt', 'Ask the agent why');
  await tree.shows('config.txt', '1 comment');
  await tree.row('cookie.ts').getByRole('checkbox').click();
  await tree.shows('project', '1 of 3 viewed');
  await window.tab('Review: Use a cookie').click();
  await (await window.verdicts()).button('Request changes (3)').click();

  const feedback = await request(8);
  expect(feedback).toMatch(
    /src\/auth\.ts:2 \(the old code.*\n> {3}checkRateLimit\(user\);\n\nKeep the limit\./,
  );
  expect(feedback).toMatch(
    /change nothing\)[^]*src\/auth\.ts:4\n> {3}setCookie\(token\);\n\nIs it httpOnly\?/,
  );
  expect(feedback).toMatch(/config\.txt\n\nThe approved plan does not name this file/);

  await request(9);
  await eventually(async () => (await tree.rows()).slice(0, 3)).toEqual([
    'project: 0 of 1 viewed',
    'auth.ts: +1 · 2 comments · src',
    'Planned, but untouched: 1',
  ]);
  const [review, ...others] = sandbox.store.list();
  const { threads, round } = await sandbox.json(['show', review.id]);
  expect({ round, others }).toEqual({ round: 3, others: [] });
  expect(threads.map(({ progress, anchor }) => [progress, anchor?.startLine])).toEqual([
    ['changed', undefined],
    ['untouched', 5],
    ['to-check', undefined],
  ]);
  await tree.open('auth.ts');
  await page.keyboard.press('Alt+J');
  await tree
    .side('modified')
    .getByText(/Changed since round 2 · On the old code/)
    .waitFor();

  await window.tab('Review: Use a cookie').click();
  const verdicts = await window.verdicts();
  await verdicts.root.getByText('Claude Code is waiting').waitFor();
  await verdicts.button(/^Approve/).click();
  expect(await request(10)).toMatch(/Review of your changes for .*, round 3: approved/);
  await tree.pane.waitFor({ state: 'detached' });
  expect(fs.readFileSync(sandbox.path('.git/index'))).toEqual(index);
  expect(new Repository(sandbox).git('for-each-ref', '--format=%(refname)')).toBe(
    'refs/heads/main\n',
  );
});

it('steps through files and comments by keyboard, and clears a viewed mark when the file changes again', async () => {
  const { sandbox, window, page } = shared;
  const { id, tree } = await trackedChanges(
    { 'a.ts': NUMBERS, 'b gone.ts': 'gone();\n', 'menü.cs': legacy('int a = 1;'), 'old.ts': AUTH },
    {
      'a.ts': NUMBERS.replace('= 3', '= 33'),
      'b gone.ts': null,
      'menü.cs': legacy('int a = 2;'),
      'old.ts': null,
      '新.ts': `${AUTH}// Moved\n`,
      'yarn.lock': 'ignored\n',
    },
  );
  await eventually(() => tree.rows()).toEqual([
    'project: 0 of 4 viewed',
    'a.ts: +1 −1',
    'b gone.ts: −1',
    'menü.cs: +1 −1 · read as windows-1252',
    '新.ts: +1 · from old.ts',
  ]);
  await tree.pane.getByText('Left out by the ignore patterns: 1 file.').waitFor();

  await tree.open('a.ts');
  await page.keyboard.press('Alt+M');
  await tree.showsDiffOf('b gone.ts');
  await window.commentInGutter('gone', 'Still called.', 'Raise a concern', tree.side('original'));
  await page.keyboard.press('Alt+N');
  await tree.showsDiffOf('menü.cs');
  await tree.side('modified').getByText('Größe des Menüs').waitFor();
  await tree.shows('b gone.ts', '1 comment');
  await tree.act('menü.cs', 'Comment on the whole file');
  await window.editor.locator('.review-widget .comment-form .monaco-editor:visible').click();
  await page.keyboard.insertText('Save it as UTF-8.');
  await window.gutterButton('Fix').click();
  await tree.shows('menü.cs', '1 comment');
  await window.editor.getByText('Unsent · On the whole file').waitFor();
  await page.keyboard.press('Shift+Alt+J');
  await page.locator('.statusbar-item', { hasText: 'Ln 1,' }).waitFor();
  await page.keyboard.press('Shift+Alt+J');
  await tree.showsDiffOf('b gone.ts');
  await page.keyboard.press('Shift+Alt+N');
  await tree.showsDiffOf('新.ts');

  await tree.shows('project', '1 of 4 viewed');
  sandbox.write('a.ts', NUMBERS.replace('= 3', '= 333'));
  await tree.shows('project', '0 of 4 viewed');

  await window.openFile('src/routes.ts');
  await window.commentInGutter('export', 'This one too.', 'Fix');
  await tree.row('Comments on other files').waitFor();

  await window.command('Signoff: Open all changes');
  const entry = page.locator('.multiDiffEntry', { hasText: 'n3 = 333' });
  await window.commentInGutter('n3 = 333', 'Too large.', 'Fix', entry.locator('.editor.modified'));
  const packet = await send(id);
  expect(packet).toMatch(
    /a\.ts:3\n> const n3 = 333;\n\nToo large\.[^]*menü\.cs\n\nSave it as UTF-8\.[^]*routes\.ts:1\n> export {};/,
  );
  expect(packet).toMatch(
    /b gone\.ts:1 \(the old code, from before your change\)\n> gone\(\);\n\nStill called\./,
  );
});

it('reverts a hunk and a file undoably, applies a suggestion, and tells the agent of each', async () => {
  const { sandbox, window, page } = shared;
  const changed = NUMBERS.replace('= 2;', '= 22;').replace('= 10;', '= 100;');
  const { id, tree, packet } = await trackedChanges(
    { 'c.ts': NUMBERS },
    { 'c.ts': changed, 'extra.ts': 'extra();\n' },
  );

  await tree.act('extra.ts', 'Revert this file');
  await tree.row('Reverted extra.ts').waitFor();
  expect(fs.existsSync(sandbox.path('extra.ts'))).toBe(false);
  await toast('Reverted extra.ts: deleted the whole file')
    .getByRole('button', { name: 'Undo' })
    .click();
  await tree.row('extra.ts').waitFor();
  await tree.row('Reverted extra.ts').waitFor({ state: 'detached' });
  expect(sandbox.read('extra.ts')).toBe('extra();\n');
  expect(await packet()).not.toContain('reverted');

  await tree.open('c.ts');
  const now = tree.side('modified');
  await now.locator('.view-line', { hasText: 'n2 = 22' }).click();
  await window.command('Signoff: Revert the change at the cursor');
  await tree.row('Reverted a change in c.ts').waitFor();
  await now.locator('.view-line', { hasText: 'n2 = 2;' }).waitFor();
  await clearToasts();

  await window.typeInGutter('n10 = 100', '', now);
  await window.gutterButton('Suggest a change', now).click();
  await now.locator('.review-comment .view-line', { hasText: 'const n10 = 100;' }).click();
  await page.keyboard.press('End');
  await page.keyboard.insertText(' // ms');
  await window.gutterButton('Add suggestion', now).click();
  await eventually(packet).toMatch(
    /c\.ts:10\n> const n10 = 100;\n\nReplace with: const n10 = 100; \/\/ ms/,
  );
  await now.getByRole('button', { name: 'Apply suggestion' }).click();
  await toast('Applied').getByRole('button', { name: 'Undo' }).click();
  await toast('is a suggestion again').waitFor();
  expect(sandbox.read('c.ts')).toBe(NUMBERS.replace('= 10;', '= 100;'));
  await clearToasts();
  await now.getByRole('button', { name: 'Apply suggestion' }).click();
  await eventually(() => sandbox.read('c.ts')).toBe(NUMBERS.replace('= 10;', '= 100; // ms'));

  const sent = await send(id);
  expect(sent).toMatch(
    /Changes I reverted[^]*-const n2 = 22;\n\+const n2 = 2;[^]*Edits I made[^]*\+const n10 = 100; \/\/ ms/,
  );
  expect(sent).not.toContain('Replace with');
});

it('saves an edit in a changed file with the verdict, and tells the agent of it', async () => {
  const { sandbox, page } = shared;
  const { id, tree } = await trackedChanges({ 'own.ts': 'one();\n' }, { 'own.ts': 'two();\n' });
  await tree.open('own.ts');
  await tree.side('modified').locator('.view-line', { hasText: 'two()' }).click();
  await page.keyboard.press('End');
  await page.keyboard.insertText(' // mine');
  await page.locator('.tab.dirty').waitFor();
  const waiting = await sandbox.startWaiting(['wait', id]);
  await shared.window.tab('Review: Changes in project').click();
  await (await shared.window.verdicts()).button(/^Approve/).click();
  expect((await waiting.result).stdout).toMatch(/Edits I made[^]*\+two\(\); \/\/ mine/);
  expect(sandbox.read('own.ts')).toBe('two(); // mine\n');
});

it('keeps a half-typed suggestion, with its lines, through a reload', async () => {
  const { window, page } = shared;
  const { id, tree } = await trackedChanges(
    { 'd.ts': NUMBERS },
    { 'd.ts': NUMBERS.replace('= 5;', '= 55;') },
  );
  await tree.open('d.ts');
  await tree.side('modified').locator('.view-line', { hasText: 'n5 = 55' }).click();
  await window.command('Signoff: Suggest a change');
  await page.locator('.review-comment .view-line', { hasText: 'const n5 = 55;' }).click();
  await page.keyboard.press('End');
  await page.keyboard.insertText(' // half typed');
  await window.gutterHolds('half typed');
  await window.reload();
  await toast('kept the comment that you were typing').waitFor();
  await clearToasts();
  expect(await send(id)).toMatch(
    /d\.ts:5\n> const n5 = 55;\n\nReplace with: const n5 = 55; \/\/ half typed/,
  );
});

it('lists the folders of a multi-root workspace, in git or not', async () => {
  const { sandbox, window } = shared;
  sandbox.write('../site/index.html', '<p>Old</p>\n');
  const folders = [{ path: 'project' }, { path: 'site' }];
  const save = () =>
    sandbox.write('../both.code-workspace', JSON.stringify({ folders, at: Date.now() }));
  await shared.page.goto(`http://${window.host}/?workspace=${encodeURIComponent(save())}`);
  await shared.page.locator('.monaco-workbench .statusbar').waitFor();
  // VS Code in a browser can start before it is able to read the file, and then reads it only when it changes.
  await eventually(() => {
    if (sandbox.store.presence.windows().some((open) => open.folders.length === 2)) return true;
    save();
    return sleep(1500, false);
  }).toBe(true);
  const { tree } = await trackedChanges(
    {},
    { 'e.ts': 'e();\n', '../site/index.html': '<p>New</p>\n' },
  );
  await eventually(() => tree.rows()).toEqual([
    'project: 0 of 1 viewed',
    'e.ts: +1',
    'site: 0 of 1 viewed',
    'index.html: +1 −1',
  ]);
  await tree.open('index.html');
  await tree.side('original').getByText('Old').waitFor();
});
