import fs from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { eventually } from '../../support/eventually';
import { typeInQuickInput } from '../../support/quick-input';
import { returned } from '../../support/sharing';
import { until } from '../../support/until';
import { useSharedVsCode } from './shared';

const shared = useSharedVsCode();

it('offers a file with no portal, copies a link with one, and imports the link that comes back', async () => {
  const { window, page, sandbox } = shared;
  const { panel, threads } = await shared.review(
    'shared.md',
    '# Shared\n\nStore tokens.\n',
    'Store',
  );
  const offer = page.locator('.quick-input-list').getByText('Save one HTML file');
  await window.command('Signoff: Share review…');
  await offer.waitFor();

  const settings = sandbox.write(
    '../data/Machine/settings.json',
    '{"signoff.share.portal":"https://portal.test"}',
  );
  onTestFinished(() => fs.writeFileSync(settings, '{}'));
  const copied = page.locator('.notifications-toasts').getByText('Copied the link.');
  await until('the setting to be read', async () => {
    await page.keyboard.press('Escape');
    await window.command('Signoff: Share review…');
    await offer.or(copied).filter({ visible: true }).first().waitFor();
    return copied.isVisible();
  });
  const link = await window.clipboard();
  expect(link).toMatch(/^https:\/\/portal\.test\/#/);

  await window.command('Signoff: Import comments…');
  await window.pick('From a link');
  await page.getByText('Paste the link that you were sent').first().waitFor();
  const remark = { type: 'thread-added', thread: 'c1', kind: 'concern', text: 'Where?' };
  await typeInQuickInput(page, returned(link, 'QA', [remark]));
  await page.locator('.quick-input-box input').press('Enter');
  await eventually(() => panel.card('Where?').innerText()).toContain('QA');
  expect(await threads()).toMatchObject([{ author: 'colleague', source: 'QA' }]);
  await page.locator('.notifications-toasts').getByText('Imported 1 new comment').waitFor();
  await window.command('Notifications: Clear All Notifications');
});
