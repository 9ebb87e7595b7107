import fs from 'node:fs';
import { expect, it } from 'vitest';
import { FIRST_PLAN, LAST_REPLY, SECOND_PLAN, useSession } from '../support/agent-session';

const planFile = (request) => `${/\/[\w./-]+\/session-state\/[\w-]+/.exec(request)[0]}/plan.md`;
const PROPOSE = {
  tool: 'exit_plan_mode',
  input: { summary: 'Greet', actions: ['interactive'], recommendedAction: 'interactive' },
};

it("has its plan reviewed, its edits tracked and its requests answered, also beside other agents' hooks", async () => {
  const session = await useSession('copilot');
  const { sandbox } = session;
  await sandbox.run(['install', 'claude', '--project']);
  await sandbox.run(['install', 'vscode']);
  const edit = (path, old_str, new_str) => ({ tool: 'edit', input: { path, old_str, new_str } });
  session.steps.push(
    (request) => ({ tool: 'create', input: { path: planFile(request), file_text: FIRST_PLAN } }),
    PROPOSE,
    (request) => edit(planFile(request), FIRST_PLAN, SECOND_PLAN),
    PROPOSE,
    edit(sandbox.path('a.txt'), 'hello', 'goodbye'),
    { tool: 'create', input: { path: sandbox.path('b.txt'), file_text: 'new\n' } },
    { text: LAST_REPLY },
  );
  const tui = session.start('--plan', '--allow-tool=write', '-i', 'Change the greeting');

  await session.reviewPlans({ confirmsInTerminal: true });
  await tui.see(/Accept plan/);
  await session.confirm();
  await session.expectWorkDone();
  expect(sandbox.store.sessions.list().map(({ agent }) => agent)).toEqual(['copilot']);
  await session.expectSteering({ tool: 'view', input: { path: sandbox.path('a.txt') } });

  session.optInToPermissions();
  const requestedSchema = { properties: { store: { type: 'string', title: 'Store' } } };
  session.steps.push(
    { tool: 'ask_user', input: { message: 'Which database?', requestedSchema } },
    { tool: 'bash', input: { command: 'touch denied.txt', description: 'Touch' } },
    { tool: 'bash', input: { command: 'touch allowed.txt', description: 'Touch' } },
  );
  await tui.submit('Go on');
  await session.answerQuestionAndDeny({ store: { text: 'Flat files' } });
  (await session.asked()).act('allow');
  await tui.waitFor('the command to run', () => fs.existsSync(sandbox.path('allowed.txt')));
});
