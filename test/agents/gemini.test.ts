import { it } from 'vitest';
import { FIRST_PLAN, LAST_REPLY, SECOND_PLAN, useSession } from '../support/agent-session';
import { QUESTIONS } from '../support/requests';

const propose = (content) => [
  { tool: 'write_file', input: { file_path: 'plan.md', content } },
  { tool: 'exit_plan_mode', input: { plan_filename: 'plan.md' } },
];

it('has its plan reviewed, its edits tracked and its requests answered', async () => {
  const session = await useSession('gemini');
  const change = { instruction: 'Greet', old_string: 'hello', new_string: 'goodbye' };
  session.steps.push(
    ...propose(FIRST_PLAN),
    ...propose(SECOND_PLAN),
    { tool: 'replace', input: { file_path: 'a.txt', ...change } },
    { tool: 'write_file', input: { file_path: 'b.txt', content: 'new\n' } },
    { text: LAST_REPLY },
  );
  const tui = session.start('--approval-mode', 'plan', '-i', 'Change the greeting');

  await session.reviewPlans({ confirmsInTerminal: true });
  await tui.see('Yes, automatically accept edits');
  await session.confirm();
  await session.expectWorkDone();
  await session.expectSteering({ tool: 'read_file', input: { file_path: 'a.txt' } });

  session.optInToPermissions();
  session.steps.push(
    { tool: 'ask_user', input: { questions: [{ ...QUESTIONS[0], type: 'choice' }] } },
    { tool: 'run_shell_command', input: { command: 'touch denied.txt' } },
  );
  await tui.submit('Go on');
  await tui.pressUntil('\r', 'the turn to begin', () => !session.state().idle);
  await session.answerQuestionAndDeny({ 0: { text: 'Flat files' } });
});
