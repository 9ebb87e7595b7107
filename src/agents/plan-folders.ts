import os from 'node:os';
import path from 'node:path';
import { claudeHooks } from './claude/hooks';
import { claudePlanFolders } from './claude/settings';

export interface PlanFolder {
  agent: string;
  folder: string;
  /** The path from `folder` to the plans' own folder. `*` is any one name. */
  below?: string[];
}

/** Where agents keep the plans that they write. */
export function planFolders(workspaceFolders: readonly string[]): PlanFolder[] {
  const home = os.homedir();
  const copilotHome = process.env.COPILOT_HOME ?? path.join(home, '.copilot');
  return [
    ...claudePlanFolders(workspaceFolders).map((folder) => ({ agent: claudeHooks.name, folder })),
    { agent: 'Gemini CLI', folder: path.join(home, '.gemini', 'tmp'), below: ['*', '*', 'plans'] },
    { agent: 'Copilot CLI', folder: path.join(copilotHome, 'session-state'), below: ['*'] },
    { agent: 'Cursor', folder: path.join(home, '.cursor', 'plans') },
    ...workspaceFolders.map((folder) => ({
      agent: 'OpenCode',
      folder: path.join(folder, '.opencode', 'plans'),
    })),
  ];
}
