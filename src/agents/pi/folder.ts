import os from 'node:os';
import path from 'node:path';
import { absolutePath } from '../../workspace/paths';

/** The extension sets it for the commands that a session runs. */
export const SESSION_VARIABLE = 'SIGNOFF_PI_SESSION';

export function piFolder(): string {
  const moved = fromHome(process.env.PI_CODING_AGENT_DIR ?? '');
  return path.resolve(moved || path.join(os.homedir(), '.pi', 'agent'));
}

/** As pi reads a tool's path, which a model may begin with `@` or `~`. */
export function toolPath(cwd: string, given: string): string {
  return absolutePath(cwd, fromHome(given.replace(/^@/, '')));
}

function fromHome(file: string): string {
  return /^~$|^~\//.test(file.replace(path.sep, '/')) ? os.homedir() + file.slice(1) : file;
}

export function extensionFile(project?: string): string {
  return path.join(
    project === undefined ? piFolder() : path.join(project, '.pi'),
    'extensions',
    'signoff.ts',
  );
}
