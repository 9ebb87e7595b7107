import { expect, it } from 'vitest';
import { FIRST_PLAN, LAST_REPLY, SECOND_PLAN, useSession } from '../support/agent-session';
import { QUESTIONS } from '../support/requests';

const propose = (plan) => ({ text: `Here it is.\n<proposed_plan>\n${plan}</proposed_plan>` });
const PATCH = `*** Begin Patch
*** Update File: a.txt
@@
-hello
+goodbye
*** Add File: b.txt
+new
*** End Patch
`;

it('has its plan reviewed, its requests answered, its edits tracked, and later feedback queued', async () => {
  const session = await useSession('codex');
  const { sandbox } = session;
  const escalated = (cmd) => ({
    tool: 'exec_command',
    input: { cmd, sandbox_permissions: 'require_escalated', justification: 'It needs to.' },
  });
  session.optInToPermissions();
  session.steps.push(
    { tool: 'request_user_input', input: { questions: [{ ...QUESTIONS[0], id: 'store' }] } },
    propose(FIRST_PLAN),
    propose(SECOND_PLAN),
    { tool: 'apply_patch', input: PATCH },
    escalated('touch denied.txt'),
    escalated('touch allowed.txt'),
    { text: LAST_REPLY },
  );
  const tui = session.start();
  await tui.see('Trust all');
  await tui.pressUntil('2', 'the choice to trust', () => tui.screen().includes('› 2.'));
  await tui.pressUntil('\r', 'the hooks to be trusted', () => !tui.screen().includes('Trust all'));
  await tui.see('Ask Codex');
  await tui.submit('/plan Change the greeting');
  // It turns the command down until it has finished starting.
  await tui.pressUntil('\r', 'the turn to begin', session.state);

  (await session.asked()).send({ store: { text: 'Flat files' } });
  await session.modelGets('Flat files');
  const reviewer = await session.reviewPlans({ confirmsInTerminal: true });
  await tui.see('Implement this plan?');
  expect(session.state().idle).toBe(false);
  await session.confirm();
  await session.denyCommand();
  (await session.asked()).act('allow');
  await session.expectWorkDone();
  expect(sandbox.read('allowed.txt')).toBe('');

  // Through its terminal, as Codex takes seconds to look at its queue.
  const untrusted = { mayRunPrograms: () => false };
  await session.expectSteering({ tool: 'exec_command', input: { cmd: 'ls' } }, untrusted);
  await session.expectLaterFeedback(reviewer);
  await session.expectEndWhenKilled(reviewer);
});
