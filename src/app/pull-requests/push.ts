import { hasContent } from '../../core/drafts';
import { SignoffError } from '../../core/errors';
import { titleOf, visibleThreads } from '../../core/model';
import type { PreviewItem } from '../../core/pull-requests/preview';
import { toLf } from '../../core/text/line-ends';
import { countOf } from '../../core/text/words';
import { unsavedDrafts } from '../comments';
import type { LiveReview } from '../live-review';
import type { Checkout } from './checkout';
import { MOST_BODY, type GitHub, type Post } from './github';
import { Links } from './links';
import { bodyOf, MESSAGE_KEY, section } from './marks';
import { postingTurn, type Proposal } from './proposal';
import { PushItems, type PushItem } from './push-items';
import { FILLER, needsFiller, sendItems } from './send-items';
import {
  checkoutFor,
  noReview,
  recentReviewsIn,
  reviewFor,
  subjectOf,
  unlessTaken,
  type Wish,
} from './which-review';

const MOST_OTHERS_NAMED = 3;

/** What the pull request lacks of a review's threads. This writes nothing, here or there. */
export async function proposePush(wish: Wish, message = ''): Promise<Proposal> {
  const checkout = await checkoutFor(wish);
  const github = await wish.connect(checkout, wish.number);
  const { live, others } = await pushedReview(wish, checkout, github);
  const { review } = live;
  const { pullRequest, account } = github;

  const inTurn = postingTurn(live);
  const known = [...(review.pullRequests.get(pullRequest.url)?.values() ?? [])];
  const posts = await github.posts({
    withNotes: known.some(({ post }) => post?.startsWith('note')),
  });
  const links = new Links(review, github, posts);
  const found = new PushItems(live, checkout, github, links);
  for (const thread of visibleThreads(review)) await found.add(thread);
  const items = [...messageItems(review.id, message, posts, links), ...found.items];

  const drafts = unsavedDrafts(live).filter(hasContent).length;
  const isBlocked = items.length > 0 && posts.some(({ state }) => state === 'PENDING');
  const blocked = 'You have a pending review on GitHub. Submit or discard it there first.';
  const notices = [
    !pullRequest.isOpen && 'This pull request is closed.',
    isBlocked && blocked,
    needsFiller(items) && `The review's body will say "${FILLER}"`,
    drafts > 0 && `Left out: ${countOf(drafts, 'comment')} still being typed.`,
    others.length > 0 && `Other reviews here have threads too: ${others.join(', ')}. See --review.`,
  ];
  return {
    preview: {
      pullRequest,
      review: { id: review.id, title: titleOf(review) },
      account,
      items: items.map(previewOf),
      held: found.held,
      notices: notices.filter((notice) => notice !== false),
    },
    post: async ({ skipped = [] } = {}): Promise<string> => {
      if (isBlocked) throw new SignoffError('conflict', blocked);
      const chosen = items.filter((_, index) => !skipped.includes(index));
      return inTurn(() => {
        live.store.assignSubject(subjectOf(checkout, github), review.id);
        return sendItems(chosen, { live, github, links });
      });
    },
  };
}

/** A comment on a file that no review lists starts a review of its own, so there may be several. */
async function pushedReview(
  wish: Wish,
  checkout: Checkout,
  github: GitHub,
): Promise<{ live: LiveReview; others: string[] }> {
  const usual = await reviewFor(wish, checkout, github);
  if (usual && wish.review !== undefined) return { live: usual, others: [] };
  const others = recentReviewsIn(wish.store, checkout)
    .filter(({ id, threads }) => threads > 0 && id !== usual?.review.id)
    .slice(0, MOST_OTHERS_NAMED + 1)
    .flatMap(({ id }) => unlessTaken(wish.store, id, github) ?? []);
  const live = usual?.review.threads.size ? usual : (others.shift() ?? usual);
  if (!live) throw noReview('threads to push');
  return { live, others: others.slice(0, MOST_OTHERS_NAMED).map(({ review }) => review.id) };
}

function messageItems(review: string, message: string, posts: Post[], links: Links): PushItem[] {
  const own = section(review, MESSAGE_KEY, toLf(message));
  if (bodyOf([own]).length > MOST_BODY) {
    throw new SignoffError(
      'limit',
      `The message is longer than GitHub's limit of ${MOST_BODY} characters. Shorten it.`,
    );
  }
  const isPosted = posts
    .flatMap((post) => links.sectionsOf(post))
    .some(({ key, there }) => key === MESSAGE_KEY && there === own.there);
  return own.text && !isPosted ? [{ kind: 'body', sections: [own] }] : [];
}

function previewOf(item: PushItem): PreviewItem {
  const { thread, kind, where, reason, quote, answers, sections } = item;
  return { thread, kind, where, reason, quote, answers, texts: sections.map(({ text }) => text) };
}
