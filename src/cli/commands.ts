import { version } from '../../package.json';
import { describeError, SignoffError } from '../core/errors';
import { withoutControls } from '../core/text/words';
import { Store } from '../store/store';
import { EXIT, parseInvocation, type Command, type ExitCode } from './command';
import { checklist } from './commands/checklist';
import { comment } from './commands/comment';
import { critique } from './commands/critique';
import { detect } from './commands/detect';
import { discover } from './commands/discover';
import { exportCommand, importCommand } from './commands/export';
import { feedback } from './commands/feedback';
import { lint, schema } from './commands/lint';
import { list } from './commands/list';
import { mcp } from './commands/mcp';
import { page } from './commands/page';
import { plan } from './commands/plan';
import { pr } from './commands/pr';
import { pruneCommand } from './commands/prune';
import { reply } from './commands/reply';
import { review } from './commands/review';
import { serve } from './commands/serve';
import { doctor, hook, install, uninstall } from './commands/setup';
import { pasteService, share } from './commands/share';
import { show } from './commands/show';
import { wait } from './commands/wait';
import { commandHelp, overview } from './help';
import { exit, print, warn } from './streams';

const COMMANDS: Command[] = [
  review,
  checklist,
  wait,
  feedback,
  list,
  show,
  comment,
  reply,
  page,
  critique,
  discover,
  plan,
  lint,
  schema,
  detect,
  exportCommand,
  importCommand,
  serve,
  share,
  pasteService,
  pr,
  hook,
  mcp,
  install,
  uninstall,
  doctor,
  pruneCommand,
];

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
