import { SignoffError } from '../../core/errors';
import { requireReviewable, type SessionKey } from '../../core/model';
import type { Summary } from '../../core/summary';
import type { Store } from '../../store/store';
import { isInside, repositoryRoot } from '../../workspace/paths';
import { workplaceOf } from '../changes/folders';
import { findWork, STALE_AFTER_MS } from '../changes/work';
import { LiveReview } from '../live-review';
import { Checkout } from './checkout';
import type { Connect, GitHub } from './github';

/** What a command on a pull request is given. */
export interface Wish {
  store: Store;
  cwd: string;
  connect: Connect;
  number?: number;
  review?: string;
  /** The review that the person is looking at. */
  inSight?: string;
  /** The agent's session that asks, if one does. */
  caller?: SessionKey;
}

/** The repository in `cwd` if the review is about it, and otherwise the review's own. */
export async function checkoutFor({ store, cwd, review: id }: Wish): Promise<Checkout> {
  if (id === undefined) return Checkout.at(cwd);
  const { review } = store.existingJournal(id);
  requireReviewable(review);
  const folders = [review.root, ...(review.changes?.folders ?? [])];
  return Checkout.at(folders.some((folder) => isInside(folder, cwd)) ? cwd : review.root);
}

/** Each worktree has a review of its own on a pull request. */
export function subjectOf({ root }: Checkout, { pullRequest }: GitHub): string {
  return `pull-request\0${root}\0${pullRequest.url}`;
}

/** The most recently changed first. */
export function recentReviewsIn(store: Store, { root }: Checkout): Summary[] {
  return store
    .list()
    .filter(({ requests, updatedAt }) => !requests && Date.now() - updatedAt < STALE_AFTER_MS)
    .filter((review) => (repositoryRoot(review.root) ?? review.root) === root);
}

/**
 * The review that was named, else the one in sight, else the one that was last synced with the pull
 * request. The work that is going on comes next, or before a review that has been approved.
 */
export async function reviewFor(
  { store, cwd, review, inSight = '', caller }: Wish,
  checkout: Checkout,
  github: GitHub,
): Promise<LiveReview | undefined> {
  if (review !== undefined) return LiveReview.load(store, review);
  const seen = store.summary(inSight) && unlessTaken(store, inSight, github);
  if (seen?.review.pullRequests.has(github.pullRequest.url)) return seen;
  const synced = store.summary(store.reviewOfSubject(subjectOf(checkout, github)) ?? '');
  const own = synced && LiveReview.load(store, synced.id);
  // The work here is not that of another branch's pull request.
  if (!(await checkout.isOn(github.pullRequest))) return own;
  // One that is only of a plan may have nothing to do with the pull request.
  if (seen && store.summary(inSight)?.work) return seen;
  if (own && synced.verdict !== 'approved') return own;
  const work = await findWork(store, workplaceOf(store, cwd), caller);
  return (work?.review && unlessTaken(store, work.review.id, github)) ?? own;
}

/** `undefined` if it is another pull request's. */
export function unlessTaken(store: Store, id: string, github: GitHub): LiveReview | undefined {
  const live = LiveReview.load(store, id);
  const { pullRequests } = live.review;
  return pullRequests.size === 0 || pullRequests.has(github.pullRequest.url) ? live : undefined;
}

export function noReview(what: string): SignoffError {
  return new SignoffError(
    'not-found',
    `No recent review of this repository has ${what}. Name one: \`signoff list\` has the ids for --review.`,
  );
}
