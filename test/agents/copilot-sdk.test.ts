import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { AGENT_INSTALLERS, installCopilotSdk } from '../../scripts/tools/agents';
import { FIRST_PLAN, LAST_REPLY, useAgent } from '../support/agent-session';
import { FORM, nextRequest } from '../support/requests';
import { askedReviews } from '../support/review';
import { until } from '../support/until';
import { useSandbox } from '../support/use-sandbox';

// By the package's own name, as a program that depends on it would.
const { copilotHandlers, endCopilotSession } = createRequire(path.resolve('package.json'))(
  'signoff/copilot',
);

it("answers a real session's plan, question, permissions and form", async () => {
  const sdk = path.join(installCopilotSdk(), 'package.json');
  const { sandbox, model, steps } = await useAgent('copilot');
  const { store, workspace: cwd } = sandbox;
  sandbox.announceWindow();
  const { CopilotClient } = createRequire(sdk)('@github/copilot-sdk');
  const env = { ...sandbox.env, COPILOT_CLI_PATH: AGENT_INSTALLERS.copilot()[0] };
  const client = new CopilotClient({ env, workingDirectory: cwd, useLoggedInUser: false });
  const stop = new AbortController();
  onTestFinished(async () => void (stop.abort(), await client.forceStop()));
  const session = await client.createSession({
    model: 'scripted',
    workingDirectory: cwd,
    provider: { type: 'openai', baseUrl: `${model.url}/v1`, apiKey: 'dummy' },
    ...copilotHandlers({ cwd, signal: stop.signal }),
  });
  const exit = {
    tool: 'exit_plan_mode',
    input: { summary: FIRST_PLAN, actions: ['autopilot', 'interactive'] },
  };
  steps.push(
    exit,
    exit,
    { tool: 'ask_user', input: { question: 'Which database?', choices: ['SQLite', 'Postgres'] } },
    { tool: 'edit', input: { path: sandbox.path('a.txt'), old_str: 'hello', new_str: 'goodbye' } },
    { tool: 'bash', input: { command: 'touch denied.txt', description: 'Touch' } },
    { text: LAST_REPLY },
  );
  await session.rpc.mode.set({ mode: 'plan' });
  const turn = session.sendAndWait({ prompt: 'Change the greeting' }, 120_000);
  turn.catch(() => {});
  const modelGets = (text) =>
    until(`the model to get "${text}"`, () => model.requests.at(-1)?.includes(text));
  const proposed = async () => (await until('a plan', () => askedReviews(store)[0])).reviewer;

  (await proposed()).say('Add a test step.').decide('changes-requested');
  await modelGets('Add a test step.');
  (await proposed()).say('Keep it short.').decide('approved');
  await modelGets('Keep it short.');
  (await nextRequest(store)).send({ 0: { text: 'Flat files' } });
  await modelGets('Flat files');
  const edit = await nextRequest(store);
  expect(edit.content).toMatchObject({ file: 'a.txt', diff: expect.stringContaining('+goodbye') });
  edit.act('allow-session');
  const command = await nextRequest(store);
  expect(command.content.command).toBe('touch denied.txt');
  command.decline('Not that file.');
  await modelGets('Not that file.');
  await turn;
  expect([fs.readdirSync(cwd), sandbox.read('a.txt')]).toEqual([['a.txt'], 'goodbye\nworld\n']);

  const form = session.ui.elicitation({ message: 'Where to?', requestedSchema: FORM });
  (await nextRequest(store)).send({
    email: { text: 'ops@example.com' },
    region: { choices: ['us'] },
  });
  expect(await form).toMatchObject({ action: 'accept', content: { region: 'us', replicas: 2 } });
  await endCopilotSession(session.sessionId);
  expect(store.summary(edit.live.review.id).requests.allowedTools).toEqual([]);
});

it('approves and allows nothing with nobody to ask', async () => {
  const { store, workspace: cwd } = useSandbox();
  const handlers = copilotHandlers({ cwd, home: store.home });
  const from = { sessionId: 's' };
  expect([
    await handlers.onExitPlanModeRequest({ summary: 'Do it', actions: [] }, from),
    await handlers.onPermissionRequest({ kind: 'shell', fullCommandText: 'ls' }, from),
    await handlers.onUserInputRequest({ question: 'Which?' }, from),
    await handlers.onElicitationRequest({ ...from, message: 'Where?' }),
  ]).toMatchObject([
    { approved: false },
    { kind: 'user-not-available' },
    { answer: expect.stringContaining('no answer') },
    { action: 'cancel' },
  ]);
});
