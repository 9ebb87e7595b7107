import { checklistAnswer, checklistTally, outdatedChecks } from '../../core/checklist/fold';
import { storedChecklist, type Checklist } from '../../core/checklist/model';
import { describeError, SignoffError } from '../../core/errors';
import { applyEntry } from '../../core/fold';
import { titleOf, type Review } from '../../core/model';
import type { PullRequest } from '../../core/pull-requests/preview';
import { resultsMarkdown, resultsOf } from '../../core/pull-requests/results';
import { toLf } from '../../core/text/line-ends';
import { restampEvents } from '../checklist/stamps';
import { LiveReview } from '../live-review';
import { azureTarget } from './azure-results';
import type { Checkout } from './checkout';
import { gitHubTarget } from './github-results';
import { gitLabTarget } from './gitlab-results';
import { bodyOf, RESULTS_KEY, section, sectionsIn } from './marks';
import { postingTurn, type Proposal } from './proposal';
import { destinationOf, type ResultsTarget } from './results-target';
import { checkoutFor, noReview, recentReviewsIn, type Wish } from './which-review';

/** A checklist's results as one comment, which later runs bring up to date. This writes nothing. */
export async function proposeResults(wish: Wish, signal?: AbortSignal): Promise<Proposal> {
  const checkout = await checkoutFor(wish);
  const id =
    wish.review ?? recentReviewsIn(wish.store, checkout).find(({ checklist }) => checklist)?.id;
  if (id === undefined) throw noReview('a checklist');
  const live = LiveReview.load(wish.store, id);
  const checklist = storedChecklist(live.textOf(live.review.checklist?.revision ?? ''));
  if (!checklist)
    throw new SignoffError('not-found', `Review ${id} has no checklist. Choose one that has.`);
  // A pass is about the files as they were then, and they may have changed unseen.
  const review = structuredClone(live.review);
  applyEntry(review, { at: 0, events: restampEvents(live) });
  const outdated = new Set(outdatedChecks(review));
  const results = resultsOf(checklist, checklistAnswer(review).entries, outdated);
  const own = section(id, RESULTS_KEY, resultsMarkdown(results));
  const body = bodyOf([own]);

  const inTurn = postingTurn(live);
  const target = await targetOf(wish, checkout, checklist, signal);
  const { pullRequest, account, mostCharacters } = target;
  if (body.length > mostCharacters) {
    throw new SignoffError(
      'limit',
      `The results have ${body.length} characters, and a comment there is limited to ${mostCharacters}. Attach \`signoff export ${id}\` instead.`,
    );
  }
  const [earlier] = (await target.comments()).flatMap(({ body: posted, replace }) =>
    sectionsIn(toLf(posted))
      .filter(({ review: from, key }) => from === id && key === RESULTS_KEY)
      .map(({ there }) => ({ there, replace })),
  );
  const action = !earlier ? 'post' : earlier.there === own.there ? 'none' : 'update';
  const noApproval = whyNotPassed(review, pullRequest) ?? (await target.whyNoApproval());
  const name = pullRequest.name.toLowerCase();

  return {
    preview: {
      pullRequest,
      review: { id, title: titleOf(review) },
      account,
      items: [],
      held: [],
      notices: await noticesOn(checkout, pullRequest, review),
      checklist: { results, action, noApproval },
    },
    post: ({ approves = false } = {}) =>
      inTurn(async () => {
        if (approves && noApproval) throw new SignoffError('conflict', noApproval);
        if (action !== 'none') await (earlier ? earlier.replace(body) : target.comment(body));
        if (!approves) return `The results are on ${name}.`;
        await target.approve().catch((error: unknown) => {
          const state = `The results are on ${name}, but it is not approved.`;
          throw new SignoffError('conflict', `${state} ${describeError(error)}`);
        });
        return `The results are on ${name}, and you have approved it.`;
      }),
  };
}

async function targetOf(
  wish: Wish,
  checkout: Checkout,
  { pr }: Checklist,
  signal?: AbortSignal,
): Promise<ResultsTarget> {
  const { provider, remote, number, isNamed } = destinationOf(pr, checkout.remotes, wish.number);
  if (remote && provider === 'gitlab') return gitLabTarget(checkout, remote, number, signal);
  if (remote && provider === 'azure-devops') return azureTarget(checkout, remote, number, signal);
  const wanted = remote && number && isNamed ? { ...remote, provider, number } : number;
  return gitHubTarget(await wish.connect(checkout, wanted));
}

function whyNotPassed(review: Review, { isOpen }: PullRequest): string | undefined {
  const { total, passed } = checklistTally(review);
  if (total === 0 || passed < total) return 'An approval needs every check passed.';
  if (outdatedChecks(review).length > 0)
    return 'Some checks or their files changed after you passed them. Mark those again.';
  return isOpen ? undefined : 'It is closed.';
}

async function noticesOn(
  checkout: Checkout,
  { head, branch, isOpen }: PullRequest,
  review: Review,
): Promise<string[]> {
  const commit = await checkout.commit();
  const hasImages = [...checklistAnswer(review).entries.values()].some(
    ({ images }) => images?.length,
  );
  return [
    !isOpen && 'This pull request is closed.',
    commit !== head &&
      `Its branch "${branch}" is at ${head.slice(0, 7)}, but ${commit?.slice(0, 7) ?? 'nothing'} is checked out here. You may have checked other code.`,
    commit === head &&
      (await checkout.hasUncommitted()) &&
      'You have uncommitted changes here, which the pull request lacks.',
    hasImages && 'Screenshots are not posted.',
  ].filter((notice) => notice !== false);
}
