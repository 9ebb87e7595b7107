import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { createServer } from 'node:http';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { commentOnWholeFile } from '../../src/app/comments';
import { openReview } from '../../src/app/open';
import { listen, send } from '../../src/server/http';
import { launchBrowser } from '../support/browser';
import { eventually } from '../support/eventually';
import { Panel } from '../support/panel';
import { startPasteService } from '../support/sharing';
import { fence, seriousViolations } from '../support/use-page';
import { PLAN, useSandbox } from '../support/use-sandbox';

let browser;
beforeAll(async () => void (browser = await launchBrowser()));
afterAll(() => browser?.close());

/** Opens an address in a browser that has never seen it. */
async function open(address, width = 1200) {
  const context = await browser.newContext({ viewport: { width, height: 844 } });
  context.setDefaultTimeout(15_000);
  const page = await context.newPage();
  const [requests, errors] = [[], []];
  page.on('request', (request) => requests.push(request.url()));
  page.on('pageerror', (error) => errors.push(error.message));
  onTestFinished(async () => {
    await context.close();
    expect(errors).toEqual([]);
  });
  await page.goto(address);
  const panel = new Panel(page);
  async function sendBack(name, button = 'Make the link') {
    await panel.button(/^Send back/).click();
    await page.getByLabel('Your name').fill(name);
    await panel.button(button).click();
  }
  return { page, panel, requests, sendBack, link: page.getByLabel('Your link') };
}

/** Writes the portal, and serves it as a plain static host would, under a sub-path. */
async function hostPortal(sandbox) {
  await sandbox.run(['share', '--write-portal', '../site/tools/review']);
  const server = createServer(({ url }, response) => {
    const file = sandbox.path(`../site${url.replace(/\/$/, '/index.html')}`);
    if (!fs.existsSync(file)) return send(response, 404, 'text/plain', '');
    send(
      response,
      200,
      file.endsWith('.js') ? 'text/javascript' : 'text/html',
      fs.readFileSync(file),
    );
  });
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${await listen(server, '127.0.0.1', 0)}/tools/review`;
}

const threadsOf = async (sandbox, id) =>
  (await sandbox.json(['show', id])).threads.map(({ anchor, replies, ...remark }) => [
    anchor?.quote,
    ...[remark, ...replies].map(({ author, source, text }) => `${source ?? author}: ${text}`),
  ]);

it('takes a review to a colleague and back through links', async () => {
  const widget = fence('approval-list', 'title: Packages\nitems:\n  - title: Moment');
  const sandbox = useSandbox({ 'plan.md': `${PLAN}\n${widget}` });
  const live = openReview(sandbox.store, ['plan.md'], sandbox.workspace);
  commentOnWholeFile(live, sandbox.path('plan.md'), 'comment', 'Is this safe?');
  const portal = await hostPortal(sandbox);
  const { id, link: sent } = await sandbox.json([
    'share',
    'plan.md',
    '--portal',
    portal,
    '--name',
    'Sender',
  ]);

  const { page, panel, requests, sendBack, link } = await open(sent);
  const theirs = panel.card('Is this safe?');
  await theirs.locator('.author', { hasText: 'Sender' }).click();
  await page.keyboard.press('x');
  await page.getByText('Only Sender can settle').waitFor();
  await theirs.getByRole('button', { name: 'Reply' }).click();
  await panel.finish('It is not.');
  await panel.say('Replace', 'tokens', 'keys');
  await page.getByRole('button', { name: 'Moment: Reject' }).click();
  await panel.button('Comment on the whole review').click();
  await page.locator('textarea:focus').fill('Half typed');
  await page.reload();
  await eventually(() => panel.box.inputValue()).toBe('Half typed');
  await sendBack('QA');
  const first = await link.inputValue();
  expect(await seriousViolations(page)).toEqual([]);
  expect(await sandbox.json(['import', first])).toEqual({ id, round: 1, comments: 3, answers: 1 });

  await page.keyboard.press('Escape');
  await panel.card('keys').click();
  await panel.card('keys').getByRole('button', { name: 'Edit' }).click();
  await page.locator('textarea:focus').fill('secrets');
  await sendBack('QA');
  await sandbox.run(['import', await link.inputValue()]);
  expect(await threadsOf(sandbox, id)).toEqual([
    [undefined, 'person: Is this safe?', 'QA: It is not.'],
    ['tokens', 'QA: secrets'],
    [undefined, 'QA: Half typed'],
    ['```signoff:approval-list', 'QA: Answers to "Packages":\n- Reject "Moment".'],
  ]);

  await page.keyboard.press('Escape');
  await panel.say('Comment', 'rate limit', 'Never sent');
  await page.goto((await sandbox.json(['share', id, '--portal', portal])).link);
  await eventually(() => page.locator('.portal-notice pre').allInnerTexts()).toEqual([
    'Never sent',
  ]);
  await panel.button('Open this link').click();
  await panel.card('secrets').locator('.by-colleague', { hasText: 'QA' }).waitFor();
  expect(await panel.marked('ink-2')).toContain('tokens');
  expect(requests.filter((url) => !url.startsWith(portal))).toEqual([]);

  await page.goto(sent.slice(0, -30));
  await page.getByRole('alert').getByText('The link is cut off').waitFor();
});

it('takes a large review there and back through the paste service, at the width of a phone', async () => {
  const noise = `<!-- ${randomBytes(30_000).toString('base64')} -->`;
  const sandbox = useSandbox({ 'plan.md': `${PLAN}\n${noise}\n` });
  const [portal, service] = await Promise.all([hostPortal(sandbox), startPasteService(sandbox)]);
  const env = { SIGNOFF_PORTAL: portal, SIGNOFF_PASTE_SERVICE: service };
  const { id, link: sent } = await sandbox.json(['share', 'plan.md', '--yes'], { env });

  const { page, panel, requests, sendBack, link } = await open(sent, 390);
  await panel.button('Fetch the review').waitFor();
  expect(requests.filter((url) => url.startsWith(`${service}/`))).toEqual([]);
  await panel.button('Fetch the review').click();
  await panel.say('Comment', 'rate limit', 'Keep it.');
  await sendBack('Ops');
  await panel.button('Encrypt and upload').click();
  await eventually(() => link.inputValue()).toMatch(/#id=\w{8}&paste=[\w-]+&key=[\w-]{43}$/);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  const back = await link.inputValue();
  await sandbox.run(['import', back]);
  expect(await threadsOf(sandbox, id)).toEqual([['rate limit', 'Ops: Keep it.']]);

  // The service's own portal need not ask, and shows a third reader who wrote what.
  const third = await open(back.replace(portal, service));
  await third.panel.card('Keep it.').locator('.author', { hasText: 'Ops' }).waitFor();

  await sandbox.run(['share', '--unpublish', 'plan.md']);
  await page.reload();
  await panel.button('Fetch the review').click();
  await eventually(() => page.getByRole('alert').innerText()).toMatch(/unpublished[^]*Keep it\./);
});

it("brings a colleague's comments back in the file, when there is no host", async () => {
  const sandbox = useSandbox();
  const { id } = await sandbox.json(['share', 'plan.md', '--out', '../plan.html']);
  const { page, panel, sendBack } = await open(pathToFileURL(sandbox.path('../plan.html')).href);
  await panel.say('Comment', 'callback', 'Which one?');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    sendBack('QA', 'Save a copy'),
  ]);
  await sandbox.run(['import', await download.path()]);
  expect(await threadsOf(sandbox, id)).toEqual([['callback', 'QA: Which one?']]);
});
