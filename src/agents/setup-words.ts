import os from 'node:os';
import path from 'node:path';
import { isInside } from '../workspace/paths';
import { shellWord } from '../workspace/shell';
import type { SetupContext } from './agent';

/** The `signoff` command for a shell. A project's files may be shared, so they name no user. */
export function commandWord({ launcher, project }: SetupContext): string {
  return project !== undefined && isInside(os.homedir(), launcher)
    ? `~/${shellWord(path.relative(os.homedir(), launcher))}`
    : shellWord(launcher);
}

/** In a project it succeeds where there is no Signoff, as some agents take a failure for a refusal. */
export function hookCommand(agent: string, context: SetupContext): string {
  const word = commandWord(context);
  return `${context.project === undefined ? '' : `test ! -x ${word} || `}${word} hook ${agent}`;
}

export function installAdvice(agent: string, { project }: SetupContext): string {
  return `Run \`signoff install ${agent}${project === undefined ? '' : ' --project'}\`.`;
}

/** The folder of skills that most agents read. */
export function sharedSkillsFolder({ project }: SetupContext): string {
  return path.join(project ?? os.homedir(), '.agents', 'skills');
}
