import fs from 'node:fs';
import { expect, it } from 'vitest';
import { agentNamed } from '../../src/agents/agents';
import { editsOf } from '../../src/app/changes/session-edits';
import { FIRST_PLAN, LAST_REPLY, useSession } from '../support/agent-session';

it('has its plan reviewed by the command, its tools gated, its edits tracked, and gets later feedback', async () => {
  const session = await useSession('pi');
  const { sandbox, steps } = session;
  const bash = (command) => ({ tool: 'bash', input: { command } });
  sandbox.write('plan.md', FIRST_PLAN);
  // With the user's extension too, each call must still be asked about only once.
  await sandbox.run(['install', 'pi', '--project']);
  steps.push(
    bash(`${sandbox.store.home}/bin/signoff review plan.md`),
    { tool: 'edit', input: { path: 'a.txt', edits: [{ oldText: 'hello', newText: 'goodbye' }] } },
    bash('touch denied.txt'),
    bash('touch unanswered.txt'),
    bash('touch windowless.txt'),
    { text: LAST_REPLY },
  );
  const tui = session.start('Change the greeting');
  const { caller, reviewer } = await session.proposed(FIRST_PLAN);
  expect(caller.name).toBe('pi');
  const window = session.optInToPermissions();
  reviewer.say('Keep it short.').decide('approved');
  await session.modelGets('Keep it short.');

  const edit = await session.asked();
  expect(edit.content).toMatchObject({
    file: 'a.txt',
    diff: expect.stringContaining('-hello\n+goodbye'),
  });
  edit.act('allow');
  await session.denyCommand();
  (await session.asked()).act('leave');
  await tui.see('Allow bash?');
  window.dispose();
  tui.press('\r');
  await session.modelGets('The user did not allow this.');
  await tui.see(/Allow bash\?[^]*windowless/);
  tui.press('\x1b');
  await tui.waitFor('pi to be idle', () => session.state().idle);
  expect(fs.readdirSync(sandbox.workspace)).toEqual(['.agents', '.pi', 'a.txt', 'plan.md']);

  const [agent, { transcript }] = [agentNamed('pi'), session.state()];
  const [hooked] = await editsOf(sandbox.store, { ...session.state(), transcript: undefined });
  const [told] = await agent.editsIn(transcript);
  expect([hooked.before().bytes.toString(), told.before()]).toEqual([
    'hello\nworld\n',
    'hello\nworld\n',
  ]);
  expect(agent.transcriptsIn(sandbox.workspace)).toMatchObject([
    { session: session.state().session },
  ]);
  expect(agent.lastReplyIn(transcript)).toBe(LAST_REPLY);

  await session.expectSteering(
    { tool: 'read', input: { path: 'a.txt' } },
    { terminals: undefined },
  );
  await session.expectLaterFeedback(reviewer);
  await session.expectEndWhenKilled(reviewer);
});
