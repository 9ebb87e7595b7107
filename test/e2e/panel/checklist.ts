import { beforeAll, expect, it } from 'vitest';
import { AFTER, BEFORE, QA } from '../../support/checklists';
import { eventually } from '../../support/eventually';
import { Repository } from '../../support/repository';
import { fence } from '../../support/use-page';
import { useSharedVsCode } from './shared';

const shared = useSharedVsCode();
beforeAll(() => void Repository.init(shared.sandbox, BEFORE).write(AFTER));

const status = () => shared.page.locator('.statusbar-item[id$="signoff.checklist"]');
const expectStatus = (text) =>
  eventually(async () => (await status().innerText()).trim()).toBe(text);
const focused = (panel, text) => panel.root.locator('.check:focus', { hasText: text }).waitFor();

it('runs a checklist from the command line, with its progress in the status bar', async () => {
  const { sandbox, window, page } = shared;
  const { result } = await sandbox.startWaiting(['checklist', '-'], { input: JSON.stringify(QA) });
  let panel = await window.verdicts();
  const row = (text) => panel.root.locator('.check', { hasText: text });
  await expectStatus('0/4');
  await row('expired').getByRole('button', { name: 'Fail' }).click();
  await panel.root.locator('textarea:focus').pressSequentially('The page is blank');
  await row('names the account').getByRole('button', { name: 'Pass' }).click();
  await expectStatus('2/4 · 1 failed');
  await panel.tab('Changes 4').waitFor();
  await row('names the account').getByRole('button', { name: 'src/mail.ts' }).click();
  await window.tab('mail.ts (Uncommitted)').waitFor();

  await window.closeEditors();
  await expectStatus('2/4 · 1 failed');
  await window.command('Signoff: Send feedback');
  await window.pick('Password reset');
  await page
    .locator('.notification-toast', { hasText: '1 critical check is still open' })
    .waitFor();
  await status().click();
  panel = await window.verdicts();
  await focused(panel, 'works only once');
  await page.keyboard.press('p');
  await expectStatus('3/4 · 1 failed');

  await panel.button('Request changes (1)').click();
  const { code, stdout } = await result;
  expect(code).toBe(0);
  expect(stdout).toMatch(/## Failed checks\n### "An expired link[^#]*Note: The page is blank\n/);
  await status().waitFor({ state: 'hidden' });
});

it("counts a document's checklist widget, and starts a checklist from its tasks", async () => {
  const { window, page } = shared;
  const widget = fence(
    'checklist',
    'title: Release\nitems:\n  - { title: Test, done: true }\n  - title: Announce',
  );
  const text = `# Launch\n\n- [ ] Signing in works\n\n${'More.\n\n'.repeat(80)}${widget}`;
  const { panel } = await shared.review('launch.md', text, 'Launch');
  await expectStatus('1/2');
  await status().click();
  await panel.root.locator('.ticks input:focus').waitFor();
  await page.keyboard.press('Space');
  await expectStatus('2/2');

  await window.command('Signoff: Start a checklist from a plan');
  await focused(panel, 'Signing in works');
  await expectStatus('0/1');
});
