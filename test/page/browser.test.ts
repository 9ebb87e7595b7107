import { expect, it } from 'vitest';
import { AFTER, BEFORE, QA } from '../support/checklists';
import { planPayload } from '../support/claude-payloads';
import { eventually } from '../support/eventually';
import { Panel } from '../support/panel';
import { Repository } from '../support/repository';
import { askForTool, QUESTIONS } from '../support/requests';
import { Reviewer } from '../support/review';
import { bearer, outputOf, request, serve } from '../support/serving';
import { until } from '../support/until';
import { seriousViolations, usePage } from '../support/use-page';
import { PLAN, useSandbox } from '../support/use-sandbox';

const pages = usePage();
const PHONE = { width: 390, height: 844, touch: true };

async function onPhone(url) {
  const page = await pages.newPage(PHONE);
  await page.goto(url);
  const panel = new Panel(page);
  return {
    page,
    panel,
    tap: (name) => panel.button(name).tap(),
    open: (name) => page.getByRole('link', { name }).tap(),
    /** Nothing sticks out sideways, and axe has no complaint. */
    async expectSound() {
      const widths = () => [document.documentElement.scrollWidth, innerWidth];
      expect(await page.evaluate(widths)).toEqual([PHONE.width, PHONE.width]);
      expect(await seriousViolations(page)).toEqual([]);
    },
  };
}

const hookOutput = async ({ result }) => JSON.parse((await result).stdout).hookSpecificOutput;

it("approves a waiting hook's plan and answers its question, by touch", async () => {
  const sandbox = useSandbox();
  const { url, port, toolToken } = await serve(sandbox);
  const { page, panel, tap, open, expectSound } = await onPhone(url);
  await page.getByText('There are no reviews yet.').waitFor();
  expect(page.url()).not.toContain('token');

  const hook = sandbox.start(['hook', 'claude'], { input: planPayload(sandbox, 'plan.md') });
  await eventually(() => page.title()).toBe('(1) Reviews · Signoff');
  await expectSound();
  await open(/Add OAuth login.*Claude Code is waiting/);
  await panel.ready('rate limit');
  await tap('Tools');
  await panel.button('Find').waitFor();
  expect(await panel.button('Open in the editor').count()).toBe(0);
  await panel.document.getByText('Remove the rate limit').tap();
  await tap(/^Pick the block/);
  await page.locator('.action-bar').getByRole('button', { name: 'Comment' }).tap();
  await panel.box.fill('Keep the limit.');
  await expectSound();
  await page.locator('.composer vscode-button.primary').tap();
  await panel.box.waitFor({ state: 'detached' });

  const body = { source: 'plan-lint', text: 'No rollback step.' };
  const headers = bearer(toolToken);
  await request(port, '/api/external-annotations', { method: 'POST', headers, body });
  await panel.tab(/^Comments/).tap();
  await panel.card('No rollback step.').locator('.by-tool', { hasText: 'plan-lint' }).waitFor();
  await tap('Approve with notes');
  expect((await hookOutput(hook)).decision.behavior).toBe('allow');
  const { stdout: packet } = await sandbox.run(['feedback', sandbox.store.list()[0].id]);
  expect(packet).toMatch(/approved[^]*Remove the rate limit\n\nKeep the limit\.[^]*From plan-lint/);

  const asking = askForTool(sandbox, 'AskUserQuestion', { questions: QUESTIONS.slice(0, 1) });
  await open('Reviews 1 waiting');
  await open(/Requests from Claude Code.*is waiting/);
  await page.getByRole('radio', { name: 'Postgres' }).tap();
  await expectSound();
  await tap(/^Send/);
  expect((await hookOutput(asking)).decision.updatedInput.answers).toEqual({
    'Which database?': 'Postgres',
  });
});

it('finishes a checklist and reads its changes, with nothing but the command that asks', async () => {
  const sandbox = useSandbox({});
  const repository = Repository.init(sandbox, BEFORE);
  repository.write(AFTER);
  const asking = sandbox.start(['checklist', '-', '--browser'], { input: JSON.stringify(QA) });
  const output = outputOf(asking);
  const url = await until('the address', () => /http:\S+(?=\n)/.exec(output.stderr)?.[0]);
  const { page, panel, tap, expectSound } = await onPhone(url);

  const checks = page.locator('.check');
  await panel.tab('Changes 4').waitFor();
  await checks.first().getByRole('button', { name: /\.ts/ }).first().tap();
  await panel
    .tab(/^Changes/)
    .and(page.locator('[aria-selected=true]'))
    .waitFor();
  sandbox.write('late.ts', 'written while the page is open\n');
  await panel.file('late.ts').waitFor();
  await expectSound();
  await panel.tab(/^Checklist/).tap();
  for (let index = 0; index < QA.items.length; index++) {
    await checks.nth(index).getByRole('button', { name: 'Pass' }).tap();
    await panel.tab(`Checklist ${index + 1}/${QA.items.length}`).waitFor();
  }
  await expectSound();
  await tap(/^Approve/);
  expect(await asking.result).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/approved[^]*Passed/),
  });
  await panel.banners.getByText('Delivered to').waitFor();
  await page.getByText('Signoff has stopped serving.').waitFor();
});

it('keeps what is typed while the server is gone, and gives no verdict late', async () => {
  const sandbox = useSandbox({ 'plan.md': `${PLAN}\nSee [the code](a.ts).\n`, 'a.ts': 'code' });
  const { id } = await sandbox.json(['review', 'plan.md', '--no-wait']);
  const first = await serve(sandbox);
  const { page, panel, tap } = await onPhone(`${first.url}&review=${id}`);
  await panel.ready();
  const [linked] = await Promise.all([
    page.context().waitForEvent('page'),
    page.getByRole('link', { name: 'the code' }).tap(),
  ]);
  await linked.getByText('code').waitFor();
  await linked.close();

  await panel.tab(/^Comments/).tap();
  await tap('Comment on the whole review');
  await first.stop('SIGKILL');
  await page.getByText('Not connected.').waitFor();
  await panel.box.fill('Typed in a tunnel');
  await tap(/^Request changes/);
  await page.getByText('Your verdict is not confirmed').waitFor();

  await serve(sandbox, ['--port', first.port]);
  await eventually(() => sandbox.store.drafts(id).list()).toMatchObject([
    { text: 'Typed in a tunnel' },
  ]);
  expect(sandbox.store.summary(id).verdict).toBeNull();
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await tap(/^Request changes/);
  await panel.banners.getByRole('button', { name: 'Copy' }).tap();
  await eventually(() => page.evaluate(() => navigator.clipboard.readText())).toMatch(
    /changes requested[^]*Typed in a tunnel/,
  );

  await sandbox.run(['serve', '--revoke']);
  await page.getByText('This token is wrong, used up or revoked.').waitFor();
});

it('hands a half-typed comment from one page to another, and leaves no stale copy', async () => {
  const sandbox = useSandbox();
  const { id } = await sandbox.json(['review', 'plan.md', '--no-wait']);
  const { url } = await serve(sandbox);
  const [desk, phone] = [new Panel(await pages.newPage()), new Panel(await pages.newPage())];
  for (const { page } of [desk, phone]) await page.goto(`${url}&review=${id}`);

  await desk.button('Comment on the whole review').click();
  await desk.box.fill('Begun at the desk');
  await eventually(() => phone.box.inputValue()).toBe('Begun at the desk');
  await phone.box.fill('Begun at the desk, and ended on the phone.');
  await eventually(() => desk.box.inputValue()).toContain('ended on the phone');
  await phone.box.fill('Said another way.');
  await phone.finish();
  await desk.card('Said another way.').locator('.message').waitFor();
  expect([await desk.box.count(), sandbox.store.drafts(id).list()]).toEqual([0, []]);

  await desk.button('Comment on the whole review').click();
  await desk.box.fill('A second thought');
  await eventually(() => phone.box.inputValue()).toBe('A second thought');
  await phone.button('Cancel').click();
  await desk.page.getByText('A draft was discarded in another page.').waitFor();
  await desk.button('Undo').click();
  await eventually(() => phone.box.inputValue()).toBe('A second thought');
});

it('keeps what each tab typed with no server, and approves no text that it has not shown', async () => {
  const sandbox = useSandbox();
  const { id } = await sandbox.json(['review', 'plan.md', '--no-wait']);
  const { url, port, stop } = await serve(sandbox);
  const context = (await pages.newPage()).context();
  const openTab = async () => {
    const tab = new Panel(await context.newPage());
    await tab.page.goto(`${url}&review=${id}`);
    return tab.ready();
  };
  const tabs = [await openTab(), await openTab()];
  await stop();
  for (const [index, tab] of tabs.entries()) {
    await tab.button('Comment on the whole review').click();
    await tab.box.fill(`From tab ${index}`);
  }
  for (const { page } of tabs) await page.goto('about:blank');
  await serve(sandbox, ['--port', port]);
  const { page, banners } = await openTab();
  const typed = () =>
    sandbox.store
      .drafts(id)
      .list()
      .map(({ text }) => text)
      .sort();
  await eventually(typed).toEqual(['From tab 0', 'From tab 1']);

  // The click is held up on its way, and the plan changes meanwhile.
  await page.route('**/api/calls*', (route) => {
    if (route.request().postData().includes('"decide"'))
      sandbox.write('plan.md', `${PLAN}4. Drop the tables\n`);
    return route.continue();
  });
  await page.getByRole('button', { name: /^Approve/ }).click();
  await page.getByText('plan.md has changed since you saw it').first().waitFor();
  await page.getByText('Drop the tables').waitFor();
  expect([sandbox.store.summary(id).verdict, await banners.innerText()]).toEqual([null, '']);
});

it('starts afresh when an approved file holds another task, and the waiting caller goes along', async () => {
  const sandbox = useSandbox();
  const { url } = await serve(sandbox);
  const { review: id } = await sandbox.json(['comment', 'plan.md:7', 'An old note']);
  new Reviewer(sandbox.store, id).decide('approved');
  await sandbox.run(['wait', id]);
  sandbox.write('plan.md', '# Export jobs\n\nQueue them.\n');
  const { result } = await sandbox.startWaiting(['review', 'plan.md', '--json']);
  const { page, panel, tap, expectSound } = await onPhone(`${url}&review=${id}`);
  await panel.banners.getByText('This looks like another task').waitFor();
  await expectSound();
  await tap('Start afresh');
  await page.waitForURL(({ searchParams }) => searchParams.get('review') !== id);
  await tap('Approve');
  const given = JSON.parse((await result).stdout);
  expect([given.round, given.verdict, given.id === id]).toEqual([1, 'approved', false]);

  await page.goto(`${url}&review=${id}`);
  await page.getByText('Remove the rate limit').first().waitFor();
  await tap('Open the new review');
  await page.getByText('Queue them.').waitFor();
});
