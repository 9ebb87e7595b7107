import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { eventually } from '../../support/eventually';
import { until } from '../../support/until';
import { useSharedVsCode } from './shared';

const shared = useSharedVsCode({ width: 2000, height: 950 });

const plan = (title) => `# ${title}\n\nStore tokens in localStorage.\n\nRemove the rate limit.\n`;

it('opens from the editor title, the Explorer and the list of plans', async () => {
  const { sandbox, window, page } = shared;
  sandbox.write('title.md', plan('From the title'));
  sandbox.write('explorer.ts', 'const fromTheExplorer = 1;\n');
  sandbox.write('empty.md', '');
  sandbox.write('../home/.claude/plans/brave-otter.md', plan('From the plan folder'));

  await window.command('Signoff: Review agent plan');
  const firstRow = page.locator('.quick-input-list .monaco-list-row').first();
  await firstRow.filter({ hasText: /From the plan folder.*Claude Code/ }).click();
  await window.panel('From the plan folder');

  await window.openFile('title.md');
  await page.locator('.editor-actions').getByRole('button', { name: 'Review agent plan' }).click();
  await window.panel('From the title');

  const fromExplorer = async (name) => {
    await page.getByRole('treeitem', { name }).click({ button: 'right' });
    await page.getByRole('menuitem', { name: 'Review agent plan' }).hover();
    await page.keyboard.press('Enter');
  };
  await fromExplorer('explorer.ts');
  await (
    await window.panel('fromTheExplorer')
  ).root
    .locator('.hljs-keyword', { hasText: 'const' })
    .waitFor();
  await fromExplorer('empty.md');
  await page.locator('.notification-toast', { hasText: 'empty.md is empty' }).waitFor();
  await window.command('Notifications: Clear All Notifications');
});

it('keeps the gutter and the panel in step', async () => {
  const { window, page, sandbox } = shared;
  const utf16 = iconv.encode(plan('In step').replaceAll('\n', '\r\n'), 'utf16le', { addBOM: true });
  const { panel, threads } = await shared.review('step.md', utf16);
  await panel.say('Comment', 'localStorage', '<b>From</b> the *panel*');
  const [{ id }] = await threads();
  await panel.button('Open in the editor').click();
  await window.editor.locator('.comment-range-glyph.comment-thread-unresolved').click();
  const widget = window.editor.locator('.review-widget', { hasText: id });
  await widget.getByText('<b>From</b> the *panel*').waitFor();

  await widget.getByRole('button', { name: 'Reply…' }).click();
  await page.keyboard.insertText('From the gutter');
  await window.gutterButton('Reply').click();
  await panel.card('From the gutter').waitFor();
  await sandbox.run(['reply', id, 'From the agent']);
  await widget.getByText('From the agent').waitFor();
  await panel.card('From the agent').waitFor();

  const remark = widget.locator('.review-comment').first();
  await remark.hover();
  await remark.getByRole('button', { name: 'Edit' }).click();
  await remark.locator('.monaco-editor').click();
  await page.keyboard.press('Control+A');
  await page.keyboard.insertText('Edited in the gutter');
  await window.gutterButton('Save').click();
  await panel.card('Edited in the gutter').waitFor();

  await widget.getByRole('button', { name: 'Resolve' }).click();
  await panel.card('Resolved').waitFor();
  await widget.getByRole('button', { name: 'Delete thread' }).click();
  await panel.card(id).waitFor({ state: 'detached' });
  await page.locator('.notification-toast').getByRole('button', { name: 'Undo' }).click();
  await panel.card(id).waitFor();

  await window.commentInGutter('rate limit', 'Is that safe?', 'Raise a concern');
  await panel.card('Is that safe?').waitFor();
  await eventually(() => panel.marked('concern')).toEqual(['Remove the rate limit.']);
  expect((await threads())[1]).toMatchObject({
    kind: 'concern',
    anchor: { startLine: 5, endLine: 5, quote: 'Remove the rate limit.' },
  });
});

it("sends the person's own edits as a diff, and saves them first", async () => {
  const { window, page, sandbox } = shared;
  const { panel, result } = await shared.review('edits.md', plan('Own edits'));
  await panel.say('Comment', 'rate limit', 'Moves down');
  sandbox.write('edits.md', `${plan('Own edits')}\nAdded by the agent.\n`);
  await panel.ready('Added by the agent');

  await panel.button('Open in the editor').click();
  await window.editor.locator('.view-line', { hasText: 'Store tokens' }).click();
  await page.keyboard.press('End');
  await page.keyboard.type('\n\nSaved words.');
  await page.keyboard.press('Control+S');
  await until('the save', () => sandbox.read('edits.md').includes('Saved words'));
  await page.keyboard.type(' Unsaved words.');
  await panel.ready('Unsaved words');
  await panel.banners.getByText('has unsaved edits').waitFor();
  await panel.button('What the agent will get').click();
  await panel.root.locator('.preview pre', { hasText: '+Saved words. Unsaved words.' }).waitFor();

  await panel.button('Request changes (2)').click();
  const { stdout } = await result;
  expect(stdout.match(/^[+-].*/gm)).toEqual(['+Saved words. Unsaved words.', '+']);
  expect(stdout).toMatch(/edits\.md:7\n> rate limit[^]*already in the file/);
  expect(sandbox.read('edits.md')).toContain('Unsaved words.');
});

it('keeps half-typed comments through a reload, from the panel and from the gutter', async () => {
  const { window, page } = shared;
  const { panel, result } = await shared.review('reload.md', plan('Reloaded'));
  await panel.select('localStorage');
  await panel.begin('Concern');
  await page.keyboard.type('Half in the panel');
  await panel.button('Open in the editor').click();
  await window.typeInGutter('rate limit', 'Half in the gutter');
  await window.reload();

  await page
    .locator('.notification-toast', { hasText: 'kept the comment that you were typing' })
    .waitFor();
  const restored = await window.panel('Reloaded');
  await eventually(() =>
    restored.box.evaluateAll((boxes) => boxes.map(({ value }) => value)),
  ).toEqual(['Half in the gutter', 'Half in the panel']);
  await eventually(() => window.tab('Review').count()).toBe(1);
  await restored.button('Approve with notes').click();
  expect((await result).stdout).toMatch(
    /Half in the gutter[^]*> localStorage\n\nHalf in the panel/,
  );
  await restored.box.first().waitFor({ state: 'detached' });
  await window.command('Notifications: Clear All Notifications');
});

it('counts and sends what is half typed, in the panel and in the gutter', async () => {
  const { window, page } = shared;
  const { panel, result } = await shared.review('half.md', plan('Half typed'));
  const counted = async () =>
    Number(/(\d+) unsent/.exec((await window.status.allTextContents()).join())?.[1] ?? 0);
  const inOthers = await counted();
  await panel.select('localStorage');
  await panel.begin('Comment');
  await page.keyboard.type('In the panel');
  await eventually(counted).toBe(inOthers + 1);
  await panel.button('Open in the editor').click();
  await window.typeInGutter('rate limit', 'In the gutter');
  await eventually(counted).toBe(inOthers + 2);
  await panel.button('Request changes (2)').waitFor();
  await panel.button('What the agent will get').click();
  const preview = panel.root.locator('.preview pre', { hasText: 'In the gutter' });
  const previewed = await preview.textContent();
  await window.command('Signoff: Send feedback');
  await window.pick('Half typed');
  expect((await result).stdout).toBe(previewed);
  expect(previewed).toMatch(/In the panel[^]*In the gutter/);
  const box = window.editor.locator('.review-widget .comment-form', { hasText: 'In the gutter' });
  await box.waitFor({ state: 'detached' });
  await eventually(counted).toBe(inOthers);
});

it('sends nothing that was discarded or cancelled in the gutter', async () => {
  const { window, page } = shared;
  const { panel, result, threads } = await shared.review('taken.md', plan('Taken back'));
  await panel.say('Comment', 'localStorage', 'Use a cookie');
  const [{ id }] = await threads();
  await panel.button('Open in the editor').click();

  await window.typeInGutter('rate limit', 'Discarded words');
  await panel.button('Request changes (2)').waitFor();
  await window.editor
    .locator('.review-widget .review-actions .expand-review-action:visible')
    .click();
  await page.getByRole('dialog').getByRole('button', { name: 'Discard' }).click();
  await panel.button('Request changes (1)').waitFor();

  await window.editor.locator('.comment-range-glyph.comment-thread-unresolved').click();
  const remark = window.editor
    .locator('.review-widget', { hasText: id })
    .locator('.review-comment');
  await remark.hover();
  await remark.getByRole('button', { name: 'Edit' }).click();
  await remark.locator('.monaco-editor').click();
  await page.keyboard.press('Control+A');
  await page.keyboard.insertText('Cancelled words');
  await window.gutterHolds('Cancelled words');
  await window.gutterButton('Cancel').click();
  await remark.getByText('Use a cookie').waitFor();

  await window.editor.getByRole('button', { name: 'Reply…' }).click();
  await page.keyboard.insertText('Collapsed words');
  await eventually(() => panel.card(id).getByLabel('Reply').inputValue()).toBe('Collapsed words');
  await window.editor
    .locator('.review-widget .review-actions .expand-review-action:visible')
    .click();
  await page.getByRole('dialog').getByRole('button', { name: 'Discard' }).click();
  await panel.box.waitFor({ state: 'detached' });

  await panel.button('Request changes (1)').click();
  const { stdout } = await result;
  expect(stdout).toContain('Use a cookie');
  expect(stdout).not.toMatch(/Discarded|Cancelled|Collapsed/);
});

it("keeps each gutter box's words with its own thread and review", async () => {
  const { window, page } = shared;
  const other = await shared.review('other.md', plan('The other'));
  const { result, threads } = await shared.review('own.md', plan('Its own'), 'Its own');
  await window.openFile('other.md');
  await window.typeInGutter('rate limit', 'Needs a test.');
  await window.openFile('own.md');
  await window.commentInGutter('localStorage', 'First');
  await window.commentInGutter('rate limit', 'Second');
  const widget = (text) => window.editor.locator('.review-widget', { hasText: text });
  const discard = async (text) => {
    await widget(text).locator('.review-actions .expand-review-action').click();
    await page.getByRole('dialog').getByRole('button', { name: 'Discard' }).click();
  };
  const drafts = (id) =>
    shared.sandbox.store
      .drafts(id)
      .list()
      .map(({ target, text }) => [target.thread, text]);
  const [id, [first, second]] = [
    shared.sandbox.store.reviewOfSubject(shared.sandbox.path('own.md')),
    await threads(),
  ];

  await widget('Second').getByRole('button', { name: 'Reply…' }).click();
  await page.evaluate(() => navigator.clipboard.writeText('Needs a test.'));
  await page.keyboard.press('Control+V');
  await eventually(() => drafts(id)).toEqual([[second.id, 'Needs a test.']]);
  await discard('Second');
  await eventually(() => drafts(id)).toEqual([]);

  const remark = widget('First').locator('.review-comment');
  await remark.hover();
  await remark.getByRole('button', { name: 'Edit' }).click();
  await remark.locator('.monaco-editor').click();
  await page.keyboard.press('End');
  await page.keyboard.insertText(' discarded');
  await eventually(() => drafts(id)).toEqual([[first.id, 'First discarded']]);
  await discard('First');
  await eventually(() => drafts(id)).toEqual([]);

  expect(drafts(other.id)).toEqual([[undefined, 'Needs a test.']]);
  await window.command('Notifications: Clear All Notifications');
  await window.tab('Its own').click();
  await (await window.panel('Its own')).button('Request changes (2)').click();
  expect((await result).stdout).not.toMatch(/discarded|Needs a test/);
});

it('opens a link at its line', async () => {
  const { window, page, sandbox } = shared;
  sandbox.write('src/auth.ts', 'one\ntwo\nthree\nfour\n');
  const { panel } = await shared.review(
    'docs/links.md',
    '[Markdown](../src/auth.ts#L3), `src/auth.ts:2`, `src/none.ts`, [outside](../../data/User/settings.json)',
  );
  const position = page.locator('.statusbar-item[id="status.editor.selection"]');
  await panel.root.getByRole('link', { name: 'Markdown' }).click();
  await window.tab('auth.ts').waitFor();
  await position.getByText('Ln 3,').waitFor();
  await panel.root.getByRole('link', { name: 'src/auth.ts:2' }).click();
  await position.getByText('Ln 2,').waitFor();
  await eventually(() => panel.root.getByRole('link').count()).toBe(3);
  await panel.root.getByRole('link', { name: 'outside' }).click();
  await panel.root.getByText('is not in the workspace').waitFor();
});

it('has a walkthrough whose sample opens', async () => {
  const { window, page } = shared;
  await window.command('Welcome: Open Walkthrough...');
  await window.pick('Get started with Signoff');
  await page.getByRole('button', { name: 'Review a sample plan' }).click();
  const panel = await window.panel('Add OAuth login');
  await panel.say('Comment', 'the password form', 'Why?');
  await panel.button(/^Request changes/).click();
  await panel.banners.getByText('A new comment begins the next round').waitFor();
  await window.command('Signoff: Review a sample plan');
  await panel.root.locator('.header').getByText('Round 2').waitFor();
});
