import { collectableDecisions, requestReview, windowFor } from '../../app/open';
import type { Command, ExitCode } from '../command';
import { loadReview } from '../load';
import {
  handOver,
  noVerdict,
  thisRequester,
  WAIT_OPTIONS,
  waitAndHandOver,
  waitOptions,
} from '../waiting';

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
    const { review } = live;
    const undelivered = collectableDecisions(live);
    if (undelivered.length > 0) return handOver(live, undelivered, options);
    const last = review.decisions.at(-1);
    const isDismissed =
      !review.roundOpen && last?.verdict === 'dismissed' && last.deliveries.length === 0;
    if (isDismissed) return handOver(live, [last], options);

    const window = windowFor(store, review.root);
    if (window === undefined) return noVerdict(live, 'no-window', options);
    return waitAndHandOver(live, options, () => {
      // An agent may call this again and again, and the panel should not jump up each time.
      const isShown =
        review.roundOpen &&
        store.presence.windows().some(({ id }) => id === review.request?.window);
      const subject = review.focus;
      if (!isShown) requestReview(live, { requester: thisRequester(store), window, subject });
    });
  },
};
