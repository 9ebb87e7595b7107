import { expect, it } from 'vitest';
import { editsOf } from '../../src/app/changes/session-edits';
import { FIRST_PLAN, LAST_REPLY, SECOND_PLAN, useSession } from '../support/agent-session';
import { QUESTIONS } from '../support/requests';

const INTERRUPTED_PLAN = '# Greeting\n\n1. Delete a.txt\n';

const propose = (content) => [
  (request) => ({
    tool: 'write',
    input: { filePath: /\/[\w./-]+\/plans\/[\w-]+\.md/.exec(request)[0], content },
  }),
  { tool: 'plan_exit' },
];

it('can be interrupted, has its plan reviewed, its requests answered, its edits tracked, and gets later feedback', async () => {
  const session = await useSession('opencode');
  const { sandbox, steps } = session;
  const filePath = sandbox.path('a.txt');
  sandbox.env.OPENCODE_EXPERIMENTAL_PLAN_MODE = '1';
  sandbox.write(
    'opencode.json',
    JSON.stringify({ agent: { build: { permission: { edit: 'ask', bash: 'ask' } } } }),
  );
  session.optInToPermissions();
  steps.push(
    ...propose(INTERRUPTED_PLAN),
    ...propose(FIRST_PLAN),
    ...propose(SECOND_PLAN),
    { tool: 'question', input: { questions: [QUESTIONS[0], { ...QUESTIONS[1], multiple: true }] } },
    { tool: 'read', input: { filePath } },
    { tool: 'edit', input: { filePath, oldString: 'hello', newString: 'goodbye' } },
    { tool: 'bash', input: { command: 'touch denied.txt', description: 'Touch' } },
    { text: LAST_REPLY },
  );
  const tui = session.start('--agent', 'plan', '--prompt', 'Change the greeting');
  await session.proposed(INTERRUPTED_PLAN);
  await tui.pressUntil('\x1b', 'the turn to end', () => session.state().idle);
  await tui.waitFor('the hook to end', () => sandbox.store.presence.callers().length === 0);
  // A dialog that opened after the turn would keep the keyboard from the prompt.
  await tui.pressUntil('Keep it. ', 'typing to show', () => tui.screen().includes('Keep it.'));
  tui.press('\r');
  const reviewer = await session.reviewPlans({ confirmsInTerminal: false });
  await session.modelGets('Keep it short.');

  const question = await session.asked();
  expect(question.content.questions.map(({ multiple }) => multiple)).toEqual([false, true]);
  question.send({ 0: { text: 'Flat files' }, 1: { choices: ['Lint', 'Test'] } });
  await session.modelGets('Flat files');
  const edit = await session.asked();
  expect(edit.content).toMatchObject({
    file: 'a.txt',
    diff: expect.stringContaining('-hello\n+goodbye'),
  });
  edit.act('allow');
  await session.denyCommand();

  await tui.waitFor('OpenCode to be idle', () => session.state().idle);
  expect(session.state().lastReply).toBe(LAST_REPLY);
  const edits = await editsOf(sandbox.store, session.state());
  expect(edits.map(({ file, before }) => [file, before().bytes.toString()])).toEqual([
    [filePath, 'hello\nworld\n'],
  ]);
  await session.expectSteering({ tool: 'read', input: { filePath } }, { terminals: undefined });
  await session.expectLaterFeedback(reviewer);
  await session.expectEndWhenKilled(reviewer);
});
