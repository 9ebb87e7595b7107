import { expect, it } from 'vitest';
import { claudePayload } from '../support/claude-payloads';
import { eventually } from '../support/eventually';
import { askForTool, nextRequest, QUESTIONS } from '../support/requests';
import { serve } from '../support/serving';
import { addBrokenClaude, prompt, reply, toolCall, useTranscripts } from '../support/transcripts';
import { seriousViolations, usePage } from '../support/use-page';

const pages = usePage();

/** The page on a phone, from `signoff serve`. */
async function show(sandbox) {
  const server = await serve(sandbox);
  const page = await pages.newPage({ width: 390, height: 780, touch: true });
  await page.goto(`${server.url}&page=agents`);
  return { page, server, button: (name) => page.getByRole('button', { name }) };
}

const isInSight = (locator) =>
  locator.evaluate((element) => {
    const [box, log] = [element, element.closest('.log')].map((it) => it.getBoundingClientRect());
    return box.bottom > log.top && box.top < log.bottom;
  });

it('leads to what a session asks, follows it through a dropped connection, and keeps a prompt', async () => {
  const { sandbox, connect, write } = useTranscripts();
  const { page, button, server } = await show(sandbox);
  await page.getByText('No agent with sessions is connected.').waitFor();
  connect();
  const { add } = write('session-1', [
    prompt('Add <b>login</b>'),
    ...toolCall('1', 'Bash', { command: 'npm test' }, '2 tests failed', true),
    reply('See [the docs](https://example.com/a), **not** [this](javascript:alert(1)).'),
    reply('<img src="x.png" onerror="throw 1"><script>throw 1</script>'),
  ]);
  const hook = askForTool(sandbox, 'AskUserQuestion', { questions: [QUESTIONS[0]] });
  const card = await nextRequest(sandbox.store);
  await button('Answer').tap();
  await page.getByRole('radio', { name: 'Postgres' }).waitFor();
  await page.getByRole('link', { name: 'Agents' }).tap();
  await button('Answer').waitFor();
  expect(await seriousViolations(page)).toEqual([]);

  await button(/Add <b>login<\/b>.*Waiting for you/).tap();
  await page.getByText('Claude Code is waiting for your answer.').waitFor();
  await page.getByText('npm test', { exact: true }).tap();
  await page.getByText('2 tests failed').waitFor();
  await page.evaluate(() => (window.open = (url) => (window.opened = url)));
  await page.locator('.log').getByRole('link').tap();
  await eventually(() => page.evaluate(() => window.opened)).toBe('https://example.com/a');
  expect(await page.locator('.log :is(img, script, a)').count()).toBe(0);
  expect(await seriousViolations(page)).toEqual([]);

  await server.stop('SIGKILL');
  card.send({ 0: { choices: ['SQLite'] } });
  await hook.result;
  add(reply('Done with SQLite.'));
  await sandbox.run(['hook', 'claude'], { input: claudePayload(sandbox, 'Stop') });
  await page.getByRole('textbox').fill('Now add logout');
  await button('Send').tap();
  await page.locator('.composer').getByText('Signoff cannot be reached.').waitFor();
  await serve(sandbox, ['--port', server.port]);
  await page.getByText('Done with SQLite.').waitFor();
  await button('Send').tap();
  await page.getByRole('alert').getByText('only VS Code can reach').waitFor();
  await page.reload();
  await page.locator('.conversation header').getByText('Idle').waitFor();
  expect(await page.getByRole('textbox').inputValue()).toBe('Now add logout');
});

it('reads a long conversation in pieces, and opens a match by keyboard', async () => {
  const { sandbox, connect, write } = useTranscripts();
  connect();
  write('other', [prompt('Something else')]);
  write('long', [
    prompt('Count'),
    ...Array.from({ length: 300 }, (_, index) => reply(`Number ${index}.`)),
  ]);
  const { page, button } = await show(sandbox);
  const number = (index) => page.locator('.log').getByText(`Number ${index}.`);
  await button(/^Count/).tap();
  expect(await isInSight(number(299))).toBe(true);
  expect(await number(219).count()).toBe(0);
  await page.getByText('Claude Code can read files and change nothing.').waitFor();
  await button('Show earlier messages').tap();
  await number(140).waitFor();
  expect(await isInSight(number(220))).toBe(true);

  await page.goBack();
  await page.getByRole('searchbox').fill('number 12.');
  await page.getByText('1 match.').waitFor();
  expect(await seriousViolations(page)).toEqual([]);
  await page.getByRole('searchbox').press('ArrowDown');
  await page.keyboard.press('Enter');
  expect(await isInSight(page.locator('.found', { hasText: 'Number 12.' }))).toBe(true);
  await button('Show later messages').tap();
  await number(100).waitFor();
  await button('Go to the end').tap();
  expect(await isInSight(number(299))).toBe(true);
  await page.locator('.log').press('Escape');
  await page.locator('.row:focus').waitFor();
});

it('gives back a prompt that a turn in the background never took', async () => {
  const { sandbox, connect, write } = useTranscripts();
  connect();
  addBrokenClaude(sandbox);
  const { add } = write('past', [prompt('Go on')]);
  const { page, button } = await show(sandbox);
  await button(/^Go on/).tap();
  const resume = async () => {
    await button('Resume').tap();
    await page.getByRole('alert').getByText('Claude Code failed: No key.').waitFor();
  };
  await page.getByRole('textbox').fill('Go on');
  await resume();
  await button('Put it back').tap();
  expect(await page.getByRole('textbox').inputValue()).toBe('Go on');

  await resume();
  await button('Put it back').waitFor();
  add(prompt('Go on'));
  await button('Put it back').waitFor({ state: 'detached' });
});
