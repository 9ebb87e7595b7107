import { expect, it } from 'vitest';
import { BUILT_IN_TEMPLATES } from '../../src/core/rigs/templates';
import { eventually } from '../support/eventually';
import { dragSlider, marksIn, sandboxFrame, styleOf } from '../support/frames';
import { fence, seriousViolations, usePage } from '../support/use-page';

const { open, show } = usePage();

const CARD = `title: Card
file: src/card.css
selector: .card
controls:
  - { id: radius, type: slider, min: 0, max: 20, unit: px, default: 4, property: border-radius }
  - { id: rows, type: number, default: 3, unit: rows }
  - { id: size, options: [small, large] }
  - { id: ruled, default: false }
  - { id: ink, type: color, default: "#11223380", property: color }
  - { id: caption, default: Hello }
  - { id: curve, default: ease, property: transition-timing-function, advanced: true }
presets:
  Round: { radius: 20, size: large }
  Ruled: { ruled: true }
html: <p class="card" data-bind="caption"></p><output></output>
css: |
  .card { border-radius: var(--radius); color: var(--ink); transition-timing-function: var(--curve); }
  [data-size=large] .card { font-size: 30px; }
script: |
  window.loadedAt = performance.timeOrigin;
  addEventListener('signoff:values', ({ detail }) => (document.querySelector('output').value = JSON.stringify(detail)));`;

it('has every kind of control, and gives the preview each value without loading it again', async () => {
  const { page, panel, expectPoints } = await open(fence('rig', CARD));
  const frame = await sandboxFrame(page, 'Preview of Card');
  const loadedAt = await frame.evaluate('loadedAt');
  await dragSlider(page, page.getByRole('slider', { name: 'Radius' }), 0.6);
  await eventually(styleOf(frame, '.card', 'border-radius')).toBe('12px');
  await page.getByRole('spinbutton', { name: 'Rows' }).fill('5');
  await page.getByRole('combobox', { name: 'Size' }).selectOption('large');
  await page.getByRole('switch', { name: 'Ruled' }).check();
  await page.getByLabel('Ink', { exact: true }).fill('#ff0000');
  await page.getByRole('textbox', { name: 'Caption' }).fill('<b>"Hi"</b>');
  await page.getByText('Advanced').click();
  await page.getByRole('slider', { name: 'Curve, first handle' }).press('ArrowUp');
  await expectPoints([
    'Set border-radius to 12px (was 4px) on .card in src/card.css',
    'Set "Rows" (rows) to 5 rows (was 3 rows) on .card in src/card.css',
    'Set "Size" (size) to large (was small) on .card in src/card.css',
    'Set "Ruled" (ruled) to on (was off) on .card in src/card.css',
    'Set color to #ff000080 (was #11223380) on .card in src/card.css',
    'Set "Caption" (caption) to "<b>"Hi"</b>" (was "Hello") on .card in src/card.css',
    'Set transition-timing-function to cubic-bezier(0.25, 0.15, 0.25, 1) (was ease) on .card in src/card.css',
  ]);
  await eventually(styleOf(frame, '.card', 'transition-timing-function')).toBe(
    'cubic-bezier(0.25, 0.15, 0.25, 1)',
  );
  expect(JSON.parse(await frame.locator('output').innerText())).toMatchObject({
    radius: 12,
    rows: 5,
    size: 'large',
    ruled: true,
  });
  expect(await frame.locator('.card').innerText()).toBe('<b>"Hi"</b>');
  expect(await styleOf(frame, '.card', 'font-size')()).toBe('30px');

  // Half-typed and wrong text is not a value.
  await page.getByRole('textbox', { name: 'Ink, as text' }).fill('tomat');
  await eventually(() =>
    page.getByRole('textbox', { name: 'Ink, as text' }).getAttribute('aria-invalid'),
  ).toBe('true');
  await page.keyboard.type('o');
  await eventually(styleOf(frame, '.card', 'color')).toBe('rgb(255, 99, 71)');

  await panel.button('Phone width').click();
  await eventually(() => frame.evaluate('innerWidth')).toBe(390);
  await panel.button('Desktop width').click();
  await eventually(() => frame.evaluate('innerWidth')).toBe(1280);
  await panel.button('Show it in light').click();
  await eventually(styleOf(frame, ':root', 'color-scheme')).toBe('light');
  expect(await frame.evaluate('loadedAt')).toBe(loadedAt);
  expect(await seriousViolations(page)).toEqual([]);
});

it('moves every control with a preset, resets, undoes, compares and previews the packet', async () => {
  const { page, panel, packet, expectPoints, revise } = await open(
    fence('rig', CARD) + fence('rig', CARD.replace('title: Card', 'title: Other')),
  );
  const card = page.getByRole('group', { name: 'Card', exact: true });
  const press = (name) => card.getByRole('button', { name }).first().click();
  const radius = styleOf(await sandboxFrame(page, 'Preview of Card'), '.card', 'border-radius');
  const ROUND = [
    'Set border-radius to 20px (was 4px) on .card in src/card.css',
    'Set "Size" (size) to large (was small) on .card in src/card.css',
  ];
  await panel.button('What the agent will get').click();
  await press('Ruled');
  await press('Round');
  await expectPoints(ROUND);
  await page.getByRole('region', { name: 'Feedback preview' }).getByText(ROUND[0]).waitFor();
  expect(
    await styleOf(await sandboxFrame(page, 'Preview of Other'), '.card', 'border-radius')(),
  ).toBe('4px');

  await card.getByRole('button', { name: 'Hold to compare' }).hover();
  await page.mouse.down();
  await eventually(radius).toBe('4px');
  await page.mouse.up();
  await eventually(radius).toBe('20px');

  await press('Reset Size');
  await expectPoints([ROUND[0]]);
  await press('Reset all');
  await expectPoints([]);
  await press('Undo');
  await card.getByRole('slider', { name: 'Radius' }).press('Control+z');
  await expectPoints(ROUND);

  // The agent answers with other defaults, and the rig then shows those.
  await panel.button('Request changes (1)').click();
  await card.getByText('Round 1').waitFor();
  revise(
    fence(
      'rig',
      CARD.replace('default: 4,', 'default: 18,').replace('[small, large]', '[large, small]'),
    ),
  );
  await card.getByRole('button', { name: 'Reset Size' }).waitFor({ state: 'detached' });
  await card.getByRole('slider', { name: 'Radius' }).press('ArrowLeft');
  await expectPoints(['Set border-radius to 17px (was 18px) on .card in src/card.css']);
  expect(packet()).not.toContain('round 1');
  await panel.press('ArrowRight');
  await card.getByText('Round 1').waitFor();
});

const MOVE = fence(
  'rig',
  `title: Move\nhtml: <p>a</p><div>b</div>\ncss: |\n  p { animation: go 20ms } @keyframes go { to { opacity: 0 } }\n  div { transition: color 20ms } [data-played] div { color: red }\nscript: |\n  window.seen = [];\n  for (const type of ['animationend', 'transitionend']) addEventListener(type, () => seen.push(type));`,
);

it('replays an animation and a transition', async () => {
  const { page, panel } = await open(MOVE);
  const frame = await sandboxFrame(page, 'Preview of Move');
  const seen = () => frame.evaluate('seen.sort().join()');
  await eventually(seen).toBe('animationend,transitionend');
  await panel.button('Replay').click();
  await eventually(seen).toBe('animationend,animationend,transitionend,transitionend');
});

it('plays the first transition of a preview that loads before it is laid out', async () => {
  const { page, revise } = await open('# Soon\n');
  // A frame in a process of its own is in this state until the page has told it its size.
  const hiding = await page.addStyleTag({ content: 'iframe { display: none }' });
  revise(MOVE);
  const frame = await sandboxFrame(page, 'Preview of Move');
  await hiding.evaluate((style) => style.remove());
  await eventually(() => frame.evaluate('seen.sort().join()')).toBe('animationend,transitionend');
});

it('takes a vote with a reason, a comment on a screen, and a script error for the agent', async () => {
  const variants = `title: Button\ncontrols: { radius: { default: 4px, property: border-radius } }\nhtml: <button>Go</button>\ncss: "button { border-radius: var(--radius) }"\nvariants:\n  - { label: Square }\n  - { label: Pill, values: { radius: 99 } }`;
  const screens = `title: Flow\nscreens:\n  - { label: Start, html: <h1>Begin here</h1> }\n  - { label: End, html: <h1>All done</h1> }\nscript: |\n  let a;\n  missing();`;
  const { page, panel, packet, expectPoints } = await open(
    fence('rig', variants) + fence('rig', screens),
    { expectsErrors: true, height: 1200 },
  );
  expect(
    await styleOf(await sandboxFrame(page, 'Preview of Pill'), 'button', 'border-radius')(),
  ).toBe('99px');
  await panel.button('Choose Pill').click();
  await page.getByRole('textbox', { name: 'The reason for your choice' }).fill('Friendlier');
  await expectPoints([
    'Use the variant "Pill". Note: Friendlier\n  That variant means:\n  Set border-radius to 99px (was 4px)',
  ]);

  const end = await sandboxFrame(page, 'Preview of End');
  await panel.button('Comment on a part of the preview').last().click();
  await end.locator('signoff-overlay .aim').waitFor();
  await end.locator('h1').click();
  await panel.finish('Say what happens next.');
  await panel.button('Tell the agent').click();
  await eventually(packet).toContain(
    'ReferenceError: missing is not defined (line 2 of its script)',
  );
  expect(packet()).toContain(
    'plan.md:14\n> All done\n\nThe element: h1, in "End"\n```html\n<h1>All done</h1>\n```\n\nSay what happens next.',
  );
  expect((await marksIn(end)()).pins).toEqual(['t1']);
  expect((await marksIn(await sandboxFrame(page, 'Preview of Start'))()).pins).toEqual([]);
});

it('shows each template at a phone’s width with no error, and each preset changes something', async () => {
  const text = BUILT_IN_TEMPLATES.map(({ name }) =>
    fence('rig', `template: ${name}\ntitle: ${name}`),
  ).join('');
  const { page } = await open(text, { width: 390, theme: 'light' });
  for (const { name } of BUILT_IN_TEMPLATES) {
    const rig = page.getByRole('group', { name, exact: true });
    await rig.locator('.rig-presets').scrollIntoViewIfNeeded();
    const frame = await sandboxFrame(page, `Preview of ${name}`);
    const looks = new Set();
    for (const preset of await rig.locator('.rig-presets button').all()) {
      await preset.click();
      const look = () => frame.evaluate(() => document.documentElement.outerHTML);
      await eventually(async () => looks.has(await look())).toBe(false);
      looks.add(await look());
    }
    expect(looks.size).toBeGreaterThanOrEqual(3);
    expect(await rig.evaluate((element) => element.scrollWidth - element.clientWidth)).toBe(0);
  }
  expect(await page.locator('.troubles .banner').count()).toBe(0);
  expect(await seriousViolations(page)).toEqual([]);
});

it('comments on a node of a map, sends a query, and keeps both for a panel that is opened again', async () => {
  const map = fence(
    'architecture-map',
    `title: Map\nnodes:\n  - { id: a, label: Gateway, layer: Edge }\n  - { id: b, label: Ledger, layer: Core }\nedges: [{ from: a, to: b }]`,
  );
  const query = fence(
    'data-explorer',
    'title: Query\ntable: runs\nrows: [{ job: lint, seconds: 5 }, { job: test, seconds: 1.50 }, { job: test, seconds: 9 }]',
  );
  const { page, panel, packet, sandbox, live } = await open(map + query, { height: 1300 });
  const frame = await sandboxFrame(page, 'Preview of Map');
  await frame.getByText('Ledger').click();
  await panel.finish('Split this.');
  await page.getByRole('switch', { name: 'Edge' }).uncheck();
  await frame.getByText('Gateway').waitFor({ state: 'hidden' });
  await panel.button('By job').click();
  await (await sandboxFrame(page, 'Preview of Query')).getByText('10.5').waitFor();
  const sql =
    'SELECT job, COUNT(*) AS count, SUM(seconds) AS seconds FROM runs GROUP BY job ORDER BY count DESC LIMIT 20';
  await eventually(packet).toContain(sql);
  expect(packet()).toMatch(
    /plan\.md:5\n> Ledger\n\nThe element: \[data-note="Ledger"\][^]*Split this\./,
  );

  const again = await show(sandbox, live, { height: 1300 });
  await eventually(marksIn(await sandboxFrame(again.page, 'Preview of Map'))).toMatchObject({
    pins: ['t1'],
  });
  await again.page.getByText(`Goes with your changes: ${sql}`).waitFor();
});

it('shows a rig’s own file, and a template of the user’s under its own name', async () => {
  const files = {
    '.signoff/rigs/Badge.rig.yaml':
      'title: Badge\ncontrols: { size: 12px }\nhtml: <b>{{words}}</b>',
  };
  const { page } = await open(fence('badge', 'words: <i>New</i> & hot'), { files });
  expect(await (await sandboxFrame(page, 'Preview of Badge')).locator('b').innerText()).toBe(
    '<i>New</i> & hot',
  );

  const own = await open(CARD, { name: 'card.rig.yaml' });
  await own.panel.button('Round').click();
  await eventually(own.packet).toContain('### Card (card.rig.yaml:1)\n- Set border-radius to 20px');
  await own.panel.button('Write to src/card.css').click();
  await eventually(() => own.asked).toMatchObject([{ call: 'writeRig' }]);
});

it('sends the value that a control shows: not one on the way to an empty box, and a chosen variant’s', async () => {
  const rig = `title: Button\ncontrols: { radius: { type: slider, min: 1, max: 100, default: 16px, property: border-radius } }\nhtml: <button>Go</button>\ncss: "button { border-radius: var(--radius) }"\nvariants:\n  - { label: Plain }\n  - { label: Pill, values: { radius: 99 } }`;
  const { page, panel, expectPoints } = await open(fence('rig', rig));
  const [box, slider] = ['spinbutton', 'slider'].map((role) => page.getByRole(role));
  const radiusIn = async (name) =>
    styleOf(await sandboxFrame(page, `Preview of ${name}`), 'button', 'border-radius');
  const [plain, pill] = [await radiusIn('Plain'), await radiusIn('Pill')];
  await box.press('End');
  await box.press('Backspace');
  await expectPoints(['Set border-radius to 1px (was 16px)']);
  await box.press('Backspace');
  await expectPoints([]);
  await box.blur();
  await eventually(() => box.inputValue()).toBe('16');

  await slider.fill('8');
  await panel.button('Choose Pill').click();
  await eventually(() => slider.inputValue()).toBe('99');
  await slider.fill('40');
  await expectPoints(['Use the variant "Pill".', 'Set border-radius to 40px (was 16px)']);
  await eventually(async () => [await plain(), await pill()]).toEqual(['8px', '40px']);
  await slider.fill('16');
  await expectPoints([
    'Use the variant "Pill".',
    'Keep "Radius" (radius) at "16px", and not at the variant\'s "99px".',
  ]);
  await panel.button('Reset Radius to 99px').click();
  await expectPoints([
    'Use the variant "Pill".\n  That variant means:\n  Set border-radius to 99px (was 16px)',
  ]);
  await panel.button('Choose Plain').click();
  await eventually(() => slider.inputValue()).toBe('8');
  await expectPoints(['Use the variant "Plain".', 'Set border-radius to 8px (was 16px)']);
});
