import { loadReview } from '../../app/calls/subjects';
import { currentPacket } from '../../app/packets';
import { currentRound } from '../../core/model';
import { EXIT, JSON_OPTION, printJson, printText, type Command, type ExitCode } from '../command';
import { warnOfNotices } from '../notices';

export const feedback: Command = {
  name: 'feedback',
  usage: '<id>',
  arity: [1, 1],
  summary: 'Print the feedback as it would be sent now, without waiting.',
  details: 'After a verdict, and until the next round begins, that is the feedback of the verdict.',
  options: { json: JSON_OPTION },

  async run({ store, args: [id = ''], flag }): Promise<ExitCode> {
    const live = await loadReview(store, id);
    warnOfNotices(live);
    const packet = currentPacket(live);
    if (flag('json')) printJson({ id, ...currentRound(live.review), packet });
    else printText(packet);
    return EXIT.done;
  },
};
