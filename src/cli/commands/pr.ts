import { JSON_OPTION, type Command, type ExitCode } from '../command';

export const pr: Command = {
  name: 'pr',
  usage: '<pull, push or checklist> [N]',
  arity: [1, 2],
  summary: "Sync threads with a GitHub pull request, or post a checklist's results to one.",
  details: `pull       Brings its comments into a review, through gh.
push       Posts the threads and replies that it lacks, through gh.
checklist  Posts the results as one comment, through gh, glab or az.

N is the pull request's number. By default it is the current branch's, or the checklist's.
push and checklist print what they will post, and on a terminal ask first. Neither approves.`,
  options: {
    'dry-run': { help: 'Print what would be posted, and stop.' },
    message: { value: 'TEXT', help: "For push: begin the review's body with this." },
    review: {
      value: 'ID',
      help: "By default the pull request's own review, else the latest work in this repository.",
    },
    json: JSON_OPTION,
  },

  async run(invocation): Promise<ExitCode> {
    return (await import('../pull-requests')).runPullRequestCommand(invocation);
  },
};
