import { listedUnsentCount } from '../../app/outbox/count';
import { verdictWords } from '../../core/packet';
import { nameInLine } from '../../core/text/quoting';
import { oneLine } from '../../core/text/words';
import { displayPath } from '../../workspace/paths';
import { EXIT, JSON_OPTION, printJson, printText, type Command, type ExitCode } from '../command';

export const list: Command = {
  name: 'list',
  usage: '',
  arity: [0, 0],
  summary: 'List the reviews, the most recently changed first.',
  options: { json: JSON_OPTION },

  run({ store, flag }): ExitCode {
    const waiting = new Set(store.presence.callers().map(({ review }) => review));
    const reviews = store.list().map((summary) => ({
      id: summary.id,
      title: summary.title,
      root: summary.root,
      paths: summary.files.map((file) => displayPath(summary.root, file)),
      round: summary.round,
      verdict: summary.verdict,
      waiting: waiting.has(summary.id),
      threads: summary.threads,
      unsent: listedUnsentCount(store, summary),
      checklist: summary.checklist?.tally,
      updatedAt: new Date(summary.updatedAt).toISOString(),
    }));
    const rows = reviews.map(({ id, title, paths, round, verdict, waiting, unsent, checklist }) => {
      const state = [
        `round ${round}`,
        verdictWords(verdict),
        checklist && `checklist ${checklist.total - checklist.open}/${checklist.total}`,
        checklist?.failed && `${checklist.failed} failed`,
        waiting && 'agent waiting',
        unsent && `${unsent} unsent`,
      ];
      return `${id}  ${oneLine(title)}${paths.length > 0 ? ` (${paths.map(nameInLine).join(', ')})` : ''}: ${state.filter(Boolean).join(', ')}`;
    });
    if (flag('json')) printJson(reviews);
    else
      printText(
        rows.join('\n') || 'There are no reviews yet. Start one with `signoff review <file>`.',
      );
    return EXIT.done;
  },
};
