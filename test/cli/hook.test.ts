import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { claudePayload, planPayload } from '../support/claude-payloads';
import { Reviewer } from '../support/review';
import { PLAN, useSandbox } from '../support/use-sandbox';

const HOOK = ['hook', 'claude'];
const SILENT = { code: 0, stdout: '', stderr: '' };
const decisionOf = ({ stdout }) => JSON.parse(stdout).hookSpecificOutput.decision;

async function propose(fields?) {
  const sandbox = useSandbox();
  sandbox.announceWindow();
  const waiting = await sandbox.startWaiting(HOOK, {
    input: planPayload(sandbox, 'plan.md', fields),
  });
  const fire = (event, more?) => sandbox.run(HOOK, { input: claudePayload(sandbox, event, more) });
  const lastRound = async () => (await sandbox.json(['show', waiting.id])).rounds.at(-1);
  return {
    sandbox,
    ...waiting,
    fire,
    lastRound,
    reviewer: new Reviewer(sandbox.store, waiting.id),
  };
}

describe('has nothing to say', () => {
  const plan = (tool_input) =>
    JSON.stringify({
      session_id: 's',
      hook_event_name: 'PermissionRequest',
      tool_name: 'ExitPlanMode',
      tool_input,
    });

  it.each([
    ['no input', ''],
    ['broken JSON', '{"session_id":'],
    ['null', 'null'],
    ['bytes', Buffer.from([0xff, 0, 1])],
    ['an unknown event', '{"session_id":"s","hook_event_name":"Later"}'],
    ["another agent's payload", '{"sessionId":"s","toolName":"exit_plan_mode"}'],
    [
      'another tool',
      '{"session_id":"s","hook_event_name":"PermissionRequest","tool_name":"Bash","tool_input":{"plan":"x"}}',
    ],
    ['no plan', plan({})],
    ['a plan that is no text', plan({ plan: 7 })],
  ])('to %s', async (_name, input) => {
    const sandbox = useSandbox();
    sandbox.announceWindow();
    expect(await sandbox.run(HOOK, { input })).toEqual(SILENT);
    expect(sandbox.store.list()).toEqual([]);
  });

  it('with no window, an unknown agent or an unusable store', async () => {
    const sandbox = useSandbox();
    const input = planPayload(sandbox, 'plan.md');
    expect(await sandbox.run(HOOK, { input })).toEqual(SILENT);
    expect(await sandbox.run(['hook', 'nobody'], { input })).toEqual(SILENT);
    expect(
      await sandbox.run(HOOK, { input, env: { SIGNOFF_HOME: sandbox.path('plan.md') } }),
    ).toEqual(SILENT);
  });

  it('when the person dismisses the review', async () => {
    const { reviewer, result } = await propose();
    reviewer.decide('dismissed');
    expect(await result).toEqual(SILENT);
  });
});

it('denies with the packet', async () => {
  const { reviewer, result, lastRound } = await propose();
  reviewer.say('Keep it', { on: 'rate limit' }).decide('changes-requested');
  expect(decisionOf(await result)).toEqual({
    behavior: 'deny',
    message: expect.stringContaining('> rate limit\n\nKeep it'),
  });
  expect((await lastRound()).delivery).toEqual({
    route: 'caller',
    outcome: 'delivered',
    detail: 'Claude Code',
  });
});

it('allows with the edited plan and the mode, and gives the notes once, afterwards', async () => {
  const { sandbox, reviewer, result, fire, lastRound } = await propose();
  const edited = PLAN.replace('Remove', 'Keep');
  sandbox.write('plan.md', edited);
  reviewer.say('A note').decide('approved', 'acceptEdits');
  expect(decisionOf(await result)).toEqual({
    behavior: 'allow',
    updatedInput: { plan: edited, planFilePath: sandbox.path('plan.md') },
    updatedPermissions: [{ type: 'setMode', mode: 'acceptEdits', destination: 'session' }],
  });
  expect((await lastRound()).delivery.outcome).toBe('taken');
  expect(await fire('PostToolUse', { tool_name: 'ExitPlanMode', session_id: 'another' })).toEqual(
    SILENT,
  );
  const { stdout } = await fire('PostToolUse', { tool_name: 'ExitPlanMode' });
  expect(JSON.parse(stdout).hookSpecificOutput.additionalContext).toMatch(
    /A note[^]*\+3\. Keep the rate limit/,
  );
  expect((await lastRound()).delivery.outcome).toBe('delivered');
  expect(await fire('PostToolUse', { tool_name: 'ExitPlanMode' })).toEqual(SILENT);
});

it.each([['PostToolUse', { tool_name: 'ExitPlanMode' }], ['Stop'], ['SessionEnd']])(
  'closes the round on %s, with no approval and the comments kept',
  async (event, fields) => {
    const { sandbox, id, reviewer, result, fire } = await propose();
    reviewer.say('unsent');
    expect(await fire(event, fields)).toEqual(SILENT);
    expect(await result).toEqual(SILENT);
    expect(sandbox.store.summary(id)).toMatchObject({ verdict: 'dismissed', unsent: 1 });
  },
);

it('stops waiting when the transcript shows that the plan was turned down in the terminal', async () => {
  const { sandbox, result } = await propose();
  const record = (block) =>
    `${JSON.stringify({ timestamp: new Date().toISOString(), message: { content: [block] } })}\n`;
  sandbox.write(
    '../transcript.jsonl',
    record({ type: 'tool_use', id: 'a', name: 'ExitPlanMode' }) +
      record({ type: 'tool_result', tool_use_id: 'a' }),
  );
  expect(await result).toEqual(SILENT);
});

it('gives the next proposal of the same plan the changes that a killed hook missed', async () => {
  const { sandbox, child, result, reviewer } = await propose();
  child.kill('SIGTERM');
  await result;
  reviewer.say('missed').decide('changes-requested');
  expect(
    decisionOf(await sandbox.run(HOOK, { input: planPayload(sandbox, 'plan.md') })).message,
  ).toContain('missed');
});

it('sees a copied packet arrive as a prompt', async () => {
  const { sandbox, id, child, result, reviewer, fire, lastRound } = await propose();
  child.kill('SIGKILL');
  await result;
  reviewer.decide('changes-requested');
  await fire('UserPromptSubmit', { prompt: (await sandbox.run(['feedback', id])).stdout });
  expect((await lastRound()).delivery).toMatchObject({
    outcome: 'delivered',
    detail: 'Claude Code',
  });
});

it.each(['/no/such/plan.md', 'plan.md'])(
  'reviews the proposed text itself when %s does not hold it',
  async (planFilePath) => {
    const { sandbox, reviewer } = await propose({
      session_id: '../../x',
      tool_input: { plan: '# Proposed\n', planFilePath },
    });
    const [{ file, current }] = reviewer.live.documents;
    expect([current.text, sandbox.read('plan.md')]).toEqual(['# Proposed\n', PLAN]);
    expect(fs.realpathSync(file).startsWith(`${sandbox.store.home}/plans/`)).toBe(true);
  },
);

it('knows the agent to be idle only between turns', async () => {
  const sandbox = useSandbox();
  const states = [];
  for (const [event, fields] of [
    ['SessionStart', { source: 'startup' }],
    ['UserPromptSubmit'],
    ['SessionStart', { source: 'compact' }],
    ['Stop'],
    ['PermissionRequest', { tool_name: 'Bash' }],
    ['SessionEnd'],
  ]) {
    await sandbox.run(HOOK, { input: claudePayload(sandbox, event, fields) });
    states.push(sandbox.store.sessions.list()[0]?.idle);
  }
  expect(states).toEqual([true, false, false, true, false, undefined]);
});
