import type { AgentHooks } from './agent';

/** Apart from the list of agents, so that a hook loads one parser and no installer. */
export const HOOKS = new Map<string, () => Promise<AgentHooks>>([
  ['claude', async (): Promise<AgentHooks> => (await import('./claude/hooks')).claudeHooks],
  ['codex', async (): Promise<AgentHooks> => (await import('./codex/hooks')).codexHooks],
  ['gemini', async (): Promise<AgentHooks> => (await import('./gemini/hooks')).geminiHooks],
  ['copilot', async (): Promise<AgentHooks> => (await import('./copilot/hooks')).copilotHooks],
  ['opencode', async (): Promise<AgentHooks> => (await import('./opencode/hooks')).opencodeHooks],
  ['pi', async (): Promise<AgentHooks> => (await import('./pi/hooks')).piHooks],
  ['cursor', async (): Promise<AgentHooks> => (await import('./cursor/hooks')).cursorHooks],
  ['vscode', async (): Promise<AgentHooks> => (await import('./vscode/hooks')).vscodeHooks],
]);
