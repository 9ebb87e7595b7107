import type { Command } from './command';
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

/** In the order of the help. */
export const COMMANDS: Command[] = [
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
