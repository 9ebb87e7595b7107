import os from 'node:os';
import path from 'node:path';
import { isInside } from '../../workspace/paths';

/** The plugin sets it for the commands that a session runs. */
export const SESSION_VARIABLE = 'SIGNOFF_OPENCODE_SESSION';

/** Names the session that Signoff resumes, as OpenCode tells a plugin of one only at its next prompt. */
export const RESUMED_VARIABLE = 'SIGNOFF_OPENCODE_RESUMED';

export function opencodeFolder(): string {
  return path.resolve(
    process.env.XDG_CONFIG_HOME || path.join(os.homedir(), '.config'),
    'opencode',
  );
}

/** Where it keeps a plan in a repository, and outside one. */
export function planFolders(worktree: string): string[] {
  const data = process.env.XDG_DATA_HOME || path.join(os.homedir(), '.local', 'share');
  return [path.join(worktree, '.opencode', 'plans'), path.join(data, 'opencode', 'plans')];
}

export function isOwnFile(worktree: string, file: string): boolean {
  return planFolders(worktree).some((folder) => isInside(folder, file));
}

export function pluginFile(project?: string): string {
  return path.join(
    project === undefined ? opencodeFolder() : path.join(project, '.opencode'),
    'plugins',
    'signoff.js',
  );
}

/** Where the plugin keeps its copies of conversations, in the store at `home`. */
export function copiesFolder(home: string): string {
  return path.join(home, 'conversations');
}
