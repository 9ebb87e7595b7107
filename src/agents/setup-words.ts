import os from 'node:os';
import path from 'node:path';
import { isInside, pathsOn } from '../workspace/paths';
import { powerShellCall, powerShellString, shellWord } from '../workspace/shell';
import type { SetupContext } from './agent';

export type Shell = 'sh' | 'powershell';

export interface Machine {
  platform: string;
  userHome: string;
}

const thisMachine = (): Machine => ({ platform: process.platform, userHome: os.homedir() });

/** A project's files may be shared, so they name no user. */
function launcherFromHome(
  { launcher, project }: SetupContext,
  { platform, userHome }: Machine,
): string | undefined {
  return project !== undefined && isInside(userHome, launcher, platform)
    ? pathsOn(platform).relative(userHome, launcher)
    : undefined;
}

/** The `signoff` command for a POSIX shell. */
export function commandWord(context: SetupContext, machine = thisMachine()): string {
  const fromHome = launcherFromHome(context, machine);
  return fromHome === undefined
    ? shellWord(context.launcher, machine.platform)
    : `~/${shellWord(fromHome, machine.platform)}`;
}

/** In a project it succeeds where there is no Signoff, as some agents take a failure for a refusal. */
export function hookCommand(
  agent: string,
  context: SetupContext,
  shell: Shell,
  machine = thisMachine(),
): string {
  const { launcher, project } = context;
  if (shell === 'sh') {
    const word = commandWord(context, machine);
    return `${project === undefined ? '' : `test ! -x ${word} || `}${word} hook ${agent}`;
  }
  if (project === undefined)
    return `${powerShellCall(`${launcher}.cmd`, machine.platform)} hook ${agent}`;
  const fromHome = launcherFromHome(context, machine);
  const quoted = powerShellString(`${fromHome ?? launcher}.cmd`, machine.platform);
  const file = fromHome === undefined ? quoted : `(Join-Path $HOME ${quoted})`;
  return `if (Test-Path -LiteralPath ${file}) { & ${file} hook ${agent} }`;
}

/** Whether `hookCommand` could have written it, for any shell and any store. */
export function isHookCommand(agent: string, command: string): boolean {
  return new RegExp(`(^|[\\\\/'"])signoff(\\.cmd)?['"]?\\)? hook ${agent}( })?$`).test(command);
}

export function installAdvice(agent: string, { project }: SetupContext): string {
  return `Run \`signoff install ${agent}${project === undefined ? '' : ' --project'}\`.`;
}

/** The folder of skills that most agents read. */
export function sharedSkillsFolder({ project }: SetupContext): string {
  return path.join(project ?? os.homedir(), '.agents', 'skills');
}
