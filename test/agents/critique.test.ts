import { expect, it } from 'vitest';
import { useModel } from '../support/agents';
import { addClaude } from '../support/claude';
import { CRITIQUE, PLAN } from '../support/critiques';
import { until } from '../support/until';
import { useSandbox } from '../support/use-sandbox';

async function withClaude(steps) {
  const [sandbox, model] = [useSandbox({ 'plan.md': PLAN }), await useModel(steps)];
  addClaude(sandbox);
  sandbox.env.ANTHROPIC_BASE_URL = model.url;
  return { sandbox, model };
}

it('critiques with a real agent, which mends a malformed reply in the same session', async () => {
  const { sandbox, model } = await withClaude([{ text: 'Looks fine!' }, { text: CRITIQUE }]);
  const { id, assessment, findings } = await sandbox.json([
    'critique',
    'plan.md:3-8',
    '--focus',
    'storage',
  ]);
  expect(model.requests[1]).toMatch(/pass over all else: storage[^]*Looks fine![^]*not valid JSON/);
  expect([assessment, findings]).toMatchObject([
    'Sound, but for its storage.',
    [
      { finding: { label: 'C1', ruling: 'undecided' }, anchor: { startLine: 3 } },
      { anchor: { startLine: 8 } },
      { anchor: null },
    ],
  ]);
  expect((await sandbox.run(['feedback', id])).stdout).not.toContain('C1');
  // That run left a transcript, whose reply is not one that the person was given.
  expect((await sandbox.run(['critique', '--last-reply'])).stderr).toContain(
    'No agent is known to have replied',
  );
});

it('ends the agent when it is interrupted', async () => {
  const { sandbox, model } = await withClaude([() => new Promise(() => {})]);
  const { child, result } = sandbox.start(['critique', 'plan.md']);
  await until('the request', () => model.requests[0]);
  child.kill('SIGINT');
  expect(await result).toMatchObject({ code: 1, stderr: expect.stringContaining('Cancelled.') });
  expect(sandbox.store.ids()).toEqual([]);
});

it('says how to get a model, and what is wrong with its arguments', async () => {
  const sandbox = useSandbox({ 'plan.md': PLAN });
  const errorOf = async (...args) => {
    const { code, stderr } = await sandbox.run(['critique', ...args]);
    return `${code} ${stderr}`;
  };
  expect(await errorOf('plan.md')).toMatch(
    /^1 Signoff has no model to ask\. Install one of these agents.*claude/,
  );
  expect(await errorOf('plan.md:7-99')).toMatch(/^1 plan\.md has no lines 7-99/);
  expect(await errorOf('plan.md', '--lens', 'legal')).toMatch(/^2 There is no lens "legal"/);
  expect(await errorOf('plan.md', '--changes')).toMatch(/^2 .*needs one of/);
});
