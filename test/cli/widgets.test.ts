import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { useSandbox } from '../support/use-sandbox';

const GOOD = '# Größe\n\n```htmd:approval-list\ntitle: Menü\nitems:\n  - title: Eins\n```\n';

it('lints a file in any encoding, and exits with 1 on a problem', async () => {
  const bad = GOOD.replace('- title', '- body');
  const sandbox = useSandbox({
    'good.md': GOOD,
    'bad.md': iconv.encode(bad.replaceAll('\n', '\r\n'), 'utf16le', { addBOM: true }),
  });
  expect(await sandbox.run(['lint', 'good.md'])).toEqual({
    code: 0,
    stdout: '1 widget, no problems.\n',
    stderr: '',
  });
  expect(await sandbox.run(['lint', 'bad.md'])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('bad.md:6: approval-list: items[0].title is missing.'),
  });
  const { code, stdout } = await sandbox.run(['lint', '-', '--json'], { input: bad });
  expect([code, JSON.parse(stdout)]).toMatchObject([
    1,
    { ok: false, problems: [{ line: 6, widget: 'approval-list' }] },
  ]);
});

it("lists the widgets, and prints one's schema with a block that lints", async () => {
  const sandbox = useSandbox();
  expect((await sandbox.json(['schema'])).map(({ name }) => name)).toContain('approval-list');
  const schema = await sandbox.json(['schema', 'approval-list']);
  expect(schema).toMatchObject({
    required: ['title', 'items'],
    examples: [{ title: expect.any(String) }],
  });
  expect((await sandbox.run(['lint', '-'], { input: schema['x-block'] })).stdout).toBe(
    '1 widget, no problems.\n',
  );
  expect(await sandbox.run(['schema', 'aproval'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('"approval-list"?'),
  });
});

it('suggests widgets by their lines', async () => {
  const { suggestions } = await useSandbox({ 'a.md': '# Tasks\n\n- [ ] One\n- [ ] Two\n' }).json([
    'detect',
    'a.md',
  ]);
  expect(suggestions).toMatchObject([{ widget: 'checklist', startLine: 3, endLine: 4 }]);
});

it('exports the plain forms, and never over the document', async () => {
  const sandbox = useSandbox({ 'a.md': GOOD });
  await sandbox.run(['comment', 'a.md:1', 'Too *short*', '--source', 'vale']);
  expect((await sandbox.run(['export', 'a.md', '--format', 'markdown'])).stdout).toBe(
    '# Größe\n\n**Menü**\n\n- **Eins**\n\n## Comments\n\n### Comment on a.md:1 (t1)\n\n```\n# Größe\n```\n\n**vale:** Too \\*short\\*\n',
  );
  expect(
    JSON.parse((await sandbox.run(['export', 'a.md', '--format', 'json'])).stdout),
  ).toMatchObject({
    threads: [{ text: 'Too *short*' }],
    documents: [
      {
        path: 'a.md',
        text: GOOD,
        widgets: [{ name: 'approval-list', line: 3, data: { title: 'Menü' } }],
      },
    ],
  });
  expect(await sandbox.run(['export', 'a.md', '--out', 'a.md'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('itself under review'),
  });
  expect(sandbox.read('a.md')).toBe(GOOD);
});

it.each([
  [['export', 'abc123'], 1, 'no review or file "abc123"'],
  [['export', 'a.md', '--format', 'pdf'], 2, 'no format "pdf"'],
  [['export', 'a.md', '--out', 'none/a.html'], 1, 'folder none does not exist'],
  [['import', 'a.md'], 1, 'holds no review'],
  [['import', 'cut.html'], 1, 'cut off or damaged'],
  [['import', 'newer.html'], 1, 'newer Signoff'],
])('refuses %j', async (args, code, message) => {
  const page = (json) => `<script type="application/json" id="signoff-copy">${json}`;
  const sandbox = useSandbox({
    'a.md': GOOD,
    'cut.html': page('{"v":1,"id'),
    'newer.html': page('{"v":2}</script>'),
  });
  expect(await sandbox.run(args)).toEqual({
    code,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

it('takes from a page a form as one answer, and neither a verdict nor a file outside the workspace', async () => {
  const sandbox = useSandbox({ 'a.md': GOOD, '../secret.md': 'Private words\n' });
  const html = (await sandbox.run(['export', 'a.md'])).stdout;
  const hash = '0'.repeat(64);
  const events = [
    {
      type: 'verdict-given',
      round: 1,
      verdict: 'approved',
      packet: hash,
      threads: [],
      hasFeedback: false,
      revisions: {},
    },
    {
      type: 'thread-added',
      thread: 'c1',
      kind: 'comment',
      author: { role: 'person' },
      file: '../secret.md',
      text: 'Hm',
      images: [],
    },
    {
      type: 'answer-changed',
      key: 'form',
      file: 'a.md',
      entries: [
        ['a', { text: 'A' }],
        ['b', { text: 'B' }],
      ],
    },
  ];
  const log = events.map((event, id) => ({ id: `${id}`, at: 0, event }));
  sandbox.write('saved.html', html.replace('"log":[]', `"log":${JSON.stringify(log)}`));
  const { id, answers } = await sandbox.json(['import', 'saved.html']);
  expect(answers).toBe(1);
  const { verdict, threads } = await sandbox.json(['show', id]);
  expect([verdict, threads.map(({ file }) => file.startsWith(sandbox.store.home))]).toEqual([
    null,
    [true],
  ]);
});
