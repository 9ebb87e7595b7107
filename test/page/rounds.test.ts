import { expect, it } from 'vitest';
import { storedPackets } from '../../src/app/stored-packets';
import { eventually } from '../support/eventually';
import { useRounds } from '../support/rounds';
import { seriousViolations, usePage } from '../support/use-page';

const pages = usePage();

it('opens a round at the top with its tally, whose counts lead to their threads', async () => {
  const steps = Array.from({ length: 60 }, (_, at) => `Step ${at + 1} of the work.`);
  const plan = `# Plan\n\n${steps.join('\n\n')}\n`;
  const { sandbox, reviewer, live, send, reply, revise } = useRounds(plan);
  reviewer.say('Drop it', { on: 'Step 3 of' }).say('Unsafe', { on: 'Step 55 of', kind: 'concern' });
  reviewer.say('Add a rollback');
  const { page, panel, refresh } = await pages.show(sandbox, live, { height: 500 });
  await panel.ready('Step 60');
  const scroller = page.locator('.scroller');
  const scrolled = () => scroller.evaluate(({ scrollTop }) => scrollTop);
  await panel.document.getByText('Step 60 of').scrollIntoViewIfNeeded();
  expect(await scrolled()).toBeGreaterThan(0);

  send();
  reply('t2', 'Fixed.', true);
  revise(plan.replace(/^Step (?!55)(\d+) of the/gm, 'Step $1 of our'));
  refresh();
  const tally = page.getByRole('group', { name: /What became/ });
  await eventually(() => tally.getByRole('button').allTextContents()).toEqual([
    '1 changed',
    '1 untouched (1 "fixed")',
    '1 to check',
  ]);
  await eventually(scrolled).toBe(0);
  await panel.button('Request changes (2)').waitFor();

  await tally.getByRole('button', { name: 'untouched' }).click();
  await page.locator('.card.active', { hasText: 'Says fixed, untouched since round 1' }).waitFor();
  await eventually(scrolled).toBeGreaterThan(0);
  expect(await seriousViolations(page)).toEqual([]);
});

it('keeps a Delete whose reason is left open, through the next comment and into the verdict', async () => {
  const { page, panel, live } = await pages.open('Drop the limit.\n\nKeep the cache.\n');
  await panel.ready();
  await panel.select('Drop the limit.');
  await panel.begin('Delete');
  await panel.button('Request changes (1)').waitFor();
  await panel.select('the cache');
  await panel.begin('Comment');
  await page.keyboard.type('Why?');
  await panel.button('Request changes (2)').click();
  await eventually(() => live.review.decisions.length).toBe(1);
  expect(storedPackets(live.store, live.review.decisions)).toMatch(
    /> Drop the limit\.\n\nDelete this\.[^]*Why\?/,
  );
});
