import type { AgentHooks } from './agent';
import { claudeHooks } from './claude/hooks';

/** Apart from the list of agents, so that a hook does not load their installers. */
export const HOOKS: readonly AgentHooks[] = [claudeHooks];
