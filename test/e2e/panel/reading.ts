import fs from 'node:fs';
import { createServer } from 'node:http';
import { once } from 'node:events';
import iconv from 'iconv-lite';
import { expect, it, onTestFinished } from 'vitest';
import { violationsIn, violationsInEachTheme } from '../../support/accessibility';
import { eventually } from '../../support/eventually';
import { useSharedVsCode } from './shared';

const shared = useSharedVsCode();

const SAMPLE = fs.readFileSync('media/sample/plan.md', 'utf8');
const sections = (from, to) =>
  Array.from(
    { length: to - from + 1 },
    (_, index) => `## Section ${from + index}\n\nThe words of part ${from + index}.\n\n`,
  ).join('');

it('draws code, diagrams and local images, and loads Mermaid only for a diagram', async () => {
  const { sandbox } = shared;
  sandbox.write('docs/my icon.png', fs.readFileSync('media/icon.png'));
  const text = '![Icon](my%20icon.png) ![Gone](gone.png)\n\n```py\ndef run(): pass\n```\n';
  const { panel } = await shared.review('docs/drawn.md', text);
  const widthOf = (name) =>
    panel.root.getByRole('img', { name }).evaluate((image) => image.naturalWidth);
  const loadedDiagrams = () =>
    panel.root.evaluate(() =>
      performance.getEntriesByType('resource').some(({ name }) => name.includes('diagrams')),
    );
  await panel.root.locator('.hljs-keyword', { hasText: 'def' }).waitFor();
  await eventually(() => widthOf('Icon')).toBe(256);
  await panel.document.getByText('gone.png is not in the workspace').waitFor();
  expect(await loadedDiagrams()).toBe(false);

  sandbox.write(
    'docs/drawn.md',
    `${text}\n\`\`\`mermaid\nflowchart LR\n  A[One<br>two] --> B\n\`\`\`\n\n\`\`\`mermaid\nnonsense\n\`\`\`\n`,
  );
  await eventually(() => widthOf(/^Diagram/)).toBeGreaterThan(0);
  await panel.document.getByText('This diagram cannot be drawn').waitFor();
  expect(await loadedDiagrams()).toBe(true);
});

it('runs no script and loads nothing that a document names', async () => {
  const requests = [];
  const server = createServer((request, response) =>
    response.end(String(requests.push(request.url))),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const url = `http://127.0.0.1:${server.address().port}`;
  const { panel } = await shared.review(
    'hostile.md',
    [
      '# </script><script>window.ran = 1</script>',
      `<img src="x" onerror="window.ran = 1"><iframe src="${url}/frame"></iframe>`,
      `![remote](${url}/image) [script](javascript:window.ran=1) [command](command:workbench.action.terminal.new)`,
      `<div style="background: url(${url}/style)" onclick="window.ran = 1">styled</div>`,
      `\`\`\`mermaid\nflowchart LR\n  A["<img src='${url}/diagram' onerror='window.ran=1'>"] --> B\n\`\`\``,
    ].join('\n\n'),
  );
  await panel.document.getByText('styled').click();
  await panel.root.getByRole('img', { name: /^Diagram/ }).waitFor();
  await eventually(() => panel.root.getByRole('link').allTextContents()).toEqual([
    'open remote image',
  ]);
  await eventually(() =>
    panel.document.locator('script, iframe, [onclick], [onerror], [href]').count(),
  ).toBe(0);
  expect([await panel.root.evaluate(() => window.ran), requests]).toEqual([undefined, []]);
  await fetch(`${url}/control`);
  expect(requests).toEqual(['/control']);
});

it('goes to a section from the outline or a link, and finds text', async () => {
  const { page } = shared;
  const { panel, threads } = await shared.review(
    'long.md',
    `[Jump](#section-150)\n\n${sections(1, 200)}`,
  );
  const current = panel.root.locator('.outline [aria-current]');
  await panel.root.getByRole('link', { name: 'Jump' }).click();
  await eventually(() => current.textContent()).toBe('Section 150');
  await panel.root
    .locator('.outline')
    .getByRole('button', { name: 'Section 18', exact: true })
    .click();
  await eventually(() => current.textContent()).toBe('Section 18');

  await page.keyboard.press('Control+F');
  await panel.root.getByRole('textbox', { name: 'Find' }).fill('OF PART 19');
  await panel.root.getByText('1 of 11').waitFor();
  await page.keyboard.press('Enter');
  await panel.root.getByText('2 of 11').waitFor();
  await eventually(() => panel.marked('current-match')).toEqual(['of part 19']);
  await page.keyboard.press('Escape');
  await panel.root.locator('.action-bar').waitFor();
  await page.keyboard.press('c');
  await panel.finish('Found');
  expect((await threads())[0].anchor).toMatchObject({
    quote: 'of part 19',
    startLine: 2 + 189 * 4 + 3,
  });
});

it('follows the file, and keeps the place and a half-typed comment', async () => {
  const { page, sandbox } = shared;
  const { panel, threads } = await shared.review('live.md', sections(10, 120));
  await panel.ready('part 120');
  await panel.select('words of part 70');
  await panel.begin('Comment');
  await page.keyboard.type('Half ');
  const top = async () =>
    Math.round((await panel.document.getByText('The words of part 70.').boundingBox()).y);
  const before = await top();

  sandbox.write('live.md', `# New title\n\n${sections(1, 9)}${sections(10, 110)}`);
  await panel.ready('New title');
  await eventually(async () => Math.abs((await top()) - before)).toBeLessThanOrEqual(1);
  await panel.finish('typed');
  expect(await threads()).toMatchObject([
    { text: 'Half typed', anchor: { quote: 'words of part 70', startLine: 2 + 69 * 4 + 3 } },
  ]);

  await panel.button('Show source').click();
  await panel.root.locator('.source').waitFor();
  const view = await panel.root.locator('.scroller').boundingBox();
  await eventually(async () => (await panel.locate('part 70')).start[1] - view.y).toBeLessThan(
    view.height,
  );

  fs.rmSync(sandbox.path('live.md'));
  await panel.banners.getByText('live.md was deleted or moved').waitFor();
  await panel.ready('New title');
  sandbox.write('live.md', 'Wholly different.\n');
  await panel.card('Outdated').getByText('words of part 70').waitFor();
});

it('decodes named entities, and leaves unknown ones as they are', async () => {
  const { panel } = await shared.review(
    'entities.md',
    '&copy;&nbsp;&semi; &notit; &constructor; &a;\n',
  );
  await eventually(() => panel.document.textContent()).toBe('©\u00a0; &notit; &constructor; &a;');
});

it('checks a plan against the workspace, and turns a hint into a comment', async () => {
  const { sandbox, window } = shared;
  sandbox.write('src/there.ts', 'one\ntwo\n');
  const text =
    '# Checked\n\n- Modify `src/there.ts:2`\n- Modify `src/gone.ts`\n- Create `src/new.ts` for Node.js and/or I/O\n';
  const { panel, threads } = await shared.review('checked.md', text);
  await panel.button('Plan check 1').click();
  const listed = (name) =>
    panel.root.getByRole('list', { name }).locator('.path').allTextContents();
  await eventually(() => listed('Modifies')).toEqual(['src/there.ts', 'src/gone.ts']);
  await eventually(() => listed('Creates')).toEqual(['src/new.ts']);
  await panel.button('Make this a comment').click();
  await panel.root.getByText('Nothing to point out.').waitFor();
  expect(await threads()).toMatchObject([
    { text: expect.stringContaining('src/gone.ts'), anchor: { startLine: 4 } },
  ]);
  await panel.root.locator('.plan-check').getByRole('link', { name: 'src/there.ts' }).click();
  await window.tab('there.ts').waitFor();
});

it('has a tab for each file, and names a guessed encoding', async () => {
  const { sandbox, window } = shared;
  sandbox.write('first.md', '# First file\n');
  sandbox.write('legacy.txt', iconv.encode('one\r\nДобавить проверку пароля\r\n', 'windows-1251'));
  const { result } = await sandbox.startWaiting(['review', 'first.md', 'legacy.txt']);
  const panel = await window.panel('First file');
  await panel.root.getByRole('tab', { name: 'legacy.txt' }).click();
  await panel.banners.getByText('read as windows-1251').waitFor();
  await panel.say('Delete', 'проверку');
  await panel.button(/^Request changes/).click();
  expect((await result).stdout).toContain('legacy.txt:2\n> проверку\n\nDelete this.');
});

it('folds to one column, and has no accessibility violation at any width or in any theme', async () => {
  const { page, window } = shared;
  const { panel } = await shared.review('sample.md', SAMPLE);
  await panel.say('Replace', 'localStorage', 'a cookie');
  await panel.select('Link accounts');
  await panel.begin('Concern');
  await panel.button('What the agent will get').click();
  expect(await violationsInEachTheme(window, panel)).toEqual([]);

  const size = page.viewportSize();
  onTestFinished(() => page.setViewportSize(size));
  await window.resizePanelTo(panel, 390);
  await panel.root.locator('.app.narrow').waitFor();
  await panel.box.fill('Still here');
  expect(await violationsIn(panel)).toEqual([]);
  await panel.root.getByRole('tab', { name: 'Comments 2' }).click();
  const list = await panel.root.locator('.margin').boundingBox();
  expect((await panel.card('a cookie').boundingBox()).y - list.y).toBeLessThan(60);
  const overflow = await panel.root.evaluate(
    () =>
      [...document.querySelectorAll('.header *, .toolbar *, .card')].filter(
        (element) => element.getBoundingClientRect().right > innerWidth,
      ).length,
  );
  expect(overflow).toBe(0);
});
