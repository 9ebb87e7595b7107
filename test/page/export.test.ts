import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { launchBrowser } from '../support/browser';
import { eventually } from '../support/eventually';
import { Panel } from '../support/panel';
import { Repository } from '../support/repository';
import { fence, seriousViolations } from '../support/use-page';
import { useSandbox } from '../support/use-sandbox';

const PIXEL =
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==';
const PLAN = `# Upgrade </title><script>alert(1)</script>

Store tokens in localStorage. <!-- </script> -->

![Flow](flow.png) ![Remote](https://example.test/remote.png)

${fence('approval-list', 'title: Packages\nitems:\n  - title: Express\n  - title: Moment')}
\`\`\`mermaid
flowchart LR
  A --> B
\`\`\`
`;
const FILES = { 'plan.md': PLAN, 'flow.png': Buffer.from(PIXEL, 'base64') };

let browser;
beforeAll(async () => void (browser = await launchBrowser()));
afterAll(() => browser?.close());

/** Opens a file in a browser that has never seen it, and holds any request or error against it. */
async function openFile(file) {
  const context = await browser.newContext({ permissions: ['clipboard-read', 'clipboard-write'] });
  context.setDefaultTimeout(15_000);
  const page = await context.newPage();
  const faults = [];
  page.on(
    'request',
    (request) =>
      /^(data|blob):/.test(request.url()) ||
      request.isNavigationRequest() ||
      faults.push(request.url()),
  );
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('dialog', (dialog) => (faults.push(dialog.message()), dialog.dismiss()));
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await page.goto(pathToFileURL(file).href);
  const panel = new Panel(page);
  return {
    page,
    panel,
    async copyAll() {
      await panel.button(/^Copy all changes/).click();
      await page.getByText('Copied.').waitFor();
      return page.evaluate(() => navigator.clipboard.readText());
    },
    async saveCopy(to) {
      const [download] = await Promise.all([
        page.waitForEvent('download'),
        panel.button('Save a copy').click(),
      ]);
      await download.saveAs(to);
    },
  };
}

const choose = (page, item, action) =>
  page.getByRole('group', { name: item }).getByRole('button', { name: action }).click();

it('takes comments and answers offline, and gives them back to the review once', async () => {
  const sandbox = useSandbox(FILES);
  const { review: id } = await sandbox.json([
    'comment',
    'plan.md:3',
    'Is this safe?',
    '--source',
    'vale',
  ]);
  await sandbox.run(['export', id, '--out', '../plan.html']);
  expect(sandbox.read('../plan.html')).not.toContain(sandbox.root);

  const { page, panel, copyAll, saveCopy } = await openFile(sandbox.path('../plan.html'));
  await page.getByRole('img', { name: 'Flow', exact: true }).waitFor();
  await page.getByRole('img', { name: /^Diagram/ }).waitFor();
  await panel.say('Replace', 'localStorage', 'a cookie');
  await choose(page, 'Moment', 'Reject');
  await panel.card('Is this safe?').click();
  await panel.card('Is this safe?').getByRole('button', { name: 'Reply' }).click();
  await panel.finish('It is not.');
  await panel.button('Comment on the whole review').click();
  await page.keyboard.insertText('Half typed');
  await eventually(() => page.locator('.header').getByRole('button').count()).toBe(2);
  expect(await seriousViolations(page)).toEqual([]);

  await page.reload();
  const copied = await copyAll();
  expect(copied).toMatch(
    /Half typed[^]*plan\.md:3\n> localStorage\n\nReplace with: a cookie[^]*I replied: It is not\.[^]*- Reject "Moment"\./,
  );
  await saveCopy(sandbox.path('../first.html'));

  sandbox.write('plan.md', `Moved down.\n\n${PLAN}`);
  expect(await sandbox.json(['import', '../first.html'])).toEqual({
    id,
    round: 1,
    comments: 3,
    answers: 1,
  });
  expect(await sandbox.json(['import', '../first.html'])).toMatchObject({
    comments: 0,
    answers: 0,
  });

  const later = await openFile(sandbox.path('../first.html'));
  await later.panel.box.click();
  await later.page.keyboard.press('End');
  await later.panel.finish(', now whole');
  await choose(later.page, 'Express', 'Approve');
  await later.saveCopy(sandbox.path('../second.html'));
  await sandbox.run(['import', '../second.html']);
  const { threads } = await sandbox.json(['show', id]);
  expect(
    threads.map(({ text, anchor, replies }) => [text, anchor?.startLine, replies.length]),
  ).toEqual([
    ['Is this safe?', 5, 1],
    ['a cookie', 5, 0],
    ['Half typed, now whole', undefined, 0],
  ]);
  expect((await sandbox.run(['feedback', id])).stdout).toContain(
    '- Approve "Express".\n- Reject "Moment".',
  );
});

it("exports a file without starting a review, and imports the browser's own saved page anywhere", async () => {
  const sandbox = useSandbox({ 'docs/plan.md': '# Plan\n\nStore tokens in localStorage.\n' });
  await sandbox.run(['export', 'docs/plan.md', '--format', 'html', '--out', '../plan.html']);
  expect(await sandbox.json(['list'])).toEqual([]);
  const { page, panel } = await openFile(sandbox.path('../plan.html'));
  await panel.select('tokens');
  await panel.begin('Comment');
  await panel.box.evaluate((box, base64) => {
    const clipboardData = new DataTransfer();
    clipboardData.items.add(
      new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], 'a.png', {
        type: 'image/png',
      }),
    );
    box.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
  }, PIXEL);
  await page.getByRole('img', { name: 'Pasted image' }).waitFor();
  await panel.finish('Which ones?');
  await eventually(() => page.locator('#signoff-copy').textContent()).toContain('thread-added');

  const elsewhere = useSandbox({ 'saved.html': await page.content() });
  const { id } = await elsewhere.json(['import', 'saved.html']);
  const [thread] = (await elsewhere.json(['show', id])).threads;
  expect(thread).toMatchObject({
    text: 'Which ones?',
    author: 'person',
    anchor: { quote: 'tokens' },
  });
  expect(elsewhere.read(thread.images[0])).toContain('PNG');
});

it('exports changes with their diffs, which take comments on the old side too', async () => {
  const sandbox = useSandbox({});
  Repository.init(sandbox, { 'a.ts': 'one();\ntwo();\n' }).write({ 'a.ts': 'one();\nthree();\n' });
  const { id } = await sandbox.json(['review', '--changes', '--no-wait']);
  await sandbox.run(['export', id, '--out', '../changes.html']);
  expect(sandbox.read('../changes.html')).not.toContain(sandbox.root);
  const { page, panel, copyAll, saveCopy } = await openFile(sandbox.path('../changes.html'));
  await page.getByText('two', { exact: true }).dblclick();
  await panel.begin('Fix');
  await panel.finish('Still needed.');
  expect(await panel.button(/^Revert/).count()).toBe(0);
  const told = /a\.ts:2 \(the old code[^]*> two[^]*Still needed\./;
  expect(await copyAll()).toMatch(told);
  await saveCopy(sandbox.path('../saved.html'));
  await sandbox.run(['import', '../saved.html']);
  expect((await sandbox.run(['feedback', id])).stdout).toMatch(told);
});

it('writes a mail with no script and nothing to fetch', async () => {
  const sandbox = useSandbox(FILES);
  await sandbox.run(['comment', 'plan.md:3', '<img src=x onerror=alert(2)> **as typed**']);
  await sandbox.run(['export', 'plan.md', '--format', 'email', '--out', '../mail.html']);
  const { page } = await openFile(sandbox.path('../mail.html'));
  expect(await page.locator('script, style, link, [class]').count()).toBe(0);
  await eventually(() => page.getByRole('listitem').allInnerTexts()).toEqual(['Express', 'Moment']);
  await eventually(() => page.getByRole('img').count()).toBe(1);
  await page.getByText('<img src=x onerror=alert(2)> **as typed**').waitFor();
});

it('exports a checklist that is marked offline, and imports its results here or elsewhere', async () => {
  const items = [{ check: 'Signing in works' }, { check: 'Signing out works' }];
  const sandbox = useSandbox({ 'checks.json': JSON.stringify({ title: 'Login', items }) });
  const { id } = await sandbox.json(['checklist', 'checks.json', '--no-wait']);
  await sandbox.run(['export', id, '--out', '../checks.html']);
  expect(sandbox.read('../checks.html')).not.toContain(sandbox.root);
  const { page, copyAll, saveCopy } = await openFile(sandbox.path('../checks.html'));
  await page.getByRole('button', { name: /Fail/ }).last().click();
  await page.getByRole('tab', { name: /1\/2/ }).waitFor();
  const failure = /## Failed checks\n### "Signing out works"/;
  expect(await copyAll()).toMatch(failure);
  await saveCopy(sandbox.path('saved.html'));

  for (const place of [sandbox, useSandbox({ 'saved.html': sandbox.read('saved.html') })]) {
    const imported = await place.json(['import', 'saved.html']);
    expect((await place.run(['feedback', imported.id])).stdout).toMatch(failure);
  }
  expect((await sandbox.run(['export', id, '--format', 'markdown'])).stdout).toContain(
    '- [ ] **Failed:** Signing out works',
  );
});
