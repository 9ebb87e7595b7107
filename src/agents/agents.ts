import { SignoffError } from '../core/errors';
import type { Agent } from './agent';
import { claude } from './claude/agent';
import { codex } from './codex/agent';
import { copilot } from './copilot/agent';
import { cursor } from './cursor/agent';
import { gemini } from './gemini/agent';
import { opencode } from './opencode/agent';
import { pi } from './pi/agent';
import { vscodeAgent } from './vscode/agent';

export const AGENTS: readonly Agent[] = [
  claude,
  codex,
  gemini,
  copilot,
  opencode,
  pi,
  cursor,
  vscodeAgent,
];

export function agentNamed(id: string): Agent {
  const agent = AGENTS.find((known) => known.id === id);
  if (agent) return agent;
  const known = AGENTS.map((each) => each.id).join(', ');
  throw new SignoffError(
    'usage',
    `Signoff cannot connect to "${id}". It connects to: ${known}. Any agent can run \`signoff review <file>\`.`,
  );
}

/** The agent that ran this process, if it says so. */
export function callingAgent(): Agent | undefined {
  return AGENTS.find((agent) => agent.isCaller(process.env));
}
