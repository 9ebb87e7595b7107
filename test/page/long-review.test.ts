import { expect, it } from 'vitest';
import { openReview } from '../../src/app/open';
import { commentsOn, planOf } from '../bench/plans';
import { eventually } from '../support/eventually';
import { usePage } from '../support/use-page';
import { useSandbox } from '../support/use-sandbox';

const pages = usePage();

it('skips what is far in a long review, moves nothing by it, and keeps cards beside their text', async () => {
  const text = planOf('Long', 1200);
  const sandbox = useSandbox({ 'plan.md': text });
  const live = openReview(sandbox.store, ['plan.md'], sandbox.workspace);
  const input = JSON.stringify(commentsOn('plan.md', text, 116));
  await sandbox.json(['comment', '--review', live.review.id, '--batch', '-'], { input });
  live.refresh();
  const { page, panel } = await pages.show(sandbox, live, { width: 1400 });
  await page.locator('article[aria-busy="false"]').waitFor();
  const lastCard = panel.card('Comment 114:');
  await eventually(() => page.locator('.chunk[data-parked]').count()).toBeGreaterThan(8);
  await lastCard.waitFor({ state: 'hidden' });

  const shiftByParking = () =>
    panel.document.evaluate((article) => {
      const parked = [...article.querySelectorAll('[data-parked]')];
      const heights = [false, true].map((isParked) => {
        for (const chunk of parked) chunk.toggleAttribute('data-parked', isParked);
        return article.offsetHeight;
      });
      return Math.abs(heights[0] - heights[1]);
    });
  expect(await shiftByParking()).toBeLessThan(2);

  await page.getByRole('navigation', { name: 'Outline' }).getByText('Step 57:').click();
  const paragraph = panel.document.locator('p', { hasText: 'orders_57 at start-up' });
  const distance = async () => {
    const [card, words] = [await lastCard.boundingBox(), await paragraph.boundingBox()];
    return card && Math.abs(card.y - words.y) < 20;
  };
  await eventually(distance).toBe(true);
  await expect(lastCard.isVisible()).resolves.toBe(true);
  const tint = await paragraph
    .locator('[data-run]')
    .first()
    .evaluate((run) => getComputedStyle(run, '::highlight(comment)').backgroundColor);
  expect(tint).toMatch(/\/ 0\.22\)/);

  await page.setViewportSize({ width: 1150, height: 900 });
  await eventually(shiftByParking).toBeLessThan(2);
  await eventually(distance).toBe(true);
  await page.evaluate(() => document.body.classList.add('vscode-using-screen-reader'));
  await panel.card('Comment 0:').waitFor();
});
