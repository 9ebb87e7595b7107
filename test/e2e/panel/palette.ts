import { expect, it } from 'vitest';
import { eventually } from '../../support/eventually';
import { typeInQuickInput } from '../../support/quick-input';
import { PLAN } from '../../support/use-sandbox';
import { useSharedVsCode } from './shared';

const shared = useSharedVsCode();

async function isOffered(title) {
  const { page } = shared;
  await page.locator('.part.statusbar').focus();
  await page.keyboard.press('F1');
  await typeInQuickInput(page, `>Signoff: ${title}`);
  const rows = page.locator('.quick-input-list .label-name');
  await rows.first().waitFor();
  const labels = await rows.allInnerTexts();
  await page.keyboard.press('Escape');
  return labels.includes(`Signoff: ${title}`);
}

it('offers a command only once it has something to act on', async () => {
  const { sandbox, window, page } = shared;
  await eventually(() => isOffered('Review agent plan')).toBe(true);
  for (const title of ['Send feedback', 'Open review', 'Prune old reviews…', 'Open all changes'])
    expect(await isOffered(title), title).toBe(false);

  const { panel } = await shared.review('palette.md', PLAN, 'OAuth');
  await panel.say('Comment', 'the callback', 'Which?');
  for (const title of ['Send feedback', 'Open review', 'Show what is waiting'])
    await eventually(() => isOffered(title)).toBe(true);
  expect(await isOffered('Open all changes')).toBe(false);

  await window.command('Signoff: Prune old reviews…');
  await window.pick('Older than 7 days');
  await page.locator('.notification-toast', { hasText: '7 days' }).waitFor();
  expect(sandbox.store.ids()).toHaveLength(1);
});
