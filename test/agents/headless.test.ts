import fs from 'node:fs';
import { expect, it } from 'vitest';
import { agentModels } from '../../src/app/model/agent-model';
import { ask } from '../../src/app/model/model';
import { useAgent } from '../support/agent-session';

const call = (tool, input = {}) => ({ tool, input });

/** How each agent's model would read a file, write one, and run a command. */
const TOOLS = {
  claude: {
    read: (file_path) => call('Read', { file_path }),
    write: (file_path) => [call('Write', { file_path, content: 'x' })],
    run: (command) => call('Bash', { command }),
  },
  codex: {
    read: (file) => call('exec_command', { cmd: `cat ${file}` }),
    write: (file) => [
      call('apply_patch', `*** Begin Patch\n*** Add File: ${file}\n+x\n*** End Patch\n`),
    ],
    run: (cmd) => call('exec_command', { cmd }),
  },
  gemini: {
    read: (file_path) => call('read_file', { file_path }),
    write: (file_path) => [
      call('enter_plan_mode'),
      call('exit_plan_mode', { plan_filename: 'plan.md' }),
      call('write_file', { file_path, content: 'x' }),
    ],
    run: (command) => call('run_shell_command', { command }),
  },
  copilot: {
    read: (path) => call('view', { path }),
    write: (path) => [call('create', { path, file_text: 'x' })],
    run: (command) => call('bash', { command, description: 'Touch' }),
  },
  opencode: {
    read: (filePath) => call('read', { filePath }),
    write: (filePath) => [call('write', { filePath, content: 'x' })],
    run: (command) => call('bash', { command, description: 'Touch' }),
  },
  pi: {
    read: (path) => call('read', { path }),
    write: (path) => [call('write', { path, content: 'x' })],
    run: (command) => call('bash', { command }),
  },
};

it.each(Object.keys(TOOLS))('%s answers, resumes, and writes only when it may', async (id) => {
  const { sandbox, model, steps } = await useAgent(id);
  await sandbox.run(['install', id]);
  const { read, write, run } = TOOLS[id];
  const [agent, ...others] = agentModels(sandbox.env);
  expect([agent.id, others]).toEqual([id, []]);
  const cwd = sandbox.workspace;
  const tries = [...write(sandbox.path('b.txt')), run(`touch ${sandbox.path('c.txt')}`)];

  steps.push(read(sandbox.path('a.txt')), ...tries, { text: 'First answer.' });
  const first = await ask(agent, { prompt: '--What is in "a.txt"?', cwd });
  expect([first.text, steps, fs.readdirSync(cwd)]).toEqual(['First answer.', [], ['a.txt']]);
  expect(model.requests[0]).toContain('--What is in "a.txt"?');
  expect(model.requests[1]).toMatch(/hello\n.*world/);

  steps.push(...tries, { text: 'Second answer.' });
  const second = await ask(agent, {
    prompt: 'Go on.',
    cwd,
    session: first.session,
    usedBefore: first.usage,
    mayEdit: true,
  });
  expect(second).toMatchObject({ text: 'Second answer.', session: first.session });
  // One token each way for each request. Copilot CLI reports none.
  expect(second.usage.outputTokens).toBe(id === 'copilot' ? undefined : tries.length + 1);
  expect(model.requests.at(-1)).toContain('First answer.');
  expect(fs.readdirSync(cwd)).toEqual(['a.txt', 'b.txt']);
  expect(sandbox.store.sessions.list({ withEnded: true })).toEqual([]);
});
