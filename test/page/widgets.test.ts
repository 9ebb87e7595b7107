import { expect, it } from 'vitest';
import { recordDelivery } from '../../src/app/deliver';
import { WIDGETS } from '../../src/core/widgets/registry';
import { eventually } from '../support/eventually';
import { hostileSamples, HOSTILE, liveMarkupIn } from '../support/hostile-widgets';
import { fence, seriousViolations, usePage } from '../support/use-page';
import { blockOf } from '../support/widget-samples';

const pages = usePage();

const approvals = (title, ...items) =>
  fence(
    'approval-list',
    `title: ${title}\nitems:\n${items.map((item) => `  - title: ${item}`).join('\n')}`,
  );
const choose = (widget, item, action) =>
  widget.getByRole('group', { name: item }).getByRole('button', { name: action }).click();

it.each([
  ['dark', 1200],
  ['light', 390],
])(
  "shows every widget's example with no serious violation, in %s at %i px",
  async (theme, width) => {
    const examples = WIDGETS.map(({ name, example }) => fence(name, example));
    const { page } = await pages.open(`# Widgets\n\n${examples.join('\n')}`, { theme, width });
    await eventually(() => page.locator('.widget-body').count()).toBe(WIDGETS.length);
    const overflowing = await page
      .locator('.widget-frame')
      .evaluateAll((frames) =>
        frames
          .filter((frame) => frame.scrollWidth > frame.clientWidth + 1)
          .map((frame) => frame.dataset.widget),
      );
    expect(overflowing).toEqual([]);
    expect(await seriousViolations(page)).toEqual([]);
  },
);

it('shows hostile text in every field of every widget as text', async () => {
  const question = HOSTILE.split('\n', 2).join(' ');
  const blocks = [
    ...hostileSamples().map(([name, data]) => blockOf(name, data)),
    blockOf('question', `${question}\n- [ ] ${question} — ${question}\nStakes: ${question}`),
  ];
  // A preview runs its own script, and this text is none.
  const { page } = await pages.open(blocks.join('\n'), { expectsErrors: true });
  await eventually(() => page.locator('.widget-body').count()).toBe(blocks.length);
  const texts = await page.locator('.widget-frame').allTextContents();
  expect(texts.filter((text) => !text.includes('<script>window.ran=1'))).toEqual([]);
  expect(await liveMarkupIn(page)).toEqual([]);
});

it('keeps answers through a reload and a revision, and tells of one whose item has gone', async () => {
  const { page, widget, expectPoints, revise, packet } = await pages.open(
    approvals('Upgrades', 'Express', 'Moment'),
  );
  expect(packet()).not.toContain('Decisions');
  await choose(widget, 'Express', 'Approve');
  await choose(widget, 'Moment', 'Reject');
  await widget.getByRole('button', { name: 'Add a note on Moment' }).click();
  await page.keyboard.type('Too risky\n# now');
  const rejected = 'Reject "Moment". Note:\n  ```\n  Too risky\n  # now\n  ```';
  await expectPoints(['Approve "Express".', rejected]);
  await page.reload();
  await widget.getByRole('button', { name: 'Reject', pressed: true }).waitFor();

  revise(`Intro.\n\n${approvals('Packages to upgrade', 'Lodash', 'Express')}`);
  await widget.getByText('Lodash').waitFor();
  await widget
    .getByRole('group', { name: 'Express' })
    .getByRole('button', { name: 'Approve', pressed: true })
    .waitFor();
  await eventually(() => widget.getByRole('button', { pressed: true }).count()).toBe(1);
  await expectPoints(['Approve "Express".', `On an earlier version: ${rejected}`]);
  expect(packet()).toContain('### Packages to upgrade (plan.md:3)');
});

it('shows what was said of an item that a revision has rewritten under the same id', async () => {
  const list = (title) =>
    fence('approval-list', `title: Upgrades\nitems: [{id: e, title: ${title}}, {title: Moment}]`);
  const { page, widget, expectPoints, revise } = await pages.open(list('Express 5'));
  await choose(widget, 'Express', 'Approve');
  await choose(widget, 'Moment', 'Hold');
  await expectPoints(['Approve "Express 5" (e).', 'Hold "Moment".']);
  revise(list('Koa'));
  await widget.getByRole('note').getByText('Approve "Express 5" (e).').waitFor();
  await expectPoints([
    'Hold "Moment".',
    'I answered before you revised this, and have not confirmed it since. What I said was: Approve "Express 5" (e).',
  ]);
  expect(await seriousViolations(page)).toEqual([]);
  await choose(widget, 'Koa', 'Reject');
  await widget.getByRole('note').waitFor({ state: 'detached' });
  await expectPoints(['Reject "Koa" (e).', 'Hold "Moment".']);
});

it('sends an answer once, resets it undoably, and says when it is taken back', async () => {
  const { page, panel, widget, expectPoints, packet, live } = await pages.open(
    approvals('Upgrades', 'Express'),
  );
  await choose(widget, 'Express', 'Hold');
  await widget.getByRole('button', { name: 'Add a note' }).click();
  await page.keyboard.type('Later');
  await panel.button('Request changes (1)').click();
  await widget.getByText('Round 1').waitFor();
  expect(live.textOf(live.review.decisions[0].packet)).toContain('- Hold "Express". Note: Later');
  recordDelivery(live, live.review.decisions, {
    route: 'caller',
    outcome: 'delivered',
    detail: '',
  });
  await expectPoints([]);

  await widget.getByRole('button', { name: 'Reset' }).click();
  await eventually(packet).toContain('I take back what I said of it in round 1.');
  await panel.button('Undo').click();
  await widget.getByText('Round 1').waitFor();
  expect(packet()).not.toContain('Decisions');
});

it('shows a bad block as a card that tells the agent, and the rest as usual', async () => {
  const bad = fence('approval-list', 'title: Broken\nitems:\n  - title: One\n  - body: No title');
  const { page, panel, widget, packet } = await pages.open(
    `# Plan\n\n${bad}\n${approvals('Fine', 'Express')}`,
  );
  await widget.getByText('items[1].title is missing.').waitFor();
  await page.getByRole('group', { name: 'Express' }).waitFor();
  await panel.button('Tell the agent').click();
  await eventually(packet).toMatch(/plan\.md:3-8\n[^]*Its line 5: items\[1\]\.title is missing\./);
});

it('takes comments on a widget and on its words', async () => {
  const { panel, widget, packet } = await pages.open(approvals('Upgrades', 'Express'));
  await widget.getByText('Express').dblclick({ position: { x: 8, y: 8 } });
  await panel.begin('Comment');
  await panel.finish('Which version?');
  await panel.button('Comment on this widget').click();
  await panel.finish('Add Koa.');
  expect(packet()).toMatch(
    /plan\.md:1-5\n[^]*Add Koa\.[^]*plan\.md:4\n> Express\n\nWhich version\?/,
  );
});
