import os from 'node:os';
import path from 'node:path';

/** The extension sets it for the commands that a session runs. */
export const SESSION_VARIABLE = 'SIGNOFF_PI_SESSION';

export function piFolder(): string {
  const moved = process.env.PI_CODING_AGENT_DIR?.replace(/^~(?=$|\/)/, () => os.homedir());
  return path.resolve(moved || path.join(os.homedir(), '.pi', 'agent'));
}

/** As pi reads a tool's path, which a model may begin with `@` or `~`. */
export function toolPath(cwd: string, given: string): string {
  return path.resolve(
    cwd,
    given.replace(/^@/, '').replace(/^~(?=$|\/)/, () => os.homedir()),
  );
}

export function extensionFile(project?: string): string {
  return path.join(
    project === undefined ? piFolder() : path.join(project, '.pi'),
    'extensions',
    'signoff.ts',
  );
}
