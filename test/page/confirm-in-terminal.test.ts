import { expect, it } from 'vitest';
import { LiveReview } from '../../src/app/live-review';
import { usePage } from '../support/use-page';
import { PLAN, useSandbox } from '../support/use-sandbox';

const pages = usePage();

it('asks for a confirmation in the terminal, and says so if none came', async () => {
  const sandbox = useSandbox({ '../home/.copilot/session-state/s/plan.md': PLAN });
  sandbox.announceWindow();
  const hook = ['hook', 'copilot'];
  const payload = (fields) => ({
    input: JSON.stringify({ sessionId: 's', cwd: sandbox.workspace, ...fields }),
  });
  const call = { toolName: 'exit_plan_mode', toolArgs: { summary: 'Log in' } };
  const { id, result } = await sandbox.startWaiting(hook, payload(call));
  const { page, panel, refresh } = await pages.show(sandbox, LiveReview.load(sandbox.store, id));
  const says = (text) => (refresh(), page.locator('.banner', { hasText: text }).waitFor());

  await says('If you approve, you must also confirm in the terminal of Copilot CLI.');
  await panel
    .button(/^Approve/)
    .first()
    .click();
  expect((await result).stdout).toBe('');
  await says('Now confirm the plan in the terminal of Copilot CLI.');
  expect(await page.locator('.banner').count()).toBe(1);

  const toolResult = { resultType: 'success', textResultForLlm: 'Plan not approved.' };
  await sandbox.run(hook, payload({ ...call, toolResult }));
  await sandbox.run(hook, payload({ stopReason: 'end_turn' }));
  await says('Not delivered. The plan was not confirmed in the terminal of Copilot CLI.');
});
