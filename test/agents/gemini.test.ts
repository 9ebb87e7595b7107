import { it } from 'vitest';
import { FIRST_PLAN, LAST_REPLY, SECOND_PLAN, useSession } from '../support/agent-session';

const propose = (content) => [
  { tool: 'write_file', input: { file_path: 'plan.md', content } },
  { tool: 'exit_plan_mode', input: { plan_filename: 'plan.md' } },
];

it('has its plan reviewed and its edits tracked', async () => {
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
});
