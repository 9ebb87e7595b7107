import fs from 'node:fs';
import { expect, it } from 'vitest';
import { planPayload } from '../support/claude-payloads';
import { Reviewer } from '../support/review';
import { bearer, listenTo, outputOf, request, serve } from '../support/serving';
import { until } from '../support/until';
import { PLAN, useSandbox } from '../support/use-sandbox';

const ANNOTATIONS = '/api/external-annotations';

async function serveReview(files?) {
  const sandbox = useSandbox(files);
  const { id } = await sandbox.json(['review', 'plan.md', '--no-wait']);
  const server = await serve(sandbox);
  const status = async (path, headers = {}, options = {}) =>
    (await request(server.port, path, { headers, ...options })).status;
  return { sandbox, id, ...server, status };
}

it('refuses every route with no token, from another site, or under another name', async () => {
  const { url, id, port, token, toolToken, status, output } = await serveReview();
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[\w-]{43}$/);
  expect(output.stderr).not.toContain('plain HTTP');
  const own = [
    ['GET', '/'],
    ['GET', '/assets/main.js'],
    ['GET', `/api/events?review=${id}`],
    ['GET', '/api/events?page=agents'],
    ['GET', `/api/file?review=${id}`],
    ['POST', '/api/calls'],
  ];
  const tools = ['GET', 'POST', 'PATCH', 'DELETE'].map((method) => [method, ANNOTATIONS]);
  const foreign = [
    { Host: 'evil.example' },
    { Host: `127.0.0.1.evil.example:${port}` },
    { Host: `evil.example@127.0.0.1:${port}` },
    { Origin: 'http://evil.example' },
    { Origin: 'http://127.0.0.1:1' },
    { Origin: 'null' },
    { 'Sec-Fetch-Site': 'same-site', 'Sec-Fetch-Dest': 'script' },
  ];
  for (const [method, path] of [...own, ...tools, ['GET', `${ANNOTATIONS}/stream`]]) {
    expect([path, await status(path, {}, { method })]).toEqual([path, 401]);
    for (const headers of foreign)
      expect(await status(path, { ...bearer(token), ...headers }, { method })).toBe(403);
  }
  for (const [method, path] of own)
    expect([path, await status(path, bearer(toolToken), { method })]).toEqual([path, 403]);
  expect(await status(`${ANNOTATIONS}?token=${token}`)).toBe(401);
  expect(await status(`/?token=${toolToken}`)).toBe(401);

  const paired = await request(port, `/?token=${token}`);
  const [cookie] = paired.headers['set-cookie'];
  expect(cookie).toMatch(/HttpOnly; SameSite=Lax/);
  expect(paired.headers['x-frame-options']).toBe('DENY');
  const browser = { Cookie: `a=b; ${cookie.split(';')[0]}`, Origin: `http://127.0.0.1:${port}` };
  expect(await status(ANNOTATIONS, browser)).toBe(200);

  const guesses = [];
  for (let count = 0; count < 12; count++) guesses.push(await status('/', bearer(`guess${count}`)));
  expect([guesses[0], guesses.at(-1), await status('/', browser)]).toEqual([401, 429, 200]);
  const huge = { ...browser, 'Content-Length': 31 * 1024 * 1024 };
  expect(await status('/api/calls', huge, { method: 'POST' })).toBe(413);
});

it('serves no file outside the app and the folders of the review', async () => {
  const files = { 'plan.md': PLAN, 'src/a.html': '<b>a</b>', '../secret.js': 'secret' };
  const { sandbox, id, port, token } = await serveReview(files);
  fs.symlinkSync(sandbox.path('../secret.js'), sandbox.path('link.js'));
  const get = (path) => request(port, path, { headers: bearer(token) });
  const linked = (href, from = sandbox.path('plan.md')) =>
    get(`/api/file?${new URLSearchParams({ review: id, from, href })}`);

  expect(await linked('src/a.html:1')).toMatchObject({
    text: '<b>a</b>',
    headers: { 'content-type': 'text/plain; charset=utf-8' },
  });
  for (const href of ['../secret.js', sandbox.path('../secret.js'), 'link.js', '%2e%2e/secret.js'])
    expect([href, (await linked(href)).status]).toEqual([href, 403]);
  expect((await linked('secret.js', sandbox.path('../any.md'))).status).toBe(404);
  for (const name of ['../signoff.js', '..%2fsignoff.js', '/../signoff.js', '..\\signoff.js'])
    expect([name, (await get(`/assets/${name}`)).status]).toEqual([name, 404]);
});

it('shuts out every browser and tool when the pairing is revoked', async () => {
  const { sandbox, id, port, url, token, toolToken, status, stop } = await serveReview();
  expect(await sandbox.json(['serve', '--status'])).toMatchObject({ url, token, toolToken });
  const page = await listenTo(port, `/api/events?review=${id}`, bearer(token));
  const tool = await listenTo(port, `${ANNOTATIONS}/stream`, bearer(toolToken));

  expect((await sandbox.run(['serve', '--revoke'])).code).toBe(0);
  await until('the streams to end', () => page.hasEnded() && tool.hasEnded());
  for (const old of [token, toolToken]) expect(await status(ANNOTATIONS, bearer(old))).toBe(401);
  const renewed = await sandbox.json(['serve', '--status']);
  expect(await status('/', bearer(renewed.token))).toBe(200);

  expect(await sandbox.run(['serve', '--port', port])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('that port is in use'),
  });
  expect((await stop()).code).toBe(0);
  expect((await sandbox.run(['serve', '--status'])).stderr).toContain('is not serving');
  const hook = await sandbox.run(['hook', 'claude'], { input: planPayload(sandbox, 'plan.md') });
  expect(hook.stdout).toBe('');
});

it('takes the name of a tunnel, and warns of plain HTTP beside a QR code', async () => {
  const sandbox = useSandbox();
  const { url, output } = await serve(sandbox, ['--port', '0', '--forwarded', 'http://a.test/so']);
  expect(url).toMatch(/^http:\/\/a\.test\/so\/\?token=/);
  expect(output.stderr).toMatch(/█[^]*plain HTTP/);
  const { address, token } = await sandbox.json(['serve', '--status']);
  const headers = { ...bearer(token), Host: 'a.test', Origin: 'http://a.test' };
  expect((await request(new URL(address).port, '/', { headers })).status).toBe(200);
});

it('opens a browser with an address that pairs only once, and needs no window', async () => {
  const sandbox = useSandbox();
  const opener = sandbox.write('../bin/opener', '#!/bin/sh\necho "$1" > "$HOME/opened"\n');
  fs.chmodSync(opener, 0o700);
  const started = sandbox.start(['review', 'plan.md', '--browser'], { env: { BROWSER: opener } });
  const output = outputOf(started);
  const file = sandbox.path('../home/opened');
  const opened = new URL(
    await until('the browser', () => fs.existsSync(file) && fs.readFileSync(file, 'utf8').trim()),
  );
  const printed = new URL(await until('the address', () => /http:\S+/.exec(output.stderr)?.[0]));
  const status = async ({ port, search }) => (await request(port, `/${search}`)).status;
  expect([await status(opened), await status(opened), await status(printed)]).toEqual([
    200, 401, 200,
  ]);
  // Other agents must not wait on a server that ends with this verdict.
  expect(sandbox.store.presence.windows()).toEqual([]);

  new Reviewer(sandbox.store, opened.searchParams.get('review')).decide('approved');
  expect(await started.result).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('approved'),
  });
});

it('goes on by itself with --browser when the server that it used stops', async () => {
  const sandbox = useSandbox();
  const { port, token, stop } = await serve(sandbox);
  const started = sandbox.start(['review', 'plan.md', '--browser']);
  const output = outputOf(started);
  await until('the address', () => output.stderr.includes(`:${port}/?token=${token}`));
  await stop();
  const own = new URL(await until('its own', () => /now at (\S+)\n/.exec(output.stderr)?.[1]));
  expect((await request(own.port, `/${own.search}`)).status).toBe(200);
  new Reviewer(sandbox.store, own.searchParams.get('review')).decide('approved');
  expect((await started.result).code).toBe(0);
});
