import { DEFAULT_PRUNE_DAYS, KEEP_REASONS, prune, prunedSentence } from '../../app/prune';
import {
  EXIT,
  JSON_OPTION,
  printJson,
  printText,
  usageError,
  type Command,
  type ExitCode,
} from '../command';

export const pruneCommand: Command = {
  name: 'prune',
  usage: '',
  arity: [0, 0],
  summary: 'Remove old reviews from the store.',
  details:
    'A review with unsent or undelivered feedback is never removed, and nor is any document.',
  options: {
    'older-than': {
      value: 'DAYS',
      help: `How long a review must have been unchanged. The default is ${DEFAULT_PRUNE_DAYS}.`,
    },
    'dry-run': { help: 'List what would be removed, and remove nothing.' },
    json: JSON_OPTION,
  },

  run({ store, flag, value }): ExitCode {
    const given = value('older-than') ?? String(DEFAULT_PRUNE_DAYS);
    if (!/^\d+d?$/.test(given))
      throw usageError('prune', `--older-than takes a number of days, not "${given}".`);
    const days = parseInt(given, 10);
    const pruned = prune(store, { days, isDryRun: flag('dry-run') });
    const rows = [
      ...pruned.removed.map(({ id, title }) => `${id}  ${title}`),
      ...pruned.kept.map(
        ({ id, title, reason }) => `${id}  ${title}: kept, as ${KEEP_REASONS[reason]}`,
      ),
    ];
    if (flag('json')) printJson(pruned);
    else printText([...rows, prunedSentence(pruned, days)].join('\n'));
    return EXIT.done;
  },
};
