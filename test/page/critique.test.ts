import { expect, it } from 'vitest';
import { critique } from '../../src/app/critique/critique';
import { fileSubject } from '../../src/app/critique/subjects';
import { askThread } from '../../src/app/model/ask-thread';
import { openReview } from '../../src/app/open';
import { CRITIQUE, PLAN, scripted } from '../support/critiques';
import { eventually } from '../support/eventually';
import { Reviewer } from '../support/review';
import { seriousViolations, usePage } from '../support/use-page';
import { useSandbox } from '../support/use-sandbox';

const { show } = usePage();

it('decides on findings by button, by key and by typing, and counts and filters them', async () => {
  const sandbox = useSandbox({ 'plan.md': PLAN });
  const cwd = sandbox.workspace;
  const { live } = await critique(
    scripted([CRITIQUE]),
    fileSubject(sandbox.store, 'plan.md', cwd),
    { cwd },
  );
  const { page, panel, packet } = await show(sandbox, live);
  const counts = () =>
    page.getByRole('group', { name: 'Show findings' }).getByRole('button').allInnerTexts();
  await page.getByText('Sound, but for its storage.').waitFor();
  await panel.card('never expire').getByText('Keep them forever').waitFor();
  await eventually(() => panel.marked('writing')).toEqual([
    'tokens in\nlocalStorage',
    'Ship on Friday',
  ]);

  await panel.button('Accept C1').click();
  await panel.card('Nobody is on call').getByText('Nobody is on call').click();
  await panel.press('V');
  await panel.finish('Ship on Thursday.');
  await eventually(counts).toEqual(['All 3', 'Undecided 1', 'Accepted 1', 'Revised 1']);
  await panel.remark('[reject C3: it does not say so]');
  await eventually(counts).toEqual(['All 3', 'Accepted 1', 'Revised 1', 'Rejected 1']);
  await panel.button('Request changes (2)').waitFor();
  expect(packet()).toMatch(
    /that I accept[^]*C1[^]*that I revised[^]*Ship on Thursday\.[^]*that I rejected[^]*it does not say so/,
  );
  expect(await seriousViolations(page)).toEqual([]);

  await panel.button('Rejected 1').click();
  await eventually(() => page.locator('.card header strong').allInnerTexts()).toEqual(['C3']);
});

it("shows a model's answer as Markdown that loads nothing, and the person's words as text", async () => {
  const sandbox = useSandbox({ 'plan.md': PLAN });
  const live = openReview(sandbox.store, ['plan.md'], sandbox.workspace);
  new Reviewer(sandbox.store, live.review.id).say('Why **this** store?', { on: 'localStorage' });
  live.refresh();
  const answer = [
    'RESOLVED: It is **not safe**, as `localStorage` is open to any script:',
    '1. Move it to a cookie\n2. Set the flags',
    '```ts\ncookies.set("token", token, { httpOnly: true });\n```',
    '![chart](https://example.test/a.png) <script>alert(1)</script>',
  ].join('\n\n');
  await askThread(live, 't1', scripted([answer]), {});
  const { page, panel } = await show(sandbox, live);
  const card = panel.card('Why **this** store?');
  await card.getByText('says it is settled').click();
  await eventually(() =>
    card.locator('.model-answer :is(strong, code, li)').allInnerTexts(),
  ).toEqual(['not safe', 'localStorage', 'Move it to a cookie', 'Set the flags']);
  expect(await card.locator('img, script').count()).toBe(0);
  await panel.button('Request changes (1)').waitFor();
  expect(await seriousViolations(page)).toEqual([]);
});
