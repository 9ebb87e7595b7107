import { isatty } from 'node:tty';
import { commandCaller, sessionOf } from '../app/calls/caller';
import { throughGh } from '../app/pull-requests/github-cli';
import { proposeResults } from '../app/pull-requests/post-results';
import { isSameProposal, type Proposal } from '../app/pull-requests/proposal';
import { pull, pulledSentence } from '../app/pull-requests/pull';
import { proposePush } from '../app/pull-requests/push';
import type { Wish } from '../app/pull-requests/which-review';
import { SignoffError } from '../core/errors';
import { pullRequestNumber } from '../core/pull-requests/addresses';
import { hasNews, previewText, type Preview } from '../core/pull-requests/preview';
import { resultsMarkdown } from '../core/pull-requests/results';
import { withoutControls } from '../core/text/words';
import { canonicalPath } from '../workspace/paths';
import { EXIT, printJson, printText, usageError, type ExitCode, type Invocation } from './command';
import { confirm } from './confirm';
import { warn } from './streams';

export async function runPullRequestCommand(invocation: Invocation): Promise<ExitCode> {
  const { store, args, flag, value } = invocation;
  const [action = '', given] = args;
  if (!['pull', 'push', 'checklist'].includes(action))
    throw usageError('pr', `"${action}" is not pull, push or checklist.`);
  const number = given === undefined ? undefined : pullRequestNumber(given);
  if (given !== undefined && number === undefined)
    throw usageError('pr', `"${given}" is not a pull request's number.`);
  if (flag('message') && action !== 'push') throw usageError('pr', '--message is only for push.');
  if (flag('dry-run') && action === 'pull')
    throw usageError('pr', 'pull posts nothing, and has no --dry-run.');

  const wish: Wish = {
    store,
    cwd: canonicalPath('.'),
    connect: throughGh(),
    number,
    review: value('review'),
    caller: sessionOf(commandCaller(store, warn)),
  };
  if (action === 'pull') return pullAndTell(wish, flag('json'));
  return previewAndPost(invocation, () =>
    action === 'push' ? proposePush(wish, value('message')) : proposeResults(wish),
  );
}

async function pullAndTell(wish: Wish, asJson: boolean): Promise<ExitCode> {
  const pulled = await pull(wish);
  const { review: id, pullRequest, threads, replies, edits, notices } = pulled;
  for (const notice of notices) warn(withoutControls(notice));
  if (asJson) printJson({ id, pullRequest, threads, replies, edits });
  else printText(`${pulledSentence(pulled)} Run \`signoff show ${id}\` for the review.`);
  return EXIT.done;
}

async function previewAndPost(
  { flag }: Invocation,
  propose: () => Promise<Proposal>,
): Promise<ExitCode> {
  const proposal = await propose();
  const { preview } = proposal;
  const posts = hasNews(preview) && !flag('dry-run');
  const asks = posts && isatty(0) && isatty(2);
  // Whoever is asked must see it, wherever the output goes.
  if (flag('json') || (asks && !isatty(1))) warn(withoutControls(previewText(preview)));
  else printText(`${previewText(preview)}\n\n`);

  let outcome = hasNews(preview)
    ? 'This was a dry run: nothing was posted.'
    : 'Nothing new to post.';
  if (posts) {
    if (asks && !(await confirm('Post this?')))
      throw new SignoffError('conflict', 'Nothing was posted.');
    const latest = asks ? await propose() : proposal;
    if (!isSameProposal(proposal, latest)) {
      throw new SignoffError(
        'conflict',
        'The review or the pull request has changed since that preview, so nothing was posted. Run it again.',
      );
    }
    outcome = await latest.post();
  }
  if (flag('json')) printJson({ ...previewJson(preview), posted: posts });
  else printText(outcome);
  return EXIT.done;
}

function previewJson({ review, pullRequest, items, held, notices, checklist }: Preview): object {
  const content = checklist
    ? { action: checklist.action, body: resultsMarkdown(checklist.results) }
    : { items, held };
  return { id: review.id, pullRequest, ...content, notices };
}
