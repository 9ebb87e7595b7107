import { version } from '../../package.json';
import { describeError, SignoffError } from '../core/errors';
import { withoutControls } from '../core/text/words';
import { Store } from '../store/store';
import { EXIT, parseInvocation, type Command, type ExitCode } from './command';
import { COMMANDS } from './command-list';
import { commandHelp, overview } from './help';
import { exit, print, warn } from './streams';

function commandNamed(name: string): Command {
  const command = COMMANDS.find((known) => known.name === name);
  if (command) return command;
  throw new SignoffError(
    'usage',
    `There is no command "${name}". Run \`signoff --help\` for the list.`,
  );
}

async function run([name, ...argv]: string[]): Promise<ExitCode> {
  if (name === undefined) {
    warn(overview(COMMANDS));
    return EXIT.usage;
  }
  if (['--version', '-v'].includes(name)) {
    print(version);
  } else if (['--help', '-h', 'help'].includes(name)) {
    print(argv[0] === undefined ? overview(COMMANDS) : commandHelp(commandNamed(argv[0])));
  } else {
    const command = commandNamed(name);
    const invocation = parseInvocation(command, argv);
    if (invocation) return command.run({ ...invocation, store: new Store() });
    print(commandHelp(command));
  }
  return EXIT.done;
}

run(process.argv.slice(2)).then(exit, (error: unknown) => {
  warn(withoutControls(describeError(error)));
  exit(error instanceof SignoffError && error.code === 'usage' ? EXIT.usage : EXIT.failed);
});
