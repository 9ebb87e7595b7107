import * as vscode from 'vscode';
import type { Agent } from '../../agents/agent';
import { countOf } from '../../core/text/words';
import { log, registerCommand, tell } from '../report';
import type { Services } from '../services';

/** These load the agents' installers when they run, which keeps those out of start-up. */
export function registerAgentCommands({ store, window }: Services): vscode.Disposable[] {
  return [
    registerCommand('signoff.connectAgent', async (id?: unknown) => {
      const agent = await chooseAgent(
        store,
        id,
        'Connect an agent',
        "Adds Signoff's hooks and skills to the agent's settings",
      );
      if (!agent) return;
      const { connectAgent, isPresent } = await import('../../app/connect');
      const next = isPresent(agent)
        ? 'Restart it if it is running.'
        : 'It was not found on this machine, so this takes effect once you install it.';
      const changed = connectAgent(store, agent, window.runtime);
      tell(
        changed.length > 0
          ? `${agent.name} is connected. ${next} ${agent.caveat ?? ''}`.trim()
          : `${agent.name} is already connected.`,
      );
    }),
    registerCommand('signoff.disconnectAgent', async (id?: unknown) => {
      const agent = await chooseAgent(
        store,
        id,
        'Disconnect an agent',
        "Takes Signoff's hooks and skills out again",
      );
      if (!agent) return;
      const { disconnectAgent } = await import('../../app/connect');
      tell(
        `${agent.name} ${disconnectAgent(store, agent).length > 0 ? 'is disconnected' : 'was not connected'}.`,
      );
    }),
    registerCommand('signoff.doctor', async () => {
      const { diagnose, formatChecks } = await import('../../app/setup');
      const checks = diagnose(
        store,
        vscode.workspace.workspaceFolders?.map(({ uri }) => uri.fsPath),
      );
      const problems = checks.filter(({ ok }) => !ok).length;
      log().info(
        `${problems > 0 ? `Found ${countOf(problems, 'problem')}` : 'All is well'}.\n${formatChecks(checks)}`,
      );
      log().show();
    }),
  ];
}

async function chooseAgent(
  store: Services['store'],
  id: unknown,
  title: string,
  placeHolder: string,
): Promise<Agent | undefined> {
  const { agentNamed, AGENTS } = await import('../../agents/agents');
  if (typeof id === 'string') return agentNamed(id);
  const { isConnected, isPresent, setupContext } = await import('../../app/connect');
  const items = AGENTS.map((agent) => ({
    label: agent.name,
    description: isConnected(agent, setupContext(store))
      ? 'connected'
      : isPresent(agent)
        ? 'found on this machine'
        : undefined,
    agent,
  }));
  return (await vscode.window.showQuickPick(items, { title, placeHolder }))?.agent;
}
