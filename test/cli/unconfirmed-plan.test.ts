import { expect, it } from 'vitest';
import { outcomeSentence } from '../../src/core/labels';
import { deliveryOf } from '../../src/core/model';
import { Reviewer } from '../support/review';
import { PLAN, useSandbox } from '../support/use-sandbox';

it('says so when an approved plan is then turned down in the terminal', async () => {
  const sandbox = useSandbox({ '../home/.copilot/session-state/s/plan.md': PLAN });
  sandbox.announceWindow();
  const hook = ['hook', 'copilot'];
  const payload = (fields) => ({
    input: JSON.stringify({ sessionId: 's', cwd: sandbox.workspace, ...fields }),
  });
  const call = { toolName: 'exit_plan_mode', toolArgs: { summary: 'Log in' } };
  const { id, result } = await sandbox.startWaiting(hook, payload(call));
  const { live } = new Reviewer(sandbox.store, id).say('Go slowly.').decide('approved');
  const sentence = () => {
    live.refresh();
    return outcomeSentence(deliveryOf(live.review.decisions[0]));
  };
  expect((await result).stdout).toBe('');
  expect(sentence()).toContain('Now confirm the plan in the terminal of Copilot CLI.');

  const toolResult = { resultType: 'success', textResultForLlm: 'Plan not approved.' };
  expect((await sandbox.run(hook, payload({ ...call, toolResult }))).stdout).toBe('');
  await sandbox.run(hook, payload({ stopReason: 'end_turn' }));
  expect(sentence()).toBe(
    'Not delivered. The plan was not confirmed in the terminal of Copilot CLI.',
  );
});
