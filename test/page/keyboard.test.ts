import { expect, it } from 'vitest';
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
