import { expect, it } from 'vitest';
import { LiveReview } from '../../src/app/live-review';
import { buildView } from '../../src/app/view';
import { eventually } from '../support/eventually';
import { Panel } from '../support/panel';
import { askForTool, nextRequest, QUESTIONS } from '../support/requests';
import { serve } from '../support/serving';
import { fence, seriousViolations, usePage } from '../support/use-page';
import { PLAN, useSandbox } from '../support/use-sandbox';

const pages = usePage();

const FORM = fence(
  'q-and-a',
  'title: Open points\nquestions:\n  - { id: db, prompt: Which database? }\n  - { id: ttl, prompt: How long? }',
);

/** A served page whose calls can be kept from the server, as in a tunnel. */
async function device(url, options?) {
  const page = await pages.newPage(options);
  await page.goto(url);
  return {
    page,
    panel: new Panel(page),
    field: (name) => page.getByRole('textbox', { name }),
    goOffline: () => page.route('**/api/**', (route) => route.abort()),
    async goOnline() {
      await page.unrouteAll();
      await page.evaluate(() => dispatchEvent(new Event('online')));
      await page.getByText('Not connected.').waitFor({ state: 'detached' });
    },
  };
}

async function servedForm() {
  const sandbox = useSandbox({ 'plan.md': `# Sessions\n\n${FORM}` });
  const { id } = await sandbox.json(['review', 'plan.md', '--no-wait']);
  const review = () => LiveReview.load(sandbox.store, id).review;
  return {
    url: `${(await serve(sandbox)).url}&review=${id}`,
    review,
    stored: () =>
      [...review().answers.values()].flatMap(({ entries }) =>
        [...entries.values()].map(({ text }) => text),
      ),
  };
}

it('says that a verdict given offline is not sent, and goes on saying so when it is back', async () => {
  const { url, review, stored } = await servedForm();
  const { page, panel, field, goOffline, goOnline } = await device(url);
  await field('Which database?').waitFor();
  await goOffline();
  await field('Which database?').fill('Postgres');
  await panel.button(/^Request changes/).click();
  const notice = panel.banners.getByText('It will not be sent later');
  await notice.waitFor();
  expect(await page.locator('.toasts').innerText()).not.toContain('sent');

  await goOnline();
  await eventually(stored).toEqual(['Postgres']);
  expect([await notice.count(), review().decisions]).toEqual([1, []]);
  await panel.button(/^Request changes/).click();
  await panel.banners.getByText('Changes requested').waitFor();
  expect(await notice.count()).toBe(0);
});

it('holds no verdict for a connection that is still being made', async () => {
  const { url, review, stored } = await servedForm();
  const { page, panel, field } = await device(url);
  await field('Which database?').waitFor();
  let letThrough;
  const held = new Promise((resolve) => (letThrough = resolve));
  await page.route('**/api/calls*', (route) => route.abort(), { times: 1 });
  await page.route('**/api/events*', (route) => held.then(() => route.continue()));
  const reconnecting = page.waitForRequest('**/api/events*');
  await panel.button('What the agent will get').click();
  await reconnecting;
  await panel.button('Approve').click();
  await panel.banners.getByText('Your verdict is not confirmed').waitFor();

  letThrough();
  await field('How long?').fill('A day');
  await eventually(stored).toEqual(['A day']);
  expect(review().decisions).toEqual([]);
});

it('says the same of an answer to a request', async () => {
  const sandbox = useSandbox();
  const { url } = await serve(sandbox);
  const hook = askForTool(sandbox, 'AskUserQuestion', { questions: QUESTIONS.slice(0, 1) });
  const { live } = await nextRequest(sandbox.store);
  const { page, panel, goOffline, goOnline } = await device(`${url}&review=${live.review.id}`);
  await page.getByRole('radio', { name: 'Postgres' }).waitFor();
  await goOffline();
  await page.getByRole('radio', { name: 'Postgres' }).click();
  await panel.button('Send answer').click();
  await panel.banners.getByText('Your answer is not confirmed').waitFor();
  await goOnline();
  await panel.button('Send answer').click();
  expect((await hook.result).stdout).toContain('Postgres');
});

it('lets no offline answer overwrite one from another device, even after a reload, and offers it', async () => {
  const { url, stored } = await servedForm();
  const [desk, phone] = [await device(url), await device(url, { width: 390, touch: true })];
  await phone.field('Which database?').waitFor();
  await phone.goOffline();
  await phone.field('Which database?').fill('SQLite');
  await phone.field('How long?').fill('A day');
  await phone.page.getByText('Not connected.').waitFor();
  await desk.field('Which database?').fill('Postgres');
  await eventually(stored).toEqual(['Postgres']);

  await phone.page.reload();
  await phone.page.unrouteAll();
  const offer = phone.panel.banners.getByText('Here you had answered: SQLite');
  await offer.waitFor();
  expect(stored()).toEqual(['Postgres', 'A day']);
  await eventually(() => phone.field('Which database?').inputValue()).toBe('Postgres');
  expect(await seriousViolations(phone.page)).toEqual([]);

  await phone.page.reload();
  await phone.panel.button('Use this one').tap();
  await eventually(() => desk.field('Which database?').inputValue()).toBe('SQLite');
  expect(await offer.count()).toBe(0);
});

it('gives no verdict with an answer that the page has not shown', async () => {
  const { url, review, stored } = await servedForm();
  const [desk, phone] = [await device(url), await device(url)];
  await phone.field('Which database?').waitFor();
  let letThrough;
  const held = new Promise((resolve) => (letThrough = resolve));
  await phone.page.route('**/api/calls*', (route) => held.then(() => route.continue()));
  await phone.field('Which database?').fill('SQLite');
  await phone.panel.button(/^Approve/).click();
  await desk.field('Which database?').fill('Postgres');
  await eventually(stored).toEqual(['Postgres']);
  letThrough();
  await phone.page.getByText('Your verdict was not sent: something was answered').waitFor();
  expect([stored(), review().decisions]).toEqual([['Postgres'], []]);
});

it('takes its own words for no conflict when their reply was lost', async () => {
  const { page, panel, packet } = await pages.open(FORM);
  const field = page.getByRole('textbox', { name: 'Which database?' });
  await field.waitFor();
  await page.evaluate(() => {
    const { receive } = window;
    window.receive = (message) => window.isBack && receive(message);
  });
  await field.fill('Post');
  await eventually(packet).toContain('Post');
  await page.evaluate(() => (window.isBack = true));
  await field.fill('Postgres');
  await eventually(packet).toContain('Postgres');
  expect(await panel.banners.innerText()).toBe('');
});

it('stops saying that Signoff is not answering once it answers', async () => {
  const { page, panel, live } = await pages.open(PLAN);
  await panel.ready();
  await page.clock.install();
  await page.evaluate(() => {
    const { send } = window.signoffTransport;
    window.signoffTransport.send = (message) => window.isBack && send(message);
  });
  await panel.button('Comment on the whole review').click();
  await page.keyboard.type('Unheard');
  await page.clock.fastForward(20_000);
  await eventually(() => page.getByText('Signoff is not answering').count()).toBe(2);

  await page.evaluate(() => (window.isBack = true));
  await panel.button('What the agent will get').click();
  await eventually(() => page.getByText('Signoff is not answering').count()).toBe(0);
  await eventually(() => live.store.drafts(live.review.id).list()).toMatchObject([
    { text: 'Unheard' },
  ]);
});

it('says so when it does not understand a snapshot or a result, and decides nothing on an old one', async () => {
  const { page, panel, live, revise } = await pages.open(PLAN);
  await panel.ready();
  await page.evaluate(() => {
    const { receive } = window;
    window.receive = (message) => {
      if (window.spoils && message.type === 'snapshot') message.view.round = 'two';
      if (window.spoils && typeof message.output === 'string') message.output = 7;
      receive(message);
    };
    window.spoils = true;
  });
  revise(`${PLAN}\nDrop the tables.\n`);
  await panel.banners.getByText(/does not understand the latest state.*at view\.round/).waitFor();
  await panel.button('Request changes').click();
  await page.getByText('Your verdict was not sent: this page is out of date.').waitFor();
  expect(live.review.decisions).toEqual([]);
  await panel.button('What the agent will get').click();
  await page.getByText('does not understand Signoff\'s answer to "previewPacket"').waitFor();

  await page.evaluate(() => (window.spoils = false));
  await panel.remark('Any change');
  await panel.ready('Drop the tables');
  expect(await panel.banners.innerText()).toBe('');
});

it('says so when it does not understand its first snapshot', async () => {
  const { page, live } = await pages.open(PLAN);
  await page.addInitScript(
    (view) => {
      const answer = () => window.receive({ type: 'snapshot', view, texts: {} });
      Object.defineProperty(window, 'signoffTransport', {
        set: (transport) => (window.given = { ...transport, send: answer }),
        get: () => window.given,
      });
    },
    { ...buildView(live, false), focus: 'video' },
  );
  await page.reload();
  await page.getByRole('alert').getByText('at view.focus').waitFor();
});
