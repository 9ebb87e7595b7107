import { createDecipheriv } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { packed, payloadOf, startPasteService } from '../support/sharing';
import { until } from '../support/until';
import { PLAN, useSandbox } from '../support/use-sandbox';

const refusal = (words) => ({ code: 1, stdout: '', stderr: expect.stringMatching(words) });

it('offers a file when no host is set, and refuses links that are cut off or inflate too far', async () => {
  const sandbox = useSandbox();
  expect(await sandbox.run(['share', 'plan.md'])).toEqual(
    refusal(/no default host.*--out add-oauth-login-review\.html/),
  );
  const env = { SIGNOFF_PORTAL: 'https://portal.test/reviews' };
  const { id, link } = await sandbox.json(['share', 'plan.md'], { env });
  expect(link).toMatch(/^https:\/\/portal\.test\/reviews\/#[\w-]+$/);
  expect(JSON.stringify(payloadOf(link))).not.toContain(sandbox.root);

  const bomb = `https://portal.test/#${packed({ p: 'a'.repeat(21 * 1024 * 1024), a: [] })}`;
  sandbox.write('link.txt', Buffer.from(`\ufeff${link}\r\n`, 'utf16le'));
  const [fromFile, cut, inflated] = await Promise.all([
    sandbox.json(['import', 'link.txt']),
    sandbox.run(['import', link.slice(0, -20)]),
    sandbox.run(['import', '-'], { input: bomb }),
  ]);
  expect(fromFile).toMatchObject({ id, round: 1 });
  expect(cut).toEqual(refusal(/^The link is cut off/));
  expect(inflated).toEqual(refusal(/inflates past the shared review limit of 20 MB/));
});

it('uploads only with consent and only ciphertext, which needs its key and can be unpublished', async () => {
  const [sandbox, elsewhere] = [useSandbox(), useSandbox({})];
  const service = await startPasteService(sandbox);
  const folder = path.join(sandbox.store.home, 'pastes');
  const share = ['share', 'plan.md', '--paste-service', service, '--short'];
  expect(await sandbox.run(share)).toEqual(refusal(/Nothing was uploaded.*--yes/));
  expect(fs.readdirSync(folder)).toEqual([]);

  const { link, paste } = await sandbox.json([...share, '--yes']);
  const key = new URLSearchParams(link.split('#')[1]).get('key');
  const stored = sandbox.read(path.join(folder, `${paste}.json`));
  expect(stored).not.toContain(key);
  const bytes = Buffer.from(JSON.parse(stored).data, 'base64url');
  const cipher = createDecipheriv(
    'aes-256-gcm',
    Buffer.from(key, 'base64url'),
    bytes.subarray(0, 12),
  );
  cipher.setAuthTag(bytes.subarray(-16));
  const plain = `${cipher.update(bytes.subarray(12, -16))}${cipher.final()}`;
  expect(Object.values(payloadOf(`#${plain}`).signoff.texts)).toEqual([PLAN]);

  const [wrong, stranger, imported] = await Promise.all([
    elsewhere.run(['import', link.replace(key, 'A'.repeat(43))]),
    elsewhere.run(['share', '--unpublish', link]),
    // In the shape of Plannotator's short links.
    elsewhere.json(['import', `${service}/p/${paste}#key=${key}`]),
  ]);
  expect(wrong).toEqual(refusal(/key is wrong/));
  expect(stranger).toEqual(refusal(/not uploaded from this store/));
  expect(elsewhere.store.summary(imported.id).title).toBe('Add OAuth login');

  expect(await sandbox.json(['share', '--unpublish', link])).toEqual({ unpublished: [paste] });
  expect(fs.readdirSync(folder)).toEqual([]);
  expect(await elsewhere.run(['import', link])).toEqual(refusal(/expired, or was unpublished/));
});

it('keeps to its size limit, room, origins, secrets and expiry', async () => {
  const sandbox = useSandbox({});
  const [service, brief] = await Promise.all([
    startPasteService(sandbox, [
      '--max-size',
      '1KB',
      '--capacity',
      '5KB',
      '--origins',
      'https://a.test',
    ]),
    startPasteService(sandbox, ['--expiry', '0.1s', '--dir', 'brief']),
  ]);
  const post = (body, headers = {}, to = service) =>
    fetch(`${to}/api/paste`, { method: 'POST', body: JSON.stringify(body), headers });
  const statusOf = async (response) => (await response).status;
  expect(await statusOf(post({}))).toBe(400);
  expect(await statusOf(post({ data: 'a'.repeat(1025) }))).toBe(413);
  expect(await statusOf(post({ data: 'a' }, { Origin: 'https://b.test' }))).toBe(403);

  const made = await post({ data: 'a'.repeat(1024) }, { Origin: 'https://a.test' });
  expect([made.status, made.headers.get('access-control-allow-origin')]).toEqual([
    201,
    'https://a.test',
  ]);
  expect(await statusOf(post({ data: 'a'.repeat(1024) }))).toBe(201);
  expect(await statusOf(post({ data: 'a' }))).toBe(507);
  const address = `${service}/api/paste/${(await made.json()).id}`;
  expect(await statusOf(fetch(address, { method: 'DELETE' }))).toBe(403);
  const read = await fetch(address);
  expect([read.headers.get('cache-control'), await read.json()]).toEqual([
    'no-store',
    { data: 'a'.repeat(1024) },
  ]);

  const { id } = await (await post({ data: 'a' }, {}, brief)).json();
  await until(
    'its expiry',
    async () => (await statusOf(fetch(`${brief}/api/paste/${id}`))) === 404,
  );
  expect(fs.readdirSync(sandbox.path('brief'))).toEqual([]);
});
