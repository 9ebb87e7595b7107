import { expect, it } from 'vitest';
import { violationsInEachTheme } from '../../support/accessibility';
import { requestInEveryWay, startCanary } from '../../support/canary';
import { eventually } from '../../support/eventually';
import { dragSlider, sandboxFrame, selectIn, styleOf } from '../../support/frames';
import { fence } from '../../support/use-page';
import { useSharedVsCode } from './shared';

const shared = useSharedVsCode();

const RIG = `title: Card
file: src/card.css
selector: .card
controls:
  - { id: radius, type: slider, min: 0, max: 20, unit: px, default: 4, property: border-radius }
  - { id: padding, type: slider, max: 40, unit: px, default: 16, property: padding }
  - { id: fill, type: colour, default: "#dbeafe", property: background }
presets:
  - { name: Roomy, values: { padding: 32 } }
html: <p class="card">Order 1042</p>
css: ".card { padding: var(--padding); border-radius: var(--radius); background: var(--fill); color: #111 }"`;

it('tunes a rig in a plan, and sends the changed values with a comment and no others', async () => {
  const { page, window } = shared;
  const { panel, result } = await shared.review(
    'card.md',
    `# Softer cards\n\nRound the corners.\n\n${fence('rig', RIG)}`,
  );
  const frame = await sandboxFrame(panel.root, 'Preview of Card');
  await panel.button('Roomy').click();
  await eventually(styleOf(frame, '.card', 'padding')).toBe('32px');
  await dragSlider(page, panel.root.getByRole('slider', { name: 'Radius' }), 0.6);
  await eventually(styleOf(frame, '.card', 'border-radius')).toBe('12px');
  await panel.say('Comment', 'the corners', 'On the dialogs too.');
  expect(await violationsInEachTheme(window, panel)).toEqual([]);
  await panel.button('Request changes (2)').click();
  const { stdout } = await result;
  expect(stdout).toContain('> the corners\n\nOn the dialogs too.');
  expect(stdout.match(/^- .*/gm)).toEqual([
    '- Set border-radius to 12px (was 4px) on .card in src/card.css',
    '- Set padding to 32px (was 16px) on .card in src/card.css',
  ]);
});

it('fills in a form from stdin, and gives the caller its answer structured, with a comment', async () => {
  const { sandbox, window, page } = shared;
  const input = `<!doctype html><title>Launch</title><h1>Plan the launch</h1>
<form><label>Seats <input type="range" name="seats" max="10" value="2" oninput="shown.style.width = this.value + 'px'"></label>
<label>Name <input name="name"></label><div id="shown"></div><button>Submit</button></form>`;
  const { id, result } = await sandbox.startWaiting(['review', '-', '--json'], { input });
  const panel = await window.verdicts();
  const frame = await sandboxFrame(panel.root, `The page ${sandbox.store.summary(id).files[0]}`);
  const isDark = () => frame.evaluate(() => matchMedia('(prefers-color-scheme: dark)').matches);
  await eventually(isDark).toBe(true);
  await panel.button('Show it in light').click();
  await eventually(isDark).toBe(false);
  await dragSlider(page, frame.getByLabel('Seats'), 0.7);
  await eventually(styleOf(frame, '#shown', 'width')).toBe('7px');
  await frame.getByLabel('Name').click();
  await page.keyboard.type('Spring');
  await page.keyboard.press('Enter');
  await panel.root.locator('.page-answer').getByText('"Spring"').waitFor();
  expect(
    (await sandbox.run(['page', 'eval', 'document.forms[0].elements.name.value'])).stdout,
  ).toBe('Spring\n');
  await selectIn(frame, 'h1', 'the launch');
  await panel.begin('Comment');
  await panel.finish('Which one?');
  await panel.button('Send and approve').click();
  const { verdict, answers, packet } = JSON.parse((await result).stdout);
  expect([verdict, answers]).toMatchObject([
    'approved',
    [{ source: 'form', selector: 'form', data: { seats: '7', name: 'Spring' } }],
  ]);
  expect(packet).toContain(
    '> the launch\n\nIn the element: h1\n```html\n<h1>Plan the launch</h1>\n```\n\nWhich one?',
  );
});

it('builds a rig from a CSS rule, and writes it back as one edit that Undo takes back', async () => {
  const { sandbox, window, page } = shared;
  const css = '.card {\r\n  padding: 8px 16px;\r\n  border-radius: 4px; /* é */\r\n}\r\n';
  sandbox.write('src/card.css', css);
  await window.openFile('src/card.css');
  await window.command('Signoff: Tune this…');
  const panel = await window.panel('.card in src/card.css');
  const frame = await sandboxFrame(panel.root, 'Preview of .card in src/card.css');
  await panel.root.getByRole('spinbutton', { name: 'Left and right' }).fill('24');
  await panel.root.getByRole('spinbutton', { name: 'Border radius' }).fill('10');
  await eventually(styleOf(frame, '.sample', 'padding')).toBe('8px 24px');
  await panel.button('Write to src/card.css').click();
  await eventually(() => sandbox.read('src/card.css')).toBe(
    css.replace('16px', '24px').replace(' 4px', ' 10px'),
  );
  await panel.root.getByText('Wrote 2 values').waitFor();
  const { id } = sandbox.store.list().find(({ title }) => title.includes('src/card.css'));
  const packet = async () => (await sandbox.run(['feedback', id])).stdout;
  expect(await packet()).toMatch(/border-radius to 10px.*already written/);

  await window.editor.locator('.view-line', { hasText: '24px' }).click();
  await page.keyboard.press('Control+z');
  await panel.button('Write to src/card.css').waitFor();
  expect(await packet()).not.toContain('already written');
  await page.keyboard.press('Control+s');
  await eventually(() => sandbox.read('src/card.css')).toBe(css);
  await eventually(() => page.locator('.tabs-container .tab.dirty').count()).toBe(0);
  await eventually(packet).toMatch(/border-radius to 10px(?![^]*already written)/);
  await panel.button('Write to src/card.css').waitFor();
});

it("starts a new rig from the user's own template, listed with those built in", async () => {
  const { sandbox, window, page } = shared;
  sandbox.write(
    '.signoff/rigs/badge.rig.yaml',
    'title: Our badge\ndata:\n  words: New\nhtml: <b>{{words}}</b>\n',
  );
  await window.command('Signoff: New rig from a template');
  await eventually(() =>
    page.locator('.quick-input-list .label-name:visible').allInnerTexts(),
  ).toEqual(expect.arrayContaining(['Our badge', 'Brainstorm']));
  await window.pick('Our badge');
  const panel = await window.panel('Our badge');
  await (await sandboxFrame(panel.root, 'Preview of Our badge')).getByText('New').waitFor();
  expect(sandbox.read('badge.rig.yaml')).toBe(
    'title: Our badge\ntemplate: badge\ndata:\n  words: New\n',
  );
});

it('keeps a page and a preview from the network, files, the app, VS Code and the verdict', async () => {
  const { sandbox, window, vscode } = shared;
  const [canary, control] = [await startCanary(), await startCanary()];
  // Outside the sandbox each of these does get through.
  const free = await vscode.context.newPage();
  await free.goto(`${control.origin}/`);
  const ways = await free.evaluate(requestInEveryWay, control.origin);
  await eventually(() => control.paths).toEqual(expect.arrayContaining(ways));
  await free.close();

  const secret = sandbox.write('secret.js', 'window.leaked = true;');
  sandbox.write('safe.html', '<h1>Page</h1>');
  sandbox.write('safe.md', `# Safe\n\n${fence('rig', RIG)}`);
  const { id } = await sandbox.startWaiting(['review', 'safe.md', 'safe.html']);
  const panel = await window.panel('Safe');
  const script = await panel.root.locator('script[src]').getAttribute('src');
  const journal = sandbox.store.journal(id);
  const before = journal.position;

  for (const [tab, title] of [
    ['safe.md', 'Preview of Card'],
    ['safe.html', 'The page safe.html'],
  ]) {
    await panel.tab(tab).click();
    const frame = await sandboxFrame(panel.root, title);
    // With the person's click behind it, a frame has all the rights that it ever gets.
    await frame.locator('h1, .card').click();
    await frame.evaluate(requestInEveryWay, canary.origin);
    const reached = await frame.evaluate(
      async ({ origin, files, key }) => {
        const attempts = {
          api: () => globalThis.acquireVsCodeApi(),
          app: () => parent.document.title,
          window: () => top.document.title,
          leave: () => (top.location.href = `${origin}/top`),
          storage: () => indexedDB.databases(),
          ...Object.fromEntries(
            files.flatMap((file) => [
              [`read ${file}`, () => fetch(file)],
              [`run ${file}`, () => (0, eval)(`import('${file}')`)],
            ]),
          ),
        };
        const decide = { id: 1, call: 'decide', input: { round: 1, verdict: 'approved' } };
        const answer = {
          id: 2,
          call: 'changeAnswer',
          input: { key, entries: [['value radius', { text: '9px' }]] },
        };
        const messages = [
          decide,
          answer,
          { type: 'key', key: 'Enter' },
          { type: 'tuning', tuning: {} },
        ];
        for (const target of [parent, parent.parent, top])
          for (const message of messages)
            for (const sent of [
              message,
              { channel: 'onmessage', command: 'onmessage', data: { message } },
            ])
              target.postMessage(sent, '*');
        const results = await Promise.allSettled(
          Object.values(attempts).map(async (attempt) => attempt()),
        );
        setTimeout(() => (location.href = `${origin}/away`));
        return Object.keys(attempts).filter(
          (_name, index) => results[index].status === 'fulfilled',
        );
      },
      {
        origin: canary.origin,
        files: [`file://${secret}`, script],
        key: `rig title Card\n${sandbox.path('safe.md')}`,
      },
    );
    expect(reached).toEqual([]);
    await eventually(() => frame.url()).not.toBe('about:srcdoc');
  }
  await panel.remark('Still open.');
  journal.refresh();
  expect([
    canary.paths,
    journal.position - before,
    journal.review.decisions,
    journal.review.answers.size,
  ]).toEqual([[], 1, [], 0]);
});
