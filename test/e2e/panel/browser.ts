import { expect, it, onTestFinished } from 'vitest';
import { eventually } from '../../support/eventually';
import { Panel } from '../../support/panel';
import { typeInQuickInput } from '../../support/quick-input';
import { Repository } from '../../support/repository';
import { until } from '../../support/until';
import { fence } from '../../support/use-page';
import { PLAN } from '../../support/use-sandbox';
import { useSharedVsCode } from './shared';

const shared = useSharedVsCode();

it('serves through the forwarded port, in step with the panel both ways', async () => {
  const { sandbox, window, page, vscode } = shared;
  await window.command('Signoff: Review on my phone');
  await window.pick('On this computer only');
  const pairing = await window.frameWith('main', 'Review in a browser');
  await pairing.getByRole('link', { name: 'Copy the address' }).click();
  const url = await until('the address', async () =>
    /.*\?token=.*/.exec(await window.clipboard())?.at(0),
  );
  expect(url).toContain(`http://${vscode.host}/proxy/`);

  const { panel, result, id } = await shared.review('served.md', PLAN, 'rate limit');
  const browser = await vscode.context.newPage();
  onTestFinished(() => browser.close());
  await browser.goto(`${url}&review=${id}`);
  const served = await new Panel(browser).ready('rate limit');
  await served.say('Comment', 'rate limit', 'From the browser.');
  await panel.card('From the browser.').waitFor();
  await panel.remark('From the desk.');
  await served.card('From the desk.').waitFor();
  await served.button('Request changes (2)').click();
  expect((await result).stdout).toMatch(/From the desk\.[^]*From the browser\./);
  await panel.banners.getByText('Delivered to').waitFor();

  await window.command('Signoff: Stop serving');
  await browser.getByText('Signoff has stopped serving.').waitFor();
  await eventually(() => sandbox.store.presence.windows().length).toBe(1);

  await window.command('Signoff: Review on my phone');
  await window.pick('Through port forwarding');
  await page.getByText('In the Ports view, forward port').waitFor();
  await typeInQuickInput(page, 'https://tunnel.test');
  await page.keyboard.press('Enter');
  const code = await window.frameWith('main', 'https://tunnel.test/');
  await code.getByRole('img', { name: 'QR code' }).waitFor();
  await code.getByRole('link', { name: 'Stop serving' }).click();
  await window.tab('Review on my phone').waitFor({ state: 'detached' });
  await window.command('View: Toggle Panel Visibility');
});

it("adds VS Code's problems on changed lines once, and takes back those that are mended", async () => {
  const { sandbox, window, page } = shared;
  const broken = (title) => fence('approval-list', `title: ${title}\nitems: []`);
  const repository = Repository.init(sandbox, { 'notes.md': broken('Old') }, '../problems');
  repository.write({ 'notes.md': `${broken('Old')}\n${fence('nothing', 'a: 1')}` });
  const { id } = await sandbox.json(['review', '--changes', '--no-wait'], { cwd: '../problems' });
  await window.verdicts();
  await window.openFile('../problems/notes.md');
  const squiggles = () => window.editor.locator('.squiggly-error').count();
  const add = async (words) => {
    await window.command('Signoff: Add problems on changed lines');
    await page.locator('.notifications-toasts').getByText(words).waitFor();
    return (await sandbox.run(['feedback', id])).stdout;
  };

  await eventually(squiggles).toBe(2);
  expect(await add('Added 1 problem on changed lines.')).toMatch(
    /## From Signoff\n\*\*t\d+\*\* notes.md:6\n/,
  );
  await add('No problem is new.');
  repository.write({ 'notes.md': `${broken('Old')}\nMended.\n` });
  await eventually(squiggles).toBe(1);
  expect(await add('Removed 1')).not.toContain('From Signoff');
  await window.command('Signoff: Close the list of changes');
});
