import { expect, it } from 'vitest';
import { widgetNamed } from '../../src/core/widgets/registry';
import { eventually } from '../support/eventually';
import { fence, usePage } from '../support/use-page';

const pages = usePage();
const PHONE = { width: 390, touch: true };

/** Opens a widget's own example. `button` and `box` find its controls by name. */
async function openExample(name, options?) {
  const opened = await pages.open(fence(name, widgetNamed(name).example), options);
  const finder = (role) => (label) => opened.widget.getByRole(role, { name: label });
  return { ...opened, button: finder('button'), box: finder('textbox'), radio: finder('radio') };
}

it('q-and-a confirms a default and takes an own answer, by keyboard', async () => {
  const { page, widget, radio, button, expectPoints } = await openExample('q-and-a');
  const scope = '"What is a limit counted against?" (scope): my answer is';
  await button('Confirm default').press('Enter');
  await expectPoints([`${scope} "The API key" (key). Your default is confirmed.`]);
  await radio('The API key').press('ArrowDown');
  await expectPoints([
    `${scope} "The client's address" (address). Your default was "The API key" (key).`,
  ]);
  await button('Clear choice').press('Enter');
  await expectPoints([]);

  await radio('The API key').press('Tab');
  await page.keyboard.type('Both');
  expect(await radio('The API key').isChecked()).toBe(false);
  await widget.getByRole('checkbox', { name: 'Webhooks' }).press('Space');
  await page.keyboard.press('Tab');
  await page.keyboard.press('Tab');
  await page.keyboard.type('Login');
  await expectPoints([
    `${scope} "Both". Your default was "The API key" (key).`,
    '"Which routes have no limit?" (exempt): my answer is "Webhooks" and, in my own words, "Login".',
  ]);
});

it('question blocks open as questions, and one that is never closed as an error', async () => {
  const { page, expectPoints } = await pages.open(
    [
      'Intro\n:::question\nPort?\n- [x] 80\n- [ ] 443 — needs a certificate\nStakes: Old links\n:::',
      ':::question-multi\nFormats?\n- [ ] CSV\n- [ ] JSON\nRecommended: CSV, JSON\n:::',
      ':::question\nNever closed?\n\n## Naming',
      ':::question-text\nName?\nRecommended: prune\n:::\n',
    ]
      .join('\n\n')
      .replaceAll('\n', '\r\n'),
    PHONE,
  );
  await page.getByText('Old links').waitFor();
  await page.getByText('The block is never closed.').waitFor();
  await page.getByRole('heading', { name: 'Naming' }).waitFor();
  await page.getByRole('radio', { name: '443' }).tap();
  await expectPoints(['"Port?": my answer is "443". This replaces "80".']);
  await page.getByRole('radio', { name: '80 Decided' }).tap();
  await page.getByRole('checkbox', { name: 'JSON Recommended' }).tap();
  await page.getByRole('button', { name: 'Use recommended' }).tap();
  await expectPoints([
    '"Formats?": my answer is "JSON". You recommended "CSV", "JSON".',
    '"Name?": my answer is "prune". That is what you recommended.',
  ]);
});

it('form points out faults, and sends what was typed all the same', async () => {
  const { page, widget, box, radio, button, expectPoints } = await openExample('form');
  await box('Public address').focus();
  await box('Send alerts to').fill('ops@');
  await widget.getByText('This field is required.').waitFor();
  expect(await widget.getByText('not an email address').count()).toBe(0);
  // The fault that this click brings up must not move the button from under it.
  await button('Add a note on Replicas').click();
  await page.keyboard.type('Cheap');
  await widget.getByText('This is not an email address.').waitFor();
  await box(/^Replicas/).fill('3 or 4');
  await widget.getByRole('combobox', { name: 'Region' }).selectOption('Tokyo');
  await radio('Small').click();
  await widget.getByRole('checkbox').check();
  await widget.getByLabel(/^Tear it down on/).fill('2027-01-31');
  await box('Public address').fill('x');
  await box('Public address').fill('');
  await expectPoints([
    'Set "Send alerts to" (alerts) to "ops@". (This is not an email address.)',
    'Set "Replicas" (replicas) to "3 or 4". Your default was "2". (This is not a number.) Note: Cheap',
    'Set "Region" (region) to "Tokyo".',
    'Set "Database size" (size) to "Small". Your default is confirmed.',
    'Set "Fill it with sample data" (seed) to yes.',
    'Set "Tear it down on" (until) to "2027-01-31".',
  ]);
});

it("email-digest takes the agent's own suggestion or another action, by touch", async () => {
  const { button, expectPoints } = await openExample('email-digest', PHONE);
  const urgent =
    'the urgent mail "The certificate of api.example.com ends on Friday" from Certificate monitor';
  await button('Forward').first().tap();
  await expectPoints([`Forward: ${urgent} (you suggested "Issue a new token").`]);
  await button('Issue a new token').tap();
  await button('Archive').last().tap();
  await expectPoints([
    `Issue a new token: ${urgent}.`,
    'Archive: the useful mail "Your week in builds" from Build service.',
  ]);
});

it('feedback-corrector corrects one label and confirms another', async () => {
  const { widget, button, expectPoints } = await openExample('feedback-corrector');
  await button(/: Bug/).first().click();
  await button(/: Bug/).last().click();
  await widget.getByText('1 of 2 corrected').waitFor();
  await expectPoints([
    'Relabel "The export has no header row" (412) in issue-triage from "request" to "bug".',
    'Keep the label "bug" on "Signing in loops on Safari" (415) in issue-triage.',
  ]);
});

it('comparison-3-up takes one pick or none, with a reason, by touch', async () => {
  const { button, box, expectPoints } = await openExample('comparison-3-up', PHONE);
  await button('None of these').tap();
  await expectPoints(['Use none of these approaches (you suggested "Server-sent events").']);
  await button('Pick: Server-sent events').tap();
  await box('The reason').fill('Simple');
  await button('Add a note on Polling').tap();
  await box('Note on Polling').fill('As a fallback');
  await expectPoints([
    'Use "Server-sent events", as you suggested. Note: Simple',
    'On "Polling". Note: As a fallback',
  ]);
});

it('text-redline marks edited words, and restores undoably', async () => {
  const { page, panel, widget, button, box, expectPoints } = await openExample('text-redline');
  const old = 'The service will be unavailable for a short while on Sunday morning.';
  const now = old.replace('Sunday', 'Monday');
  await widget.getByText(old).click();
  await box('Text of paragraph 1').fill(now);
  await page.keyboard.press('Escape');
  await eventually(() => widget.locator('del, ins').allTextContents()).toEqual([
    'Sunday',
    'Monday',
  ]);
  await eventually(() => page.locator(':focus').getAttribute('aria-label')).toBe(
    'Edit paragraph 1',
  );
  expect(await button('Edit paragraph 3').count()).toBe(0);

  await button('Strike out paragraph 2').click();
  await button('Restore paragraph 1').click();
  const struck =
    'Delete segment "effect", "Requests that arrive in that time are queued and answered afterwards.".';
  await expectPoints([struck]);
  await panel.button('Undo').click();
  await expectPoints([`Replace segment "when", "${old}", with "${now}".`, struck]);
});

it('prompt-tuner fills its samples as the template and the values change', async () => {
  const { widget, button, box, expectPoints } = await openExample('prompt-tuner');
  const previews = () => widget.locator('.tuner-preview').allTextContents();
  await box(/^Template/).fill('Tell {{reader}}, {{tone}}');
  await widget.getByText('Defaults').click();
  await box('Default of reader').fill('admins');
  await widget.getByText('Values').first().click();
  await box('tone in A fix').fill('gently');
  await eventually(previews).toEqual(['Tell admins, gently', 'Tell developers, {{tone}}']);
  await button('Prefer: A fix').click();
  await expectPoints([
    'Replace the template\n  ```\n  Describe this change for {{reader}} in {{length}}:\n  {{change}}\n  ```\n  with "Tell {{reader}}, {{tone}}".',
    'Change the default of "reader" from "people who use the app" to "admins".',
    'In the sample "A fix", change "tone" from "" to "gently".',
    'I prefer the sample "A fix", which reads "Tell admins, gently".',
  ]);
});

it('code-review takes comments by keyboard, which move with their lines', async () => {
  const { page, button, box, revise, expectPoints } = await openExample('code-review');
  await button('Comment on line 12').press('ArrowDown');
  await page.keyboard.press('Enter');
  await box('Your comment on line 13').waitFor();
  await page.keyboard.type('Add jitter');
  for (const key of ['Escape', 'Tab', 'Tab', 'Tab', 'End', 'Space']) await page.keyboard.press(key);
  await box('Your comment on line 3').waitFor();
  await page.keyboard.type('Five');
  const pointsAt = (line) => [
    `src/retry.ts:${line}, on the line "const delay = 500 * 2 ** attempt;". Note: Add jitter`,
    'config/queue.yaml, row 3 of the diff, on the added line "attempts: 8". Note: Five',
  ];
  await expectPoints(pointsAt(13));
  const { example } = widgetNamed('code-review');
  revise(fence('code-review', example.replace('export ', '// Doubles.\n      export ')));
  await box('Your comment on line 14').waitFor();
  await expectPoints(pointsAt(14));
});

it('approval-list decides the rest as suggested, and leaves what was decided', async () => {
  const items = ['A', 'B', 'C'].map((title) => ({
    title,
    suggested: title === 'C' ? null : 'Approve',
  }));
  const { widget, expectPoints } = await pages.open(
    fence('approval-list', JSON.stringify({ title: 'Upgrades', items })),
  );
  await widget.getByRole('button', { name: 'Hold' }).first().click();
  await widget.getByRole('button', { name: 'Decide the rest as suggested' }).click();
  await widget.getByText('2 of 3 decided').waitFor();
  await expectPoints(['Hold "A" (you suggested "Approve").', 'Approve "B".']);
});
