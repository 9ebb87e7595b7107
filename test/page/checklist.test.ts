import fs from 'node:fs';
import { expect, it } from 'vitest';
import { giveVerdict, useIsolation, useProject } from '../support/changes';
import { AFTER, BEFORE, markChecks, PNG, QA, sendChecklist } from '../support/checklists';
import { eventually } from '../support/eventually';
import { HOSTILE, liveMarkupIn } from '../support/hostile-widgets';
import { fence, seriousViolations, usePage } from '../support/use-page';

const pages = usePage();

function useWork() {
  const { sandbox, repository } = useProject(BEFORE);
  repository.write(AFTER);
  return sandbox;
}

async function show(sandbox, given = QA, options = {}) {
  const shown = await pages.show(sandbox, await sendChecklist(sandbox, given), options);
  await shown.page.locator('.check').first().waitFor();
  return {
    ...shown,
    row: (name) => shown.page.locator('.check', { hasText: name }),
    titles: () => shown.page.locator('.check-title strong').allInnerTexts(),
    primary: () => shown.page.locator('vscode-button.primary').innerText(),
  };
}

it('is gone through with single keys, and takes a pasted screenshot', async () => {
  const { page, panel, packet, primary, live, row } = await show(useWork());
  await panel.press('n', 'p');
  await panel.tab('Checklist 1/4').waitFor();
  expect(await primary()).toBe('Approve');
  await panel.press('f');
  await page.locator('textarea:focus').pressSequentially('pfs: a blank page');
  await page.locator('textarea:focus').evaluate(
    (box, bytes) => {
      const clipboardData = new DataTransfer();
      clipboardData.items.add(new File([new Uint8Array(bytes)], 'a.png', { type: 'image/png' }));
      box.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
    },
    [...PNG],
  );
  await row('expired').getByRole('img', { name: 'Pasted image' }).waitFor();
  await panel.press('Escape', 'j', 's', 'p', 'g');
  await page.keyboard.type('Close.');
  await eventually(packet).toMatch(
    /Failed checks\n.*expiry[^]*Note: pfs: a blank page\nImage[^]*Skipped.*\n.*mail[^]*Passed\n.*once.*\n.*form[^]*Note: Close\./,
  );
  expect(fs.readFileSync(/Image \(open it\): (.*)/.exec(packet())[1])).toEqual(PNG);
  await panel.press('Escape', '?');
  await page.getByText('Failed, and write what happened').waitFor();

  await page.reload();
  await eventually(() => row('expired').locator('textarea').inputValue()).toBe('pfs: a blank page');
  expect(await primary()).toBe('Request changes (1)');
  await panel.button('Request changes (1)').click();
  await eventually(() => live.review.decisions[0]?.verdict).toBe('changes-requested');
});

it('filters, searches, opens files and shows the coverage', async () => {
  const { page, panel, row, titles, asked, sandbox } = await show(useWork(), {
    ...QA,
    items: [...QA.items, { check: 'Notes read well', files: ['docs/a #1.md'] }],
  });
  await panel.button('Open 5').click();
  await row('names the account').getByRole('button', { name: 'Fail' }).click();
  await page.keyboard.type('Wrong sender');
  await panel.button('Failed 1').click();
  await eventually(titles).toEqual(['The mail names the account']);
  await panel.button('All 5').click();
  await page.getByLabel('Search the checks').fill('LINK hour');
  await eventually(titles).toEqual(['An expired link offers a new one']);
  await page.getByLabel('Search the checks').fill('nothing like it');
  await panel.button('Show them all').click();

  await row('names the account').getByRole('button', { name: 'src/mail.ts' }).click();
  await panel.button('docs/a #1.md').click();
  await page.getByRole('link', { name: 'Pull request #12: Reset by mail' }).click();
  await eventually(() => asked).toEqual([
    { call: 'openChange', file: sandbox.path('src/mail.ts') },
    { call: 'openLink', file: '', href: 'docs/a %231.md' },
    { call: 'openLink', file: '', href: QA.pr.url },
  ]);

  await panel.button('Coverage').click();
  await page.getByText('The checks cover 5 of 7 hunks.').waitFor();
  await panel.file('src/mail.ts').getByRole('img', { name: 'Hunks: 2 failed' }).waitFor();
  await page
    .getByRole('region', { name: 'Changed, and in no check' })
    .getByText('README.md')
    .waitFor();
  expect(await seriousViolations(page)).toEqual([]);
  await panel.file('src/reset.ts').getByRole('button', { name: '2 checks' }).click();
  await eventually(titles).toEqual([QA.items[0].check, QA.items[2].check]);
});

it('warns before a verdict while a critical check is open', async () => {
  const { page, panel, live } = await show(useIsolation(), { ...QA, pr: { url: 'file:///a' } });
  expect(await page.getByRole('link').count()).toBe(0);
  await panel.button('Passed 0').click();
  await panel.button(/^Approve/).click();
  await page.getByRole('alert').getByText('1 critical check is still open').waitFor();
  await panel.button('Go to it').click();
  await page.locator('.check:focus', { hasText: 'works only once' }).waitFor();
  await panel.button(/^Approve/).click();
  expect(live.review.decisions).toEqual([]);
  await panel.button('Send anyway').click();
  await eventually(() => live.review.decisions[0]?.verdict).toBe('approved');
});

it('warns before an approval when a critical check has failed', async () => {
  const { page, panel, row, live } = await show(useIsolation());
  await row('works only once').getByRole('button', { name: 'Fail' }).click();
  await panel.button(/^Approve/).click();
  await page.getByRole('alert').getByText('1 critical check failed').waitFor();
  expect(live.review.decisions).toEqual([]);
  await panel.button(/^Request changes/).click();
  await eventually(() => live.review.decisions[0]?.verdict).toBe('changes-requested');
});

it.each([
  ['dark', 1200],
  ['light', 390],
])('shows what came back in the next round, accessibly, in %s at %i px', async (theme, width) => {
  const sandbox = useWork();
  const first = await sendChecklist(sandbox);
  markChecks(first, {
    once: { choice: 'failed', note: 'Works twice' },
    mail: 'passed',
    form: 'passed',
  });
  await giveVerdict(first, 'changes-requested');
  sandbox.write('src/form.ts', 'other\n');
  const touch = width < 700;
  const { page, panel, row } = await show(sandbox, QA, { theme, width, touch });
  await row('works only once').getByText('Failed in round 1: Works twice').waitFor();
  await row('names the account').getByText('Passed earlier').waitFor();
  await row('fits a phone').getByText('its files or its wording have changed').waitFor();
  await row('expired').getByRole('button', { name: 'Fail' })[touch ? 'tap' : 'click']();
  await panel.tab('Checklist 2/4').waitFor();
  expect(await seriousViolations(page)).toEqual([]);
  const overflow = (view) => view.scrollWidth - view.clientWidth;
  expect(await page.locator('.checks-scroller').evaluate(overflow)).toBe(0);
});

it('draws all of a long list, and keeps the place in it', async () => {
  const items = Array.from({ length: 500 }, (_, at) => `Check ${at + 1}`);
  const { page, panel } = await show(useIsolation(), { title: 'Long', items });
  await eventually(() => page.locator('.check').count()).toBe(500);
  await panel.press('k', 'v');
  await page.getByText('There is no diff').waitFor();
  await panel.press('v');
  const last = page.locator('.check.active', { hasText: 'Check 500' });
  await eventually(async () => (await last.boundingBox()).y).toBeLessThan(900);
});

it("starts from a plan's tasks", async () => {
  const { page, panel, packet } = await pages.open(
    '# Login\n\n- [x] Signing in works\n- [ ] So does out\n',
  );
  await panel.button('Start a checklist').click();
  await page.locator('.check:focus', { hasText: 'Signing in works' }).waitFor();
  await panel.press('p');
  await eventually(packet).toContain('## Passed\n- "Signing in works"');
  await panel.tab('plan.md').click();
  expect(await panel.button('Start a checklist').count()).toBe(0);
});

it('as a widget, tells what was completed, reopened and noted', async () => {
  const body =
    'title: Release\nitems:\n  - title: Back up\n  - { title: Test, done: true }\n  - title: Announce';
  const { page, widget, expectPoints } = await pages.open(fence('checklist', body));
  await widget.getByRole('checkbox', { name: 'Back up' }).press('Space');
  await widget.getByText('2 of 3 done').waitFor();
  await widget.getByRole('checkbox', { name: 'Test' }).uncheck();
  await widget.getByRole('button', { name: 'Add a note on Announce' }).click();
  await page.keyboard.type('Tomorrow');
  const noted = '"Announce" is still open. Note: Tomorrow';
  await expectPoints([
    'Completed "Back up".',
    'Reopened "Test": it is not done.',
    noted,
    '1 of 3 done.',
  ]);
  expect(await seriousViolations(page)).toEqual([]);
  await widget.getByRole('checkbox', { name: 'Back up' }).uncheck();
  await widget.getByRole('checkbox', { name: 'Test' }).check();
  await expectPoints([noted, '1 of 3 done.']);
});

it('shows hostile text in every field as text', async () => {
  const all = (...names) => Object.fromEntries(names.map((name) => [name, HOSTILE]));
  const { page, titles } = await show(useWork(), {
    ...all('title', 'summary'),
    pr: all('number', 'url', 'title', 'branch'),
    items: [all('id', 'category', 'check', 'description', 'steps', 'reason', 'files')],
  });
  expect(await titles()).toEqual([expect.stringContaining('<script>window.ran=1')]);
  expect(await liveMarkupIn(page)).toEqual([]);
});
