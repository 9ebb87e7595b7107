import fs from 'node:fs';
import { HEADLESS_VARIABLE } from '../agents/headless';

/** Whose folder a plugin was loaded from. */
export type Scope = 'user' | 'project';

/** In Signoff's own runs of the agent, and where the user's plugin is loaded too and would ask a second time. */
export function staysOut(scope: Scope, userPlugin: string): boolean {
  return (
    Boolean(process.env[HEADLESS_VARIABLE]) || (scope === 'project' && fs.existsSync(userPlugin))
  );
}
