import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { claudeHookEntries } from '../../src/agents/claude/agent';
import { FIRST_PLAN, LAST_REPLY, SECOND_PLAN, useSession } from '../support/agent-session';
import { propose } from '../support/claude';

const COMMAND =
  'signoff="${SIGNOFF_HOME:-$HOME/.signoff}/bin/signoff"; test ! -x "$signoff" || "$signoff" hook claude';

it('has a plugin with the hooks that install adds', () => {
  const { hooks } = JSON.parse(fs.readFileSync('plugins/claude/hooks/hooks.json', 'utf8'));
  const entries = Object.entries(claudeHookEntries(COMMAND));
  expect(hooks).toEqual(Object.fromEntries(entries.map(([event, entry]) => [event, [entry]])));
});

it('has its plan reviewed and its edits tracked, through the plugin', async () => {
  const session = await useSession('claude');
  const { sandbox } = session;
  for (const args of [
    ['marketplace', 'add', path.resolve('.')],
    ['install', 'signoff@signoff'],
  ])
    expect(await sandbox.run(['plugin', ...args], { command: ['claude'] })).toMatchObject({
      code: 0,
    });
  expect((await sandbox.run(['doctor'])).stdout).toContain('both the settings and the plugin');
  await sandbox.run(['install', 'claude']);
  expect(sandbox.read('../home/.claude/settings.json')).not.toContain('hook claude');
  expect((await sandbox.run(['doctor'])).code).toBe(0);

  const file_path = sandbox.path('a.txt');
  session.steps.push(
    ...propose(FIRST_PLAN),
    ...propose(SECOND_PLAN),
    { tool: 'Read', input: { file_path } },
    { tool: 'Edit', input: { file_path, old_string: 'hello', new_string: 'goodbye' } },
    { tool: 'Write', input: { file_path: sandbox.path('b.txt'), content: 'new\n' } },
    { text: LAST_REPLY },
  );
  session.start('--permission-mode', 'plan', 'Change the greeting');

  await session.reviewPlans({ confirmsInTerminal: false });
  await session.expectWorkDone();
});
