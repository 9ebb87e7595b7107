import { expect, it } from 'vitest';
import { eventually } from '../../support/eventually';
import { fence } from '../../support/use-page';
import { useSharedVsCode } from './shared';

const shared = useSharedVsCode();

it('answers a widget through a reload, underlines a bad block, and exports the review', async () => {
  const { window, page, sandbox } = shared;
  const good = fence('approval-list', 'title: Packages\nitems:\n  - title: Express');
  const bad = fence('approval-list', 'title: Broken\nitems: []');
  const { panel, result, id } = await shared.review(
    'widgets.md',
    `# Upgrade\n\n${good}\n${bad}`,
    'Express',
  );
  await panel.root
    .getByRole('group', { name: 'Express' })
    .getByRole('button', { name: 'Hold' })
    .click();
  await panel.button('Add a note on Express').click();
  await panel.root.getByRole('textbox', { name: 'Note on Express' }).fill('Not this week');
  await eventually(async () => (await sandbox.run(['feedback', id])).stdout).toContain(
    'Not this week',
  );
  await window.status.getByText('1 unsent').waitFor();
  await window.reload();

  const restored = await window.panel('Express');
  await window.command('Signoff: Export review…');
  await window.pick('Markdown');
  await page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
  await eventually(() => sandbox.read('upgrade-review.md')).toMatch(
    /Decided: Hold\s+Note: Not this week/,
  );
  const launcher = [`${sandbox.store.home}/bin/signoff`];
  expect((await sandbox.run(['export', id], { command: launcher })).stdout).toContain(
    'signoff/offline.js',
  );
  await window.command('Notifications: Clear All Notifications');

  await restored.button('Line 11').click();
  await window.command('View: Focus Problems (Errors, Warnings, Infos)');
  await page.locator('.markers-panel').getByText('items needs at least 1 item.').waitFor();
  await restored.button('Request changes (1)').click();
  expect((await result).stdout).toContain(
    '## Decisions\n### Packages (widgets.md:3)\n- Hold "Express". Note: Not this week',
  );
});
