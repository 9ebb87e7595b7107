import * as vscode from 'vscode';
import type { Agent } from '../../agents/agent';
import { agentNamed, AGENTS } from '../../agents/agents';
import { connectAgent, diagnose, disconnectAgent, formatChecks } from '../../app/setup';
import { countOf } from '../../core/text/words';
import { asPlainLabel, log, registerCommand } from '../report';
import type { Services } from '../services';

export function registerAgentCommands({ store, window }: Services): vscode.Disposable[] {
  const tell = (message: string): void =>
    void vscode.window.showInformationMessage(asPlainLabel(message));
  return [
    registerCommand('signoff.connectAgent', async (id?: unknown) => {
      const agent = await chooseAgent(
        id,
        'Connect an agent',
        "Adds Signoff's hooks and skill to the agent's settings",
      );
      if (!agent) return;
      const changed = connectAgent(store, agent, window.runtime);
      tell(
        changed.length > 0
          ? `${agent.name} is connected, and its plans will open here. Restart it if it is running.`
          : `${agent.name} is already connected.`,
      );
    }),
    registerCommand('signoff.disconnectAgent', async (id?: unknown) => {
      const agent = await chooseAgent(
        id,
        'Disconnect an agent',
        "Takes Signoff's hooks and skill out again",
      );
      if (!agent) return;
      tell(
        `${agent.name} ${disconnectAgent(store, agent).length > 0 ? 'is disconnected' : 'was not connected'}.`,
      );
    }),
    registerCommand('signoff.doctor', () => {
      const checks = diagnose(store);
      const problems = checks.filter(({ ok }) => !ok).length;
      log().info(
        `${problems > 0 ? `Found ${countOf(problems, 'problem')}` : 'All is well'}.\n${formatChecks(checks)}`,
      );
      log().show();
    }),
  ];
}

async function chooseAgent(
  id: unknown,
  title: string,
  placeHolder: string,
): Promise<Agent | undefined> {
  if (typeof id === 'string') return agentNamed(id);
  const items = AGENTS.map((agent) => ({
    label: agent.name,
    description: agent.isInstalled() ? 'connected' : undefined,
    agent,
  }));
  return (await vscode.window.showQuickPick(items, { title, placeHolder }))?.agent;
}
