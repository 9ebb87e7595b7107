import { pathToFileURL } from 'node:url';
import { AGENT_STARTERS } from '../../agents/commands';
import { SignoffError } from '../../core/errors';
import { commandLine, findProgram, isBatchFile, keepsArguments } from '../../workspace/programs';
import { programName } from '../../workspace/processes';

/** A program, and the arguments that come before its first prompt. */
export interface Starter {
  name: string;
  program: string;
  args: string[];
}

/** The command that the person has set, or else every known agent on the PATH. */
export function findStarters(configured: readonly string[], env = process.env): Starter[] {
  const [command, ...args] = configured;
  if (command !== undefined) {
    const program = findProgram(command, env);
    if (program) return [{ name: programName(command), ...commandLine(program, args, env) }];
    throw new SignoffError(
      'not-found',
      `The program "${command}" was not found. Give its full path in the setting signoff.library.agentCommand.`,
    );
  }
  const found = AGENT_STARTERS.flatMap(({ name, command: [known, ...args] }) => {
    const program = findProgram(known, env);
    return program ? [{ name, ...commandLine(program, args, env) }] : [];
  });
  if (found.length > 0) return found;
  throw new SignoffError(
    'not-found',
    'No agent was found on the PATH. Install one, or name yours in the setting signoff.library.agentCommand.',
  );
}

/** The prompt is one argument, so nothing in the file's name can act as a command or an option. */
export function argumentsFor({ program, args }: Starter, template: string, file: string): string[] {
  // VS Code fills in `${env:NAME}` and the like in a terminal's arguments, and has no escape for it.
  const place = file.includes('${') ? pathToFileURL(file).href.replaceAll('{', '%7B') : file;
  const prompt = template.includes('{file}')
    ? template.replaceAll('{file}', () => place)
    : `${template} ${place}`.trim();
  if (keepsArguments({ program, args: [prompt] })) return [...args, prompt];
  throw new SignoffError(
    'bad-input',
    isBatchFile(program)
      ? `${program} is a batch file, which would take some characters in the plan's path or the prompt for commands. Rename the plan, or name an .exe in signoff.library.agentCommand.`
      : 'The prompt cannot be given as an argument. Shorten the setting signoff.library.agentPrompt.',
  );
}
