import { expect, it } from 'vitest';
import { claudePayload } from '../support/claude-payloads';
import { eventually } from '../support/eventually';
import { HOSTILE, liveMarkupIn } from '../support/hostile-widgets';
import { askForTool, FORM, nextRequest, QUESTIONS } from '../support/requests';
import { until } from '../support/until';
import { seriousViolations, usePage } from '../support/use-page';
import { useSandbox } from '../support/use-sandbox';

const pages = usePage();
const outputOf = async ({ result }) => JSON.parse((await result).stdout).hookSpecificOutput;

/** Starts each of the hooks in turn, and shows their cards. */
async function showRequests(starts, options?) {
  const sandbox = useSandbox({ 'a.ts': 'const limit = 10;\nexport default limit;\n' });
  sandbox.announceWindow({ permissions: true });
  const hooks = [];
  for (const start of starts) {
    hooks.push(start(sandbox));
    await until('its card', () => sandbox.store.list()[0]?.requests.count === hooks.length);
  }
  const shown = await pages.show(sandbox, (await nextRequest(sandbox.store)).live, options);
  const cards = shown.page.locator('.request');
  await eventually(() => cards.count()).toBe(hooks.length);
  return { ...shown, hooks, cards };
}

const questions = (sandbox) => askForTool(sandbox, 'AskUserQuestion', { questions: QUESTIONS });
const form = (sandbox) =>
  sandbox.start(['hook', 'claude'], {
    input: claudePayload(sandbox, 'Elicitation', {
      mcp_server_name: 'deploy',
      message: 'Set up the **staging** environment.',
      requested_schema: FORM,
    }),
  });
const command = (text) => (sandbox) =>
  askForTool(sandbox, 'Bash', { command: text, description: 'Clear the build' });
const edit = (sandbox) =>
  askForTool(sandbox, 'Edit', {
    file_path: sandbox.path('a.ts'),
    old_string: '10',
    new_string: '100',
  });

it('answers questions by keyboard and a form, and keeps what is typed through a reload', async () => {
  const { page, hooks, cards } = await showRequests([questions, form]);
  await page.getByRole('radio', { name: 'Postgres' }).press('Space');
  await page.getByText('1 question to answer.').waitFor();
  await page.getByRole('checkbox', { name: 'Lint' }).press('Space');
  const own = page.getByRole('textbox', { name: 'Your own answer to Which checks?' });
  await own.fill('Types');
  await page.reload();
  await eventually(() => own.inputValue()).toBe('Types');
  await own.press('Control+Enter');
  expect((await outputOf(hooks[0])).decision.updatedInput.answers).toEqual({
    'Which database?': 'Postgres',
    'Which checks?': 'Lint, Types',
  });

  await page.getByLabel('Send alerts to').fill('ops@example.com');
  await page.getByRole('radio', { name: 'Europe' }).click();
  await page.getByLabel('Replicas').fill('9');
  await cards.getByText('Replicas: The most is 5.').waitFor();
  await page.getByLabel('Replicas').fill('3');
  await page.getByRole('button', { name: 'Send answer' }).click();
  expect(await outputOf(hooks[1])).toEqual({
    hookEventName: 'Elicitation',
    action: 'accept',
    content: { email: 'ops@example.com', replicas: 3, region: 'eu', seed: false },
  });
});

it('lets no double click or key allow the next tool, and keeps a reason that the agent did not get', async () => {
  const starts = [command('rm -r build'), command('ls <b>\u202e'), edit];
  const { page, hooks, cards, refresh, asked } = await showRequests(starts);
  await cards.getByText('ls <b>⟨U+202E⟩').waitFor();
  const allow = cards.first().getByRole('button', { name: 'Allow once' });
  await allow.click({ trial: true });
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 60_000);
  await allow.click();
  await eventually(() => cards.count()).toBe(2);
  await allow.click({ force: true });
  await page.clock.resume();
  expect((await outputOf(hooks[0])).decision).toEqual({ behavior: 'allow' });

  const reason = cards.first().getByRole('textbox');
  await reason.fill('Use the script.');
  await reason.press('Control+Enter');
  expect((await outputOf(hooks[1])).decision).toMatchObject({
    behavior: 'deny',
    message: expect.stringContaining('Use the script.'),
  });

  await eventually(() => cards.count()).toBe(1);
  expect(await cards.locator('.is-added').innerText()).toBe('+const limit = 100;');
  await reason.fill('Make it a setting.');
  hooks[2].child.kill();
  await hooks[2].result;
  refresh();
  await page.getByText('Claude Code did not get this.').waitFor();
  await page.getByRole('button', { name: 'Copy' }).click();
  await eventually(() => asked).toEqual([{ call: 'copy', text: 'Reason\nMake it a setting.' }]);
});

it('lets no double tap deny, answer or leave the next request', async () => {
  const choice = (sandbox) =>
    askForTool(sandbox, 'AskUserQuestion', { questions: QUESTIONS.slice(0, 1) });
  const starts = [command('rm a'), command('rm b'), choice];
  const { page, hooks, cards, live } = await showRequests(starts, { touch: true, height: 1400 });
  const button = (name) => cards.first().getByRole('button', { name });
  const ended = () => [...live.review.requests.items.values()].filter(({ end }) => end).length;
  await page.getByRole('radio', { name: 'Postgres' }).tap();
  await page.clock.install();
  /** Presses Deny twice at once, and then these on the card that takes its place, before time goes on. */
  async function denyAndPress(...names) {
    const count = await cards.count();
    await button('Deny').tap({ trial: true });
    await page.clock.pauseAt((await page.evaluate(() => Date.now())) + 60_000);
    await button('Deny').evaluate((deny) => (deny.click(), deny.click()));
    await eventually(() => cards.count()).toBe(count - 1);
    for (const name of names) await button(name).tap({ force: true });
    await page.clock.resume();
    await button(names[0]).tap({ trial: true });
  }

  await denyAndPress('Deny', 'Answer in the terminal');
  expect(ended()).toBe(1);
  await denyAndPress('Send answer', 'Decline');
  expect([ended(), await page.locator('.toast').count()]).toEqual([2, 0]);
  await button('Send answer').tap();
  expect((await outputOf(hooks[2])).decision.behavior).toBe('allow');
});

it.each([
  ['dark', 1200],
  ['light', 390],
])('shows each kind of card accessibly, in %s at %i px', async (theme, width) => {
  const starts = [
    command('npm test'),
    command('rm -r build && npm run build'),
    edit,
    questions,
    form,
  ];
  const { page, cards, hooks, refresh } = await showRequests(starts, {
    theme,
    width,
    height: 1900,
  });
  await cards.first().getByRole('button', { name: 'Allow for this session' }).click();
  await hooks[0].result;
  refresh();
  await page.getByRole('button', { name: 'Stop allowing' }).waitFor();
  await cards.first().getByRole('button', { name: 'Allow once' }).click({ trial: true });
  await page.screenshot({ path: `out/screenshots/requests-${theme}.png` });
  expect(await seriousViolations(page)).toEqual([]);
  expect(
    await page.locator('.requests').evaluate((list) => list.scrollWidth - list.clientWidth),
  ).toBe(0);
});

it('shows hostile text on every kind of card as text', async () => {
  const options = [{ label: HOSTILE, description: HOSTILE }];
  const field = { type: 'string', title: HOSTILE, description: HOSTILE, default: HOSTILE };
  const { page, cards } = await showRequests([
    (sandbox) => askForTool(sandbox, HOSTILE, { command: HOSTILE, [HOSTILE]: HOSTILE }),
    (sandbox) =>
      askForTool(sandbox, 'AskUserQuestion', {
        questions: [{ question: HOSTILE, header: HOSTILE, options }],
      }),
    (sandbox) =>
      sandbox.start(['hook', 'claude'], {
        input: claudePayload(sandbox, 'Elicitation', {
          mcp_server_name: HOSTILE,
          message: HOSTILE,
          requested_schema: { properties: { [HOSTILE]: field, b: { ...field, enum: [HOSTILE] } } },
        }),
      }),
  ]);
  expect(await cards.first().getByRole('heading').textContent()).toContain('⟨U+202E⟩');
  expect(await liveMarkupIn(page)).toEqual([]);
});
