import os from 'node:os';
import path from 'node:path';
import { signoffHome } from '../store/home';
import { tasksFolder } from '../store/tasks';
import { claudeHooks } from './claude/hooks';
import { claudePlanFolders } from './claude/settings';
import { sessionsFolder } from './copilot/folder';
import { geminiFolder } from './gemini/folder';

export interface PlanFolder {
  agent: string;
  folder: string;
  /** The path from `folder` to the plans' own folder. `*` is any one name. */
  below?: string[];
}

/** Where agents keep the plans that they write. */
export function planFolders(workspaceFolders: readonly string[]): PlanFolder[] {
  const home = os.homedir();
  return [
    ...claudePlanFolders(workspaceFolders).map((folder) => ({ agent: claudeHooks.name, folder })),
    { agent: 'Gemini CLI', folder: path.join(geminiFolder(), 'tmp'), below: ['*', '*', 'plans'] },
    { agent: 'Copilot CLI', folder: sessionsFolder(), below: ['*'] },
    { agent: 'Signoff', folder: tasksFolder(signoffHome()), below: ['*'] },
    { agent: 'Cursor', folder: path.join(home, '.cursor', 'plans') },
    ...workspaceFolders.map((folder) => ({
      agent: 'OpenCode',
      folder: path.join(folder, '.opencode', 'plans'),
    })),
  ];
}
