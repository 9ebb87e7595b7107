import { version } from '../../package.json';
import { describeError, SignoffError } from '../core/errors';
import { withoutControls } from '../core/text/words';
import { Store } from '../store/store';
import { EXIT, parseInvocation, type ExitCode } from './command';
import { allCommands, commandNamed } from './command-list';
import { commandHelp, overview } from './help';
import { exit, print, warn } from './streams';

async function run([name, ...argv]: string[]): Promise<ExitCode> {
  if (name === undefined) {
    warn(overview(await allCommands()));
    return EXIT.usage;
  }
  if (['--version', '-v'].includes(name)) {
    print(version);
  } else if (['--help', '-h', 'help'].includes(name)) {
    print(
      argv[0] === undefined
        ? overview(await allCommands())
        : commandHelp(await commandNamed(argv[0])),
    );
  } else {
    const command = await commandNamed(name);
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
