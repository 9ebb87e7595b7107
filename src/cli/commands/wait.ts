import { commandCaller } from '../../app/calls/caller';
import { loadReview } from '../../app/calls/subjects';
import { collectVerdict } from '../../app/calls/verdicts';
import type { Command, ExitCode } from '../command';
import { warn } from '../streams';
import { printingWait, WAIT_OPTIONS, waitOptions } from '../waiting';

export const wait: Command = {
  name: 'wait',
  usage: '<id>',
  arity: [1, 1],
  summary: 'Collect a verdict that has not been delivered, or wait for the next one.',
  options: WAIT_OPTIONS,

  async run(invocation): Promise<ExitCode> {
    const { store, args } = invocation;
    const options = waitOptions('wait', invocation);
    const live = await loadReview(store, args[0] ?? '');
    return printingWait(commandCaller(store, warn), live, options, (caller, waiting) =>
      collectVerdict(caller, live, waiting),
    );
  },
};
