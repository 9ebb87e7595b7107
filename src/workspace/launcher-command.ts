import fs from 'node:fs';
import path from 'node:path';
import type { CommandLine } from './programs';

export function launcherPath(home: string): string {
  return path.join(home, 'bin', 'signoff');
}

/** On Windows it holds the path of the Node, or the VS Code, that the launchers start. */
export function runtimeNote(home: string): string {
  return path.join(home, 'lib', 'runtime.txt');
}

/** Runs the command in the store at `home`. Windows can start a launcher only through a shell. */
export function launcherCommand(
  home: string,
  args: string[],
  platform: string = process.platform,
): CommandLine & { env?: NodeJS.ProcessEnv } {
  if (platform !== 'win32') return { program: launcherPath(home), args };
  const note = runtimeNote(home);
  const runtime = fs.existsSync(note) ? fs.readFileSync(note, 'utf8') : '';
  return {
    program: runtime || launcherPath(home),
    args: [path.join(home, 'lib', 'signoff.js'), ...args],
    env: { SIGNOFF_HOME: home, ...process.env, ELECTRON_RUN_AS_NODE: '1' },
  };
}
