import { expect, it } from 'vitest';
import { widgetNamed } from '../../src/core/widgets/registry';
import { eventually } from '../support/eventually';
import { fence, seriousViolations, usePage } from '../support/use-page';

const pages = usePage();

const example = (name) => fence(name, widgetNamed(name).example);
const button = (scope, name) => scope.getByRole('button', { name, exact: true });
const idsIn = (scope) =>
  scope.locator('[data-item]').evaluateAll((items) => items.map((item) => item.dataset.item));

async function pointOn(locator, down = 0.5) {
  const { x, y, width, height } = await locator.boundingBox();
  return { x: x + width / 2, y: y + height * down };
}

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

/** Leaves the mouse button down. */
async function dragByMouse(page, from, to) {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps: 3 });
}

/** Real touches, which the browser may take for scrolling. `whileDown` runs before the finger lifts. */
async function dragByTouch(page, from, to, whileDown?) {
  const session = await page.context().newCDPSession(page);
  const touch = (type, ...touchPoints) =>
    session.send('Input.dispatchTouchEvent', { type, touchPoints });
  await touch('touchStart', from);
  for (const part of [0.3, 0.6, 1])
    await touch('touchMove', {
      x: from.x + (to.x - from.x) * part,
      y: from.y + (to.y - from.y) * part,
    });
  await whileDown?.();
  await touch('touchEnd');
}

it('ranks by touch, scrolls at the edge, and leaves other touches to scroll the page', async () => {
  const ranking = (items) => fence('rank-order', `title: Order\nitems: [${items}]`);
  const letters = [...'ABCDEFGHIJKL'];
  const { page, widget, expectPoints, revise } = await pages.open(ranking(letters), {
    width: 390,
    height: 520,
    touch: true,
  });
  const scroller = page.locator('.scroller');
  const grip = await pointOn(button(widget, 'Pick up A'));
  const edge = await pointOn(scroller, 0.99);
  await dragByTouch(page, grip, edge, () =>
    widget.locator('[data-item=L][data-drop=below]').waitFor(),
  );
  const points = (from, order) => [
    `Move "A" from place ${from} to place ${order.indexOf('A') + 1}, after "${order[order.indexOf('A') - 1]}".`,
    ['The whole order is then:', ...[...order].map((id, at) => `  ${at + 1}. "${id}"`)].join('\n'),
  ];
  await expectPoints(points(1, 'BCDEFGHIJKLA'));

  const scrolled = await scroller.evaluate((element) => element.scrollTop);
  const words = await pointOn(widget.locator('[data-item=J] .sort-content'));
  await dragByTouch(page, words, { ...words, y: words.y + 120 });
  await eventually(() => scroller.evaluate((element) => element.scrollTop)).toBeLessThan(scrolled);
  expect((await idsIn(widget)).join('')).toBe('BCDEFGHIJKLA');

  revise(ranking([...'XACBY']));
  await expectPoints(points(2, 'XCABY'));
  await eventually(() => idsIn(widget)).toEqual([...'XCABY']);
});

it('moves tickets by mouse and by keyboard, and Escape cancels either', async () => {
  const { page, widget, expectPoints } = await pages.open(example('kanban-board'));
  const ticket = (id) => widget.locator(`[data-item=${id}]`);
  const column = (key) => widget.locator(`[data-list=${key}]`);
  const passkey = await pointOn(ticket('APP-41').locator('strong'));
  await dragByMouse(page, passkey, await pointOn(column('out')));
  await widget.locator('[data-list=out][data-target]').waitFor();
  await press(page, 'Escape');
  await page.mouse.up();
  expect(await idsIn(column('must'))).toEqual(['APP-41', 'APP-44']);

  await dragByMouse(page, passkey, await pointOn(ticket('APP-52'), 0.9));
  await page.mouse.up();
  const moved = 'Move "Sign in with a passkey" (APP-41) from "Must have" to "If time allows"';
  await expectPoints([`${moved}, after "Offline drafts" (APP-52).`]);
  await eventually(() => page.evaluate(() => String(getSelection()))).toBe('');

  await button(widget, 'Pick up Export the audit log').focus();
  await press(page, 'Space', 'ArrowRight', 'ArrowDown');
  await page.getByText('If time allows, place 2 of 3').waitFor({ state: 'attached' });
  await press(page, 'Escape');
  await eventually(() => idsIn(column('must'))).toEqual(['APP-44']);
  await press(page, 'Enter', 'ArrowRight', 'ArrowRight', 'Enter', 'Tab', 'Tab', 'Enter');
  await page.keyboard.type('No one asked');
  const cut = 'Move "Export the audit log" (APP-44) from "Must have" to "Left out".';
  await expectPoints([`${moved}, after "Offline drafts" (APP-52).`, `${cut} Note: No one asked`]);

  await button(widget, 'Pick up Sign in with a passkey').focus();
  await press(page, 'Space', 'ArrowLeft', 'Space');
  await expectPoints([`${cut} Note: No one asked`]);
});

it('places items in quadrants by touch and by buttons', async () => {
  const { page, widget, expectPoints } = await pages.open(example('priority-matrix'), {
    width: 390,
    touch: true,
  });
  await dragByTouch(
    page,
    await pointOn(button(widget, 'Pick up Quieten the debug logs')),
    await pointOn(widget.locator('[data-list=do]'), 0.95),
  );
  await widget.locator('[data-list=do] [data-item=logs]').waitFor();
  for (const [title, ...destinations] of [
    ['Quieten the debug logs', 'Up'],
    ['Rehearse a restore', 'Unplaced'],
    ["Mend the README's badges", 'Drop'],
  ])
    for (const name of [`Move ${title}`, ...destinations]) await button(widget, name).click();
  await expectPoints([
    'Put "Quieten the debug logs" (logs) in "Do", at the top.',
    `Put "Mend the README's badges" (badges) in "Drop".`,
    'Take "Rehearse a restore" (backups) out of "Plan", and leave it unplaced.',
  ]);
});

it('sorts, filters and edits a table of thousands of rows, and tells only of the edits', async () => {
  const rows = Array.from({ length: 2000 }, (_, at) => ({ host: `h${at}`, load: at / 10_000 }));
  const columns = [{ key: 'host', editable: false }, { key: 'load', type: 'percent' }, 'role'];
  const { page, widget, expectPoints, packet } = await pages.open(
    fence('data-table', JSON.stringify({ title: 'Hosts', editable: true, columns, rows })),
  );
  const firstHost = () => widget.locator('tbody td').first().textContent();
  await button(widget, 'Next page').click();
  await widget.getByText('26–50 of 2,000 rows').waitFor();
  await button(widget, 'load').dblclick();
  await eventually(firstHost).toBe('h1999');
  await widget.getByRole('searchbox').fill('H19');
  await widget.getByText('1–25 of 111 rows found').waitFor();
  expect(packet()).not.toContain('Decisions');

  await button(widget, 'load of h1999: 19.99%').click();
  await page.keyboard.type('7');
  await press(page, 'Tab', 'Enter');
  await page.keyboard.type('cache');
  await press(page, 'Enter', 'ArrowDown', 'Enter', 'x', 'Escape', 'ArrowRight', 'Enter');
  await page.keyboard.type('Retire it');
  await expectPoints([
    'On row "h1998". Note: Retire it',
    'In row "h1999", change "load" from 0.1999 (19.99%) to 0.07 (7%).',
    'In row "h1999", change "role" from nothing to "cache".',
  ]);
  expect(await firstHost()).toBe('h1999');
  await page.evaluate(() => dispatchEvent(new Event('beforeprint')));
  await eventually(() => widget.locator('tbody tr:not(.row-note)').count()).toBe(111);
});

it('finds a new winner as weights and scores change, and takes a pick', async () => {
  const { page, widget, expectPoints } = await pages.open(example('decision-matrix'));
  const status = () => widget.getByRole('status').textContent();
  expect(await status()).toBe('Postgres leads with 83.3 out of 100.');
  await button(widget, 'Weight of Upkeep: 3').click();
  await page.keyboard.type('4x');
  await widget.getByText('Type 0 or more').waitFor();
  expect(await status()).toBe('Postgres leads with 83.3 out of 100.');
  await press(page, 'Backspace', 'Backspace', '0', 'Enter');
  await eventually(status).toBe('Kafka leads with 100.0 out of 100.');
  await press(page, 'ArrowUp', 'ArrowRight', 'Enter', '8', 'Enter');
  await button(widget, 'Pick Postgres').click();
  await widget.getByLabel('Your reasons').fill('We run it already');
  await expectPoints([
    'Go with "Postgres" (by the scores it would be "Kafka").',
    'Change the weight of "Upkeep" from 3 to 0.',
    'Change the score of "Postgres" for "Throughput" from 5 to 8.',
    'With these changes the winner is "Kafka" (it was "Postgres"). Out of 100: "Kafka" 100.0, "Postgres" 94.3, "Redis" 65.4.',
    'On this decision. Note: We run it already',
  ]);
  expect(await seriousViolations(page)).toEqual([]);
});

it('turns slides, folds sections and opens links, prints all of it, and says nothing', async () => {
  const names = ['slide-deck', 'concept-explainer', 'chart-block', 'status-report'];
  const { page, widget, asked, packet } = await pages.open(names.map(example).join('\n'), {
    height: 2200,
    touch: true,
  });
  const slides = () => widget.locator('.slide:visible').count();
  await button(widget, 'Next slide').click();
  await widget.getByRole('img', { name: 'Donut chart. The total is 100.' }).waitFor();
  await press(page, 'End');
  await widget.getByText('Slide 3 of 3').waitFor();
  const middle = await pointOn(widget.locator('.slide:visible'), 0.8);
  await dragByTouch(page, middle, { ...middle, x: middle.x + 150 });
  await widget.getByText('Slide 2 of 3').waitFor();
  await button(widget, 'All slides').click();
  expect(await slides()).toBe(3);
  await press(page, 'Enter');
  expect(await slides()).toBe(1);

  const visible = (text) => page.getByText(text).isVisible();
  await page.getByRole('button', { name: /: Shell$/ }).click();
  await button(page, 'What the server does').click();
  const hidden = ['headers.set', 'It stores the first response'];
  expect(await Promise.all(['curl -H', ...hidden].map(visible))).toEqual([true, false, false]);
  await page.locator('[data-widget=chart-block] summary').click();
  await page.getByRole('row', { name: 'Wed 148 41' }).waitFor();
  await page.getByRole('link', { name: 'Invoices and refunds' }).click();
  await eventually(() => asked.map(({ href }) => href)).toEqual(['https://example.com/pull/212']);

  await page.emulateMedia({ media: 'print' });
  expect(await slides()).toBe(3);
  expect(await Promise.all(hidden.map(visible))).toEqual([true, true]);
  expect(packet()).not.toContain('Decisions');
});
