import fs from 'node:fs';
import { expect, it } from 'vitest';
import { PLAN, useSandbox } from '../support/use-sandbox';

async function setUp() {
  const sandbox = useSandbox();
  const { id } = await sandbox.json(['review', 'plan.md', '--no-wait']);
  const threads = async () => (await sandbox.json(['show', id])).threads;
  const batch = (items) =>
    sandbox.run(['comment', '--review', id, '--batch', '-'], {
      input: typeof items === 'string' ? items : JSON.stringify(items),
    });
  return { sandbox, id, threads, batch };
}

it('places a thread on a line, a range, a quote or the whole file', async () => {
  const { sandbox, id, threads } = await setUp();
  await sandbox.run(['comment', 'plan.md:1', '- [ ] begins with a dash']);
  await sandbox.run(['comment', 'plan.md:6-7', 'range', '--kind', 'concern', '--source', 'vale']);
  await sandbox.run(['comment', 'plan.md:7', 'quote', '--quote', 'the']);
  await sandbox.run(['comment', 'plan.md', 'file']);
  expect(await threads()).toMatchObject([
    {
      id: 't1',
      kind: 'comment',
      text: '- [ ] begins with a dash',
      file: 'plan.md',
      anchor: { start: 0, end: 17, quote: '# Add OAuth login' },
    },
    { id: 't2', kind: 'concern', source: 'vale', anchor: { startLine: 6, endLine: 7 } },
    { id: 't3', anchor: { start: PLAN.lastIndexOf('the'), quote: 'the' } },
    { id: 't4', file: 'plan.md', anchor: null },
  ]);
  expect((await sandbox.run(['feedback', id])).stdout).toContain(
    '## From vale\n**t2** plan.md:6-7',
  );
  expect((await sandbox.run(['show', id])).stdout).toContain('t2 concern plan.md:6-7 (unsent)');
});

it('reports anchors in the file as it is now, and none once the text or the file is gone', async () => {
  const { sandbox, threads, batch } = await setUp();
  await batch(
    ['callback', 'rate limit'].map((quote) => ({ file: 'plan.md', text: 'x', quote, line: null })),
  );
  sandbox.write('plan.md', `Intro\n\n${PLAN.replace('3. Remove the rate limit\n', '')}`);
  expect(await threads()).toMatchObject([
    { anchor: { startLine: 8, quote: 'callback' } },
    { anchor: null, outdatedQuote: 'rate limit' },
  ]);
  fs.rmSync(sandbox.path('plan.md'));
  expect(await threads()).toMatchObject([{ anchor: null }, { anchor: null }]);
});

it.each([
  [{ line: 99 }, 'has no line 99: it has 7 lines'],
  [{ line: 3, endLine: 2 }, 'run backwards'],
  [{ line: 0 }, '"line" must be a whole number from 1'],
  [{ quote: 'nowhere' }, 'The quote is not in plan.md'],
  [{ quote: 'the' }, 'more than once (line 6, 7)'],
  [{ start: 5, end: 9999 }, 'ends at offset'],
  [{ start: 5 }, 'Give both'],
  [{ kind: 'praise' }, '"kind" must be one of'],
  [{ kind: 'replace' }, 'needs a place'],
  [{ text: ' ' }, 'The text is empty'],
  [{ file: 'gone.md' }, 'gone.md does not exist'],
])('rejects a whole batch for an item with %j', async (bad, message) => {
  const { threads, batch } = await setUp();
  const good = { file: 'plan.md', text: 'x' };
  const { code, stderr } = await batch([good, { ...good, ...bad }]);
  expect([code, stderr, await threads()]).toEqual([1, expect.stringContaining(message), []]);
  expect(stderr).toContain('item [1]');
});

it('refuses a batch that is no JSON array', async () => {
  const { batch } = await setUp();
  expect((await batch('[{')).stderr).toContain('not JSON');
  expect((await batch('{}')).stderr).toContain('not a JSON array');
});

it('takes a batch as people type it', async () => {
  const { sandbox, threads, batch } = await setUp();
  sandbox.write('de.md', 'Größe\n');
  await batch(`\`\`\`json
// From the linter
[{"File": "plan.md", "text": “Don't”, "line": "5", "end_line": 6, "kind": "Concern"},
 {"file": "de.md", "text": "x", "quote": "${'Größe'.normalize('NFD')}"},]
\`\`\``);
  expect(await threads()).toMatchObject([
    { kind: 'concern', text: "Don't", anchor: { startLine: 5, endLine: 6 } },
    { anchor: { quote: 'Größe' } },
  ]);
});

it('sends a reply to the one review that has the thread', async () => {
  const { sandbox, threads, batch } = await setUp();
  sandbox.write('other.md', 'x\n');
  const other = await sandbox.json(['comment', 'other.md:1', 'elsewhere']);
  const { ids } = JSON.parse(
    (await batch([1, 3].map((line) => ({ file: 'plan.md', text: 'x', line })))).stdout,
  );
  expect([other.ids, ids]).toEqual([['t1'], ['t2', 't3']]);
  await sandbox.run(['reply', 't3', 'Done \x1b[2J', '--resolve'], { env: { CLAUDECODE: '1' } });
  expect(await threads()).toMatchObject([
    { resolved: false, replies: [] },
    { resolved: true, replies: [{ author: 'agent', source: 'Claude Code', text: 'Done \x1b[2J' }] },
  ]);
  expect((await sandbox.run(['show', (await sandbox.json(['list']))[0].id])).stdout).toContain(
    'Claude Code: Done [2J',
  );
});

it('loses nothing when many processes start a review and write to it at once', async () => {
  const sandbox = useSandbox();
  const added = await Promise.all(
    Array.from({ length: 12 }, (_, index) =>
      sandbox.json(['comment', 'plan.md:1', `note ${index}`]),
    ),
  );
  const [review, ...others] = await sandbox.json(['list']);
  const { threads } = await sandbox.json(['show', review.id]);
  expect(others).toEqual([]);
  expect(Object.fromEntries(threads.map(({ id, text }) => [id, text]))).toEqual(
    Object.fromEntries(added.map(({ ids }, index) => [ids[0], `note ${index}`])),
  );
  expect(threads).toHaveLength(12);
});
