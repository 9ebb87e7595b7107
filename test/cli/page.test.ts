import fs from 'node:fs';
import { expect, it } from 'vitest';
import { useSandbox } from '../support/use-sandbox';

const page = (title, body = '') => `<!doctype html><title>${title}</title>${body}`;

it('reviews a page or Markdown from stdin, in one review for each title', async () => {
  const sandbox = useSandbox({});
  const piped = async (input) => {
    const { id } = await sandbox.json(['review', '-', '--no-wait'], { input });
    return sandbox.json(['show', id]);
  };
  const first = await piped(page('Q&amp;A &#8211; prices'));
  expect(first).toMatchObject({ title: 'Q&A – prices', subjects: [{ kind: 'page' }] });
  const again = await piped(
    Buffer.from(`\ufeff${page('Q&amp;A &#8211; prices', '\r\né')}`, 'utf16le'),
  );
  expect([again.id, fs.readFileSync(again.subjects[0].path, 'utf8')]).toEqual([
    first.id,
    page('Q&amp;A &#8211; prices', '\né'),
  ]);
  expect((await piped(page('Other'))).id).not.toBe(first.id);
  expect(await piped('<!-- A note -->\n# A plan')).toMatchObject({
    title: 'A plan',
    subjects: [{ kind: 'document' }],
  });
  expect(fs.readdirSync(sandbox.workspace)).toEqual([]);
});

it('pins a question to the newest page, and says when there is none or no window shows it', async () => {
  const sandbox = useSandbox({ 'a.html': page('A'), 'b.html': page('B') });
  expect(await sandbox.run(['page', 'annotate', 'h1', 'Why?'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('No page is under review here.'),
  });
  await sandbox.json(['review', 'a.html', '--no-wait']);
  const { id } = await sandbox.json(['review', 'b.html', '--no-wait']);
  expect(await sandbox.json(['page', 'annotate', 'h1 > b', 'Why?'])).toEqual({
    id: 't1',
    review: id,
  });
  expect((await sandbox.json(['show', id])).threads).toMatchObject([
    { author: 'agent', text: 'Why?', file: 'b.html', element: { selector: 'h1 > b' } },
  ]);
  expect(
    (await sandbox.json(['page', 'annotate', 'p', 'And?', '--file', 'a.html'])).review,
  ).not.toBe(id);
  expect(await sandbox.run(['page', 'eval', '1', '--timeout', '0.1'])).toMatchObject({
    code: 3,
    stderr: expect.stringContaining('No window shows the page'),
  });
  expect(fs.readdirSync(sandbox.store.folderOf(id, 'scripts'))).toEqual([]);
  for (const wrong of [['annotate', 'h1'], ['eval'], ['show']])
    expect((await sandbox.run(['page', ...wrong])).code).toBe(2);
});

it('keeps a draft, archives each earlier keeper under its own date, and overwrites none', async () => {
  const sandbox = useSandbox();
  const day = new Date('2026-03-04T12:00:00Z');
  const ids = [];
  for (const version of ['one', 'two', 'three']) {
    fs.utimesSync(sandbox.write('ui/map-temp.html', version), day, day);
    ids.push((await sandbox.json(['review', 'ui/map-temp.html', '--no-wait'])).id);
    await sandbox.run(['comment', 'ui/map-temp.html:1', `On ${version}`]);
    await sandbox.json(['page', 'keep', 'ui/map-temp.html']);
  }
  const files = fs
    .readdirSync(sandbox.path('ui'))
    .map((name) => `${name} ${sandbox.read(`ui/${name}`)}`);
  expect(files.sort()).toEqual([
    'map-2026-03-04-2.html two',
    'map-2026-03-04.html one',
    'map.html three',
  ]);
  const { threads } = await sandbox.json(['show', ids[0]]);
  expect(threads.map(({ text, file, anchor }) => `${text} ${file} ${anchor.quote}`)).toEqual([
    'On one ui/map-2026-03-04.html one',
    'On two ui/map-2026-03-04-2.html two',
    'On three ui/map.html three',
  ]);
  expect((await sandbox.run(['page', 'keep', 'ui/map.html'])).stderr).toContain(
    'map.html is not a draft.',
  );
  expect((await sandbox.run(['page', 'keep', 'ui/map-temp.html'])).stderr).toContain(
    'may have been kept already',
  );
});

it("lints rigs and lists templates, with the user's own", async () => {
  const sandbox = useSandbox({
    '.signoff/rigs/badge.rig.yaml':
      'title: Badge\nsubtitle: A count\ndata: { count: 1 }\nhtml: "{{count}}"',
    'plan.md':
      '```signoff:badge\ncount: 3\n```\n\n```signoff:rig\ncontrols:\n  - { id: a, max: 1, default: 5 }\n```\n',
  });
  expect((await sandbox.run(['lint', 'plan.md'])).stdout).toBe(
    'plan.md:7: rig: controls[0].default must be between min and max.\n2 widgets, 1 problem.\n',
  );
  expect((await sandbox.run(['lint', '.signoff/rigs/badge.rig.yaml'])).stdout).toBe(
    '1 widget, no problems.\n',
  );
  const schema = await sandbox.json(['schema', 'rig']);
  expect(schema.properties.controls.items.properties.type.enum).toContain('easing');
  expect(schema['x-templates'].slice(0, 2)).toMatchObject([
    { name: 'badge', use: 'A count' },
    { name: 'component' },
  ]);
  expect((await sandbox.json(['schema', 'badge']))['x-block']).toBe(
    '```signoff:rig\ntitle: Badge\ntemplate: badge\ndata: { count: 1 }\n```',
  );
});
