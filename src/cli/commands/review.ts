import {
  openReview,
  requestReview,
  standingDecisions,
  windowFor,
  withdrawOthers,
} from '../../app/open';
import { currentRound } from '../../core/model';
import { canonicalPath } from '../../workspace/paths';
import { EXIT, printJson, printText, type Command, type ExitCode } from '../command';
import { warnOfNotices } from '../notices';
import { warn } from '../streams';
import {
  handOver,
  noVerdict,
  thisRequester,
  WAIT_OPTIONS,
  waitAndHandOver,
  waitOptions,
} from '../waiting';

export const review: Command = {
  name: 'review',
  usage: '<file>...',
  arity: [1, Infinity],
  summary: 'Open a review in VS Code, wait for the verdict and print the feedback.',
  details: 'A file that was reviewed before goes on in the same review, with its threads.',
  options: {
    'no-wait': { help: "Print the review's id and return. Needs no open window." },
    ...WAIT_OPTIONS,
  },

  run(invocation): ExitCode | Promise<ExitCode> {
    const { store, args } = invocation;
    const options = waitOptions('review', invocation);
    const earlier = args.flatMap(
      (name) => store.reviewOfSubject(canonicalPath(name, process.cwd())) ?? [],
    );
    const live = openReview(store, args, process.cwd());
    withdrawOthers(live, args, process.cwd());
    for (const id of new Set(earlier)) {
      if (id === live.review.id || !store.summary(id)?.threads) continue;
      warn(
        `One of these files has threads in review ${id}, and they stay there. Run \`signoff show ${id}\` for them.`,
      );
    }
    warnOfNotices(live);
    const standing = standingDecisions(live);
    const window = windowFor(store, process.cwd());
    const request = (): void => requestReview(live, thisRequester(), window);

    if (invocation.flag('no-wait')) {
      if (standing.length === 0) request();
      const { id } = live.review;
      const { round, verdict } = currentRound(live.review);
      if (options.json) printJson({ id, round, verdict });
      else printText(`Review ${id}, round ${round}. Run \`signoff wait ${id}\` for the verdict.`);
      return EXIT.done;
    }
    if (standing.length > 0) return handOver(live, standing, options);
    if (window !== undefined) return waitAndHandOver(live, options, request);
    request();
    return noVerdict(live, 'no-window', options);
  },
};
