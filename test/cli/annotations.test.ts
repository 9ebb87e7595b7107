import fs from 'node:fs';
import { expect, it } from 'vitest';
import { deleteThread, keepDraft, resolveThread } from '../../src/app/comments';
import { eventually } from '../support/eventually';
import { Repository } from '../support/repository';
import { Reviewer } from '../support/review';
import { bearer, listenTo, request, serve } from '../support/serving';
import { useSandbox } from '../support/use-sandbox';

const PATH = '/api/external-annotations';

async function useApi(sandbox, subject) {
  const { id } = await sandbox.json(['review', subject, '--no-wait']);
  const { port, toolToken } = await serve(sandbox);
  const headers = bearer(toolToken);
  return {
    id,
    api: (method, query = '', body = undefined) =>
      request(port, PATH + query, { method, headers, body }),
    stream: await listenTo(port, `${PATH}/stream`, headers),
    packet: async (review = id) => (await sandbox.run(['feedback', review])).stdout,
  };
}

it('adds, lists, changes and removes annotations of a document, and tells the stream', async () => {
  const sandbox = useSandbox();
  const { id, api, stream, packet } = await useApi(sandbox, 'plan.md');
  const lint = { source: 'lint', type: 'COMMENT', text: 'Unsafe.' };
  const added = await api('POST', '', {
    annotations: [
      { ...lint, originalText: 'tokens in localStorage' },
      { ...lint, type: 'DELETION', originalText: 'Remove the rate limit' },
      { ...lint, type: 'DELETION', originalText: 'not in the plan' },
      { source: 'spell', text: 'Fine overall.', author: null },
    ],
  });
  expect(added).toMatchObject({ status: 201, json: { ids: ['t1', 't2', 't3', 't4'] } });
  const { annotations, version } = (await api('GET')).json;
  expect(annotations[3]).toEqual({
    ...{ id: 't4', source: 'spell', text: 'Fine overall.', type: 'GLOBAL_COMMENT' },
    ...{ originalText: '', blockId: 'external', startOffset: 0, endOffset: 0 },
    createdA: expect.any(Number),
  });
  expect((await api('GET', `?since=${version}`)).status).toBe(304);
  const { threads } = await sandbox.json(['show', id]);
  expect(threads.map(({ kind, anchor }) => [kind, anchor?.quote])).toEqual([
    ['comment', 'tokens in `localStorage`'],
    ['delete', 'Remove the rate limit'],
    ['comment', undefined],
    ['comment', undefined],
  ]);

  const patched = await api('PATCH', '?id=t1', { originalText: 'tests', source: 'x', id: 'y' });
  expect(patched.json.annotation).toEqual({ ...annotations[0], originalText: 'tests' });
  expect((await api('GET', `?since=${version}`)).status).toBe(200);
  expect(await packet()).toMatch(
    /## From lint[^]*On "not in the plan":\n\*\*Delete this\.\*\* Unsafe[^]*t1\*\* plan.md:6\n> tests[^]*## From spell/,
  );
  expect((await api('DELETE', '?id=t2')).json).toEqual({ ok: true });
  expect((await api('DELETE', '?id=t99')).json).toEqual({ ok: true });
  expect((await api('DELETE', '?source=lint')).json).toEqual({ ok: true, removed: 2 });
  expect(await packet()).not.toContain('From lint');
  deleteThread(new Reviewer(sandbox.store, id).live, 't4', true);
  await eventually(stream.events).toEqual([
    { type: 'snapshot', annotations: [] },
    { type: 'add', annotations },
    { type: 'update', id: 't1', annotation: patched.json.annotation },
    { type: 'remove', ids: ['t2'] },
    { type: 'clear', source: 'lint' },
    { type: 'remove', ids: ['t4'] },
  ]);
});

it("never touches the person's words or their dismissal, and picks the review", async () => {
  const sandbox = useSandbox({ 'plan.md': '# One\n', 'next.md': '# Two\n' });
  const { id, api, packet } = await useApi(sandbox, 'plan.md');
  const person = new Reviewer(sandbox.store, id).say('My own.');
  const annotations = ['Answered', 'Dismissed', 'Being answered'].map((text) => ({
    source: 'lint',
    text,
  }));
  await api('POST', '', { annotations });
  person.say('I agree.', { target: { type: 'reply', thread: 't2' } });
  resolveThread(person.live, 't3', true);
  keepDraft(person.live, person.draft('Well', { target: { type: 'reply', thread: 't4' } }));

  expect((await api('PATCH', '?id=t1', { text: 'Forged' })).status).toBe(404);
  expect((await api('PATCH', '', { text: 'Forged' })).status).toBe(400);
  await api('PATCH', '?id=t3', { text: 'Dismissed, and said again' });
  expect(await packet()).not.toContain('Dismissed');
  await api('DELETE', '?id=t1');
  expect((await api('DELETE')).json.removed).toBe(3);
  expect((await api('GET')).json.annotations).toEqual([]);
  expect(await packet()).toMatch(/My own\.[^]*Answered[^]*I agree\./);

  expect(await packet()).toContain('Being answered');

  const next = await sandbox.json(['review', 'next.md', '--no-wait']);
  await api('POST', `?review=${id}`, { source: 'lint', text: 'For the first' });
  await api('POST', '', { source: 'lint', text: 'For the newest' });
  expect(await packet()).toContain('For the first');
  expect(await packet(next.id)).toContain('For the newest');
  expect((await api('GET', '?review=../x')).status).toBe(404);
});

it('places annotations on both sides of changed code, and refuses a batch for one bad item', async () => {
  const sandbox = useSandbox({ '../secret.ts': 'secret\n' });
  const repository = Repository.init(sandbox, { 'a.ts': 'one\nold\n', 'gone.ts': 'x\n' });
  repository.write({ 'a.ts': 'one\r\nvar two\r\nthree\r\n' });
  fs.rmSync(sandbox.path('gone.ts'));
  fs.symlinkSync(sandbox.path('../secret.ts'), sandbox.path('link.ts'));
  const { api, packet } = await useApi(sandbox, '--changes');
  const good = { source: 'lint', filePath: 'a.ts', lineStart: 2, lineEnd: 2, text: 'No var.' };

  for (const [bad, reason] of [
    [{ filePath: '../secret.ts' }, 'outside'],
    [{ filePath: 'link.ts' }, 'outside'],
    [{ filePath: undefined }, '"filePath"'],
    [{ lineEnd: 9 }, 'has no line 9'],
    [{ lineStart: '2' }, '"lineStart" must be a whole number'],
    [{ text: ' ' }, '"text" or "suggestedCode"'],
    [{ filePath: 'a\0' }, 'must be a path'],
    [{ source: '' }, '"source"'],
    [{ type: 'praise' }, '"type"'],
  ]) {
    const { status, json } = await api('POST', '', { annotations: [good, { ...good, ...bad }] });
    expect([status, json.error]).toEqual([400, expect.stringContaining(reason)]);
    expect(json.error).toContain('annotations[1]');
  }
  expect((await api('POST', '', ' '.repeat(11 * 1024 * 1024))).json.error).toContain('10 MB');
  for (const body of ['{', '[]', { annotations: [] }])
    expect((await api('POST', '', body)).status).toBe(400);
  expect((await api('GET')).json.annotations).toEqual([]);

  await api('POST', '', {
    annotations: [
      { ...good, type: 'suggestion', suggestedCode: 'let two', severity: 'nit' },
      { ...good, side: 'old', type: 'concern', text: 'Still needed.' },
      { source: 'lint', scope: 'file', filePath: 'gone.ts', text: 'Why deleted?' },
    ],
  });
  await api('PATCH', '?id=t1', { suggestedCode: 'const two', text: 'Never var.' });
  expect(await packet()).toMatch(
    /a\.ts:2\n> var two\n\nReplace with: const two\n\nlint adds: Nit: Never var\./,
  );
  expect(await packet()).toMatch(/the old code[^]*> old\n\nConcern: Still needed\./);
  expect(await packet()).toContain('gone.ts\n\nComment: Why deleted?');
});
