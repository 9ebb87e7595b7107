import { expect, it } from 'vitest';
import { useIsolation } from '../support/changes';
import { sendChecklist } from '../support/checklists';
import { eventually } from '../support/eventually';
import { usePage } from '../support/use-page';
import { PLAN } from '../support/use-sandbox';

const pages = usePage();

it('keeps the keyboard in the list of keys, and in the document after a verdict', async () => {
  const { page, panel } = await pages.open(PLAN);
  const focusIsIn = (selector) =>
    page.evaluate((within) => document.activeElement.closest(within) !== null, selector);
  await panel.ready();
  await panel.document.focus();
  await panel.press('?', 'Tab');
  expect(await focusIsIn('dialog')).toBe(true);
  await panel.press('Shift+Tab');
  expect(await focusIsIn('dialog')).toBe(true);
  await panel.press('Escape');
  await page.locator('dialog').waitFor({ state: 'detached' });

  await panel.button('Approve').press('Enter');
  await panel.banners.getByText('Approved').waitFor();
  await eventually(() => focusIsIn('article')).toBe(true);
});

async function showChecks(count) {
  const sandbox = useIsolation();
  const items = Array.from({ length: count }, (_, at) => `Check ${at + 1}`);
  const shown = await pages.show(sandbox, await sendChecklist(sandbox, { title: 'QA', items }));
  await shown.page.locator('.check').first().waitFor();
  await shown.panel.button('Request changes').waitFor();
  return shown;
}

it('puts the very next key after a failure into its note, also in a row that is not drawn yet', async () => {
  const { page, panel, packet } = await showChecks(120);
  // With no timer running, every key comes before whatever waits for one.
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 60_000);
  await panel.press('v', 'v', 'k', 'f');
  await page.keyboard.type('slow');
  await panel.press('Escape', 'k', 'c');
  await page.keyboard.type('fine');
  await panel.press('Escape', 'v', 'g');
  await page.keyboard.type('so far');
  await page.clock.resume();
  await eventually(packet).toMatch(/Failed checks\n.*Check 120.*\n.*Note: slow[^]*Note: so far/);
  expect(packet()).toMatch(/Note: fine/);
  expect(packet()).not.toContain('## Skipped');
});

it('reaches Request changes from a checklist with one key, or with Tab from its end', async () => {
  const { page, panel, live } = await showChecks(30);
  const focused = () => page.evaluate(() => document.activeElement.textContent);
  await panel.press('k', 'f');
  await page.keyboard.type('Blank');
  await panel.press('Control+Enter');
  expect(await focused()).toContain('Check 30');
  await panel.press('Control+Enter', 'Control+Enter');
  expect(await focused()).toBe('Request changes (1)');

  await panel.press('g', 'Tab', 'Tab', 'Enter');
  expect([await focused(), live.review.decisions]).toEqual(['Request changes (1)', []]);
  await panel.press('Enter');
  await eventually(() => live.review.decisions[0]?.verdict).toBe('changes-requested');
});
