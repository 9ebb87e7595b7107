import { randomUUID } from 'node:crypto';
import os from 'node:os';
import { expect, onTestFinished } from 'vitest';
import { AgentsSession } from '../../src/app/sessions/agents-session';
import { describeError } from '../../src/core/errors';
import { AGENT_CALLS, SLOW_AGENT_CALLS } from '../../src/core/sessions/protocol';
import { makeClient } from '../../webview/client';

/** Gives this process the sandbox's environment for the current test, so that it sees only its agents. */
export function useEnvironment(sandbox) {
  const machine = { ...process.env };
  const become = (env) => {
    for (const name of Object.keys(process.env)) Reflect.deleteProperty(process.env, name);
    Object.assign(process.env, env);
  };
  become(sandbox.env);
  onTestFinished(() => become(machine));
}

/** The host's end of an Agents page. */
function agentsSession(sandbox, host) {
  expect(os.homedir()).toBe(sandbox.home);
  return new AgentsSession(sandbox.store, {
    explain: describeError,
    mayRunPrograms: () => true,
    folders: () => [sandbox.workspace],
    ...host,
  });
}

/** Makes the calls of an Agents page, with no browser. */
export function agentsClient(sandbox, host = {}) {
  const { call, connect } = makeClient(AGENT_CALLS, SLOW_AGENT_CALLS);
  let receive;
  const session = agentsSession(sandbox, { ...host, post: (message) => receive(message) });
  connect(
    { send: (message) => session.receive(message), onMessage: (take) => (receive = take) },
    () => undefined,
  );
  return {
    call,
    list: async (isLocal = false) => (await call('list', { count: 50, isLocal })).sessions,
    send: (key, prompt, attempt = randomUUID()) => call('send', { key, prompt, attempt }),
    resume: (key, prompt) => call('resume', { key, prompt, mayEdit: false, attempt: randomUUID() }),
    /** The end of a conversation, with a line for each entry. */
    async said(key) {
      const { entries } = (await call('read', { key })).piece;
      return [...new Map(entries.map((entry) => [entry.id, entry])).values()]
        .map(({ kind, tool, text }) => `${kind}: ${tool ?? text.replaceAll('\n', ' ')}`)
        .join('\n');
    },
  };
}
