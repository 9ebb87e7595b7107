import { expect, it } from 'vitest';
import { stopAllowing } from '../../src/app/requests/answer';
import { claudePayload, planPayload } from '../support/claude-payloads';
import { askForTool, nextRequest, QUESTIONS } from '../support/requests';
import { PLAN, useSandbox } from '../support/use-sandbox';

const SILENT = { code: 0, stdout: '' };
const decisionOf = async ({ result }) =>
  JSON.parse((await result).stdout).hookSpecificOutput.decision;
const bash = (sandbox, command, fields?) => askForTool(sandbox, 'Bash', { command }, fields);
const question = (sandbox) => askForTool(sandbox, 'AskUserQuestion', { questions: QUESTIONS });

function withWindow(settings = { permissions: true }) {
  const sandbox = useSandbox({ 'plan.md': PLAN, 'a.txt': 'one\r\ntwo\r\n' });
  return {
    sandbox,
    window: sandbox.announceWindow(settings),
    next: () => nextRequest(sandbox.store),
  };
}

it('asks for nothing with no window, or that the settings leave to the terminal', async () => {
  const { sandbox, window } = withWindow({ questions: false, permissions: false });
  expect(await bash(sandbox, 'ls').result).toMatchObject(SILENT);
  expect(await question(sandbox).result).toMatchObject(SILENT);
  window.dispose();
  expect(await question(sandbox).result).toMatchObject(SILENT);
  expect(sandbox.store.list()).toEqual([]);
});

it('answers questions with picks, words and notes, and only once all are answered', async () => {
  const { sandbox, next } = withWindow({});
  const hook = question(sandbox);
  const card = await next();
  expect(() => card.act('allow')).toThrow('a question is answered');
  expect(() => card.send({ 0: { text: 'Flat files', note: 'For now' } })).toThrow(
    '1 question to answer',
  );
  card.send({ 1: { choices: ['Lint', 'Test'] } });
  expect(await decisionOf(hook)).toEqual({
    behavior: 'allow',
    updatedInput: {
      questions: QUESTIONS,
      answers: { 'Which database?': 'Flat files', 'Which checks?': 'Lint, Test' },
      annotations: { 'Which database?': { notes: 'For now' } },
    },
  });
  expect(card.ending()).toBe('Answered. Delivered to Claude Code.');

  const { id } = card.live.review;
  expect(sandbox.store.summary(id).unsent).toBe(0);
  expect((await sandbox.json(['show', id])).subjects).toMatchObject([
    { kind: 'request', waiting: false, delivered: true, answer: { kind: 'questions' } },
  ]);
  expect(await sandbox.run(['wait', id])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('only answered'),
  });
});

it('shows an edit as a diff, and denies it with a reason', async () => {
  const { sandbox, next } = withWindow();
  const input = { file_path: sandbox.path('a.txt'), old_string: 'two', new_string: '$& 2' };
  const hook = askForTool(sandbox, 'Edit', input);
  const card = await next();
  expect(card.content).toEqual({
    kind: 'permission',
    tool: 'Edit',
    file: 'a.txt',
    diff: '@@ -1,2 +1,2 @@\n one\n-two\n+$& 2',
  });
  card.decline('Keep the word.');
  expect(await decisionOf(hook)).toEqual({
    behavior: 'deny',
    message: 'The user denied this. Keep the word.',
  });
});

it('allows nothing when a request is left, outlives its session, or its hook is killed', async () => {
  const { sandbox, next } = withWindow();
  const left = bash(sandbox, 'ls');
  (await next()).act('leave');
  expect(await left.result).toMatchObject(SILENT);

  const killed = bash(sandbox, 'ls');
  const late = await next();
  killed.child.kill('SIGKILL');
  await killed.result;
  expect(() => late.act('allow-session')).toThrow('no longer waits');
  expect(late.ending()).toBe('Claude Code stopped waiting for this.');

  const outlived = bash(sandbox, 'ls');
  await next();
  await sandbox.run(['hook', 'claude'], { input: claudePayload(sandbox, 'SessionEnd') });
  expect(await outlived.result).toMatchObject(SILENT);
});

it('allows one tool for one session, never a plan or a question, until that is stopped', async () => {
  const { sandbox, window, next } = withWindow();
  const allowForSession = async () => {
    const hook = bash(sandbox, 'ls');
    const card = await next();
    card.act('allow-session');
    expect(await decisionOf(hook)).toEqual({ behavior: 'allow' });
    return card.live;
  };
  const expectAsked = async (hook) => {
    (await next()).act('leave');
    expect(await hook.result).toMatchObject(SILENT);
  };
  const live = await allowForSession();
  expect(await decisionOf(bash(sandbox, 'make'))).toEqual({ behavior: 'allow' });
  expect(sandbox.store.summary(live.review.id).requests).toMatchObject({
    count: 2,
    allowedTools: ['Bash'],
  });

  await expectAsked(askForTool(sandbox, 'WebFetch', { url: 'https://example.com' }));
  await expectAsked(bash(sandbox, 'make', { session_id: 'another' }));
  await expectAsked(
    askForTool(sandbox, 'Bash', { command: 'ls', dangerouslyDisableSandbox: true }),
  );
  await expectAsked(question(sandbox));
  expect(await askForTool(sandbox, 'ExitPlanMode', {}).result).toMatchObject(SILENT);
  const plan = await sandbox.startWaiting(['hook', 'claude'], {
    input: planPayload(sandbox, 'plan.md'),
  });
  expect(plan.id).not.toBe(live.review.id);
  plan.child.kill();

  // What no window shows is not in force.
  window.dispose();
  expect(await bash(sandbox, 'make').result).toMatchObject(SILENT);
  sandbox.announceWindow({ permissions: true });

  stopAllowing(live, ['Bash']);
  await allowForSession();
  await sandbox.run(['hook', 'claude'], {
    input: claudePayload(sandbox, 'SessionStart', { source: 'resume' }),
  });
  await expectAsked(bash(sandbox, 'make'));
});

it("leaves to the agent's own dialog what a card could not answer truly", async () => {
  const { sandbox } = withWindow();
  const twice = askForTool(sandbox, 'AskUserQuestion', { questions: [QUESTIONS[0], QUESTIONS[0]] });
  const nested = {
    message: 'Where?',
    requested_schema: { properties: { place: { type: 'object' } } },
  };
  const form = sandbox.run(['hook', 'claude'], {
    input: claudePayload(sandbox, 'Elicitation', nested),
  });
  expect([await twice.result, await form]).toMatchObject([SILENT, SILENT]);
});

it('allows OpenCode one folder outside the project for a session, and not every folder', async () => {
  const { sandbox, next } = withWindow();
  const reach = (folder) => {
    const asked = {
      event: 'permission.asked',
      permission: 'external_directory',
      patterns: [folder],
    };
    return sandbox.run(['hook', 'opencode'], { input: JSON.stringify({ ...asked, session: 's' }) });
  };
  const first = reach('/one/*');
  (await next()).act('allow-session');
  expect([(await first).stdout, (await reach('/one/*')).stdout]).toEqual([
    '{"allow":true}\n',
    '{"allow":true}\n',
  ]);
  const other = reach('/two/*');
  (await next()).act('leave');
  expect(await other).toMatchObject(SILENT);
});
