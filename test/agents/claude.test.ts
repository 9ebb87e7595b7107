import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { claudeHookEntries } from '../../src/agents/claude/agent';
import { carriesOn } from '../../src/app/succession';
import { FIRST_PLAN, LAST_REPLY, SECOND_PLAN, useSession } from '../support/agent-session';
import { propose } from '../support/claude';
import { FORM, QUESTIONS } from '../support/requests';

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
  await session.expectSteering({ tool: 'Read', input: { file_path } });
  await session.expectEndWhenKilled();
  await session.expectResuming('background');
});

it('carries its work on after `/clear`', async () => {
  const session = await useSession('claude');
  const { sessions } = session.sandbox.store;
  const tui = session.start();
  const first = await tui.waitFor('the session to start', () => sessions.list()[0]);
  await tui.see('Claude Code');
  await tui.submit('/clear');
  const next = await tui.waitFor('the next session', () =>
    sessions.list().find((known) => known.session !== first.session),
  );
  expect(carriesOn(sessions, first, next)).toBe(true);
});

it('has its questions, forms and permissions answered, and uses the MCP tools', async () => {
  const session = await useSession('claude');
  const { sandbox } = session;
  session.optInToPermissions();
  sandbox.write('plan.md', FIRST_PLAN);
  const mcpServers = {
    signoff: { command: path.join(sandbox.store.home, 'bin', 'signoff'), args: ['mcp'] },
    deploy: {
      command: process.execPath,
      args: [path.resolve('test/support/eliciting-server.mjs'), JSON.stringify(FORM)],
    },
  };
  const touch = (name) => ({ tool: 'Bash', input: { command: `touch ${name}` } });
  session.steps.push(
    { tool: 'AskUserQuestion', input: { questions: QUESTIONS } },
    ...['denied', 'in-terminal', 'allowed', 'for-session'].map(touch),
    { tool: 'mcp__deploy__ask' },
    { tool: 'mcp__signoff__review', input: { files: ['plan.md'] } },
    { text: LAST_REPLY },
  );
  const tui = session.start(
    ...['Go', '--permission-mode', 'manual', '--mcp-config', JSON.stringify({ mcpServers })],
    ...['--allowedTools', 'mcp__deploy,mcp__signoff'],
  );

  (await session.asked()).send({
    0: { text: 'Flat files', note: 'For now' },
    1: { choices: ['Lint', 'Test'] },
  });
  await session.modelGets('"Which checks?"="Lint, Test"');
  await session.modelGets('For now');
  (await session.asked()).decline('Not that file.');
  await session.modelGets('Not that file.');

  const inTerminal = await session.asked();
  await tui.see('Do you want to proceed?');
  await tui.pressUntil('1', 'the command to run', () => fs.existsSync(sandbox.path('in-terminal')));
  await tui.waitFor('its card to close', () => inTerminal.isOver());
  (await session.asked()).act('allow-session');

  const form = await session.asked();
  expect(form.content).toMatchObject({ kind: 'form', from: 'deploy', message: 'Where to?' });
  form.send({ email: { text: 'ops@example.com' }, region: { choices: ['eu'] } });
  await session.modelGets('{"email":"ops@example.com","replicas":2,"region":"eu","seed":false}');
  expect(fs.readdirSync(sandbox.workspace)).toEqual([
    'a.txt',
    'allowed',
    'for-session',
    'in-terminal',
    'plan.md',
  ]);

  const { reviewer } = await session.proposed(FIRST_PLAN);
  expect(reviewer.live.review.session).toEqual({
    agent: 'claude',
    session: session.state().session,
  });
  reviewer.say('Add a test step.').decide('changes-requested');
  await session.modelGets('Add a test step.');
});
