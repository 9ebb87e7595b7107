import type { AgentHooks } from './agent';

/** Apart from the list of agents, so that a hook loads one parser and no installer. */
export const HOOKS = new Map<string, () => Promise<AgentHooks>>([
  ['claude', async (): Promise<AgentHooks> => (await import('./claude/hooks')).claudeHooks],
]);
