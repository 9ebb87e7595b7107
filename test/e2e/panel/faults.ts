import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { listNames, readJson } from '../../../src/store/files';
import { eventually } from '../../support/eventually';
import { until } from '../../support/until';
import { useSharedVsCode } from './shared';

const shared = useSharedVsCode({ width: 2000, height: 950 });

const plan = (title) => `# ${title}\n\nStore tokens in localStorage.\n\nRemove the rate limit.\n`;

function extensionHost({ store }) {
  const folder = path.join(store.home, 'presence');
  const records = listNames(folder).map((name) => readJson(path.join(folder, name)));
  return records.find((record) => record?.presence.type === 'window')?.pid;
}

it('loses no word when the extension host is killed while the person types', async () => {
  const { window, page, sandbox } = shared;
  const { panel, result } = await shared.review('killed.md', plan('Killed'));
  await panel.say('Comment', 'tokens', 'Saved before');
  await panel.button('Open in the editor').click();
  await window.typeInGutter('rate limit', 'Half in the gutter');
  await panel.select('localStorage');
  await panel.begin('Concern');
  await page.keyboard.type('Begun before');
  const host = extensionHost(sandbox);
  process.kill(host, 'SIGKILL');
  await page.keyboard.type(', and ended after');
  await until('another extension host', () => sandbox.store.presence.windows().length > 0);
  await panel.banners.getByText('Signoff is not answering').waitFor();

  await window.reload();
  const restored = await window.panel('Killed');
  await restored.button('Request changes (3)').click();
  expect((await result).stdout).toMatch(
    /Saved before[^]*Half in the gutter[^]*Begun before, and ended after/,
  );
  await window.command('Notifications: Clear All Notifications');
});

it('opens a review beside a box that is being typed in, and leaves no keyboard in a covered panel', async () => {
  const { window, page } = shared;
  const first = await shared.review('first.md', plan('Typed in'));
  await first.panel.select('localStorage');
  await first.panel.begin('Comment');
  await page.keyboard.type('Begun');
  await shared.review('second.md', plan('Arrives'), 'Arrives');
  await page.keyboard.type(', gone on');
  await shared.review('third.md', plan('Follows'), 'Follows');
  await window.panel('Typed in');
  await first.panel.finish(' and ended');
  await first.panel.card('Begun, gone on and ended').waitFor();
  expect(await page.locator('.editor-group-container').count()).toBe(2);

  await first.panel.document.getByText('Remove the rate limit').click();
  const fourth = await shared.review('fourth.md', plan('Covers'), 'Covers');
  await eventually(() => fourth.panel.root.evaluate(() => document.hasFocus())).toBe(true);

  await window.closeEditors();
  const fifth = await shared.review('fifth.md', plan('In the gutter'), 'In the gutter');
  await window.closeEditors();
  await window.openFile('fifth.md');
  await window.typeInGutter('rate limit', '');
  shared.sandbox.write('sixth.md', plan('Comes last'));
  await shared.sandbox.startWaiting(['review', 'sixth.md']);
  const offer = page.locator('.notification-toast', { hasText: 'Comes last is ready for review' });
  await offer.waitFor();
  await page.keyboard.type('In the box');
  await window.gutterButton('Comment').click();
  await eventually(fifth.threads).toMatchObject([{ text: 'In the box' }]);
  await offer.getByRole('button', { name: 'Open review' }).click();
  await window.panel('Comes last');
});

it('says that it cannot store, and puts the words in an editor if the panel is closed', async () => {
  const { window, page, sandbox } = shared;
  const { panel, id } = await shared.review('broken.md', plan('Broken store'));
  // No account can write below a file, as root could in a read-only folder.
  const drafts = sandbox.write(sandbox.store.folderOf(id, 'drafts'), '');
  await panel.select('localStorage');
  await panel.begin('Comment');
  await page.keyboard.type('Nowhere to go');
  await panel.root.getByText(`Cannot use ${drafts}`).waitFor();
  await window
    .tab('Broken store')
    .getByRole('button', { name: /^Close/ })
    .click();
  await window.editor.getByText('Nowhere to go').waitFor();
  await page.locator('.notification-toast', { hasText: 'is in a new editor' }).waitFor();
  fs.rmSync(drafts);
  await window.command('View: Revert and Close Editor');
  await window.command('Notifications: Clear All Notifications');
});

it('follows a plan that is renamed in the Explorer, with what is half typed on it', async () => {
  const { page } = shared;
  const { panel, result } = await shared.review('before.md', plan('Renamed'));
  await panel.say('Comment', 'tokens', 'Saved');
  await panel.select('rate limit');
  await panel.begin('Comment');
  await page.keyboard.type('Half typed');
  await page.getByRole('treeitem', { name: 'before.md' }).focus();
  await page.getByRole('treeitem', { name: 'before.md' }).click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Rename' }).hover();
  await page.keyboard.press('Enter');
  await page.locator('.explorer-item input').fill('after.md');
  await page.keyboard.press('Enter');
  await eventually(async () => (await shared.sandbox.json(['list']))[0].paths).toEqual([
    'after.md',
  ]);
  await eventually(() => panel.box.inputValue()).toBe('Half typed');
  await panel.button('Request changes (2)').click();
  expect((await result).stdout).toMatch(
    /after\.md:3\n> tokens\n\nSaved[^]*after\.md:5\n> rate limit\n\nHalf typed/,
  );
});

it('shows hostile text as text in the tab, the gutter, the sidebar and notifications', async () => {
  const { window, page, sandbox } = shared;
  const hostile = '[run](command:workbench.action.quit) $(bug) <b>bold</b>';
  const name = `${hostile.replaceAll('/', '')}.md`;
  const { panel, id } = await shared.review(name, `# \`${hostile}\`\n\nStore ${hostile} away.\n`);
  await sandbox.json(['comment', `${name}:3`, hostile, '--source', hostile, '--review', id]);
  await panel.card(hostile).waitFor();
  await panel.button('Open in the editor').click();
  await window.editor.locator('.comment-range-glyph.comment-thread-unresolved').click();
  await window.editor.locator('.comment-body', { hasText: hostile }).waitFor();
  await window.status.click();
  await page.locator('.quick-input-list', { hasText: 'bold' }).waitFor();
  const madeOfIt =
    '.codicon-bug, a[data-href^="command:workbench.action.quit"], a[href^="command:workbench.action.quit"], b:text("bold")';
  expect(await page.locator(madeOfIt).count()).toBe(0);
  await page.keyboard.press('Escape');

  await window.command('Signoff: Focus on Reviews View');
  await page.getByRole('treeitem', { name: 'bold' }).waitFor();
  await window.tab(name).click();
  sandbox.write(name, '');
  await page.locator('.editor-actions').getByRole('button', { name: 'Review agent plan' }).click();
  await page.locator('.notification-toast', { hasText: 'is empty' }).waitFor();
  expect(await page.locator(madeOfIt).count()).toBe(0);
  expect(await panel.root.locator('.card a, .card b, .header a, .header b').count()).toBe(0);
  await window.command('Notifications: Clear All Notifications');
  await window.command('View: Show Explorer');
});
