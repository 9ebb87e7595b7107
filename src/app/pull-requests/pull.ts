import { SignoffError } from '../../core/errors';
import { isSameRepository } from '../../core/pull-requests/addresses';
import type { PullRequest } from '../../core/pull-requests/preview';
import { countOf } from '../../core/text/words';
import { joined } from '../../core/widgets/words';
import { workplaceOf } from '../changes/folders';
import { openChanges, type ScopeChoice } from '../changes/open-changes';
import { newReview } from '../changes/work';
import type { LiveReview } from '../live-review';
import { requestReview } from '../open';
import type { Checkout } from './checkout';
import { DiffTexts } from './diff-texts';
import type { GitHub, Post } from './github';
import { Links } from './links';
import { FILLER_KEY, RESULTS_KEY, sectionsIn, withoutMarks } from './marks';
import { withoutOthers } from './other-reviews';
import { placeOfComment, type PulledPlace } from './pulled-place';
import { conversationOf, knownThreads, PostTaker, type Taken } from './take-posts';
import { checkoutFor, reviewFor, subjectOf, type Wish } from './which-review';

export interface Pulled extends Taken {
  review: string;
  pullRequest: PullRequest;
  notices: string[];
}

/** Brings a pull request's comments into its review, which is started if there is none. */
export async function pull(wish: Wish): Promise<Pulled> {
  const { store } = wish;
  const checkout = await checkoutFor(wish);
  const github = await wish.connect(checkout, wish.number);
  const all = await github.posts({ withNotes: true });
  const subject = subjectOf(checkout, github);
  const live =
    (await reviewFor(wish, checkout, github)) ??
    newReview(store, workplaceOf(store, checkout.root).root, subject);

  const known = new Links(live.review, github, all);
  const { pullRequest } = github;
  const { posts, notices: left } = withoutOthers(
    live,
    worthTaking(all, known),
    known,
    pullRequest.url,
  );
  const threads = knownThreads(posts, known);
  const sources = { checkout, texts: new DiffTexts(checkout, github), blobs: store.blobs };
  const places = new Map<string, PulledPlace>();
  for (const post of posts) {
    if (post.kind !== 'comment' || threads.has(conversationOf(post))) continue;
    places.set(post.key, await placeOfComment(post, sources));
    threads.set(conversationOf(post), '');
  }

  const { roundOpen, documents, checklist, changes } = live.review;
  const isNew = documents.length === 0 && !checklist && !changes;
  let taken: Taken = { threads: [], replies: 0, edits: 0 };
  // Worked out afresh, as another pull may have been at work meanwhile.
  live.journal.append((review) => {
    const taker = new PostTaker(live, new Links(review, github, all), places);
    taken = taker.taken;
    return taker.take(posts);
  });
  store.assignSubject(subject, live.review.id);

  // With changes, another branch's review would be taken for the work that goes on here.
  if (!changes && (await checkout.isOn(github.pullRequest)))
    await showChanges(live, checkout, github);
  // An agent that waits for a verdict on its plan is not to get one on something else.
  const beginsRound = isNew || (!roundOpen && live.review.roundOpen);
  if (beginsRound && !store.presence.callerOf(live.review.id))
    requestReview(live, { subject: 'changes' });
  return {
    ...taken,
    review: live.review.id,
    pullRequest,
    notices: [...left, ...(await notices(checkout, github))],
  };
}

/** Not a review that is still being written, a bot's report, or what Signoff posted beside threads. */
function worthTaking(posts: readonly Post[], links: Links): Post[] {
  const pending = new Set(posts.flatMap(({ state, id }) => (state === 'PENDING' ? id : [])));
  return posts.filter((post) => {
    if (links.in(post).length > 0) return true;
    const { kind, body, user, state, pull_request_review_id: review } = post;
    if (state === 'PENDING' || pending.has(review ?? 0) || !withoutMarks(body)) return false;
    const isFiller = sectionsIn(body).some(({ key }) => key === FILLER_KEY || key === RESULTS_KEY);
    const isReport = kind === 'note' && user?.type === 'Bot';
    return !isReport && !(isFiller && kind !== 'comment') && links.sectionsOf(post).length === 0;
  });
}

/** Threads on code are shown in a diff. The pull request's own is the best, if git can make it. */
async function showChanges(live: LiveReview, checkout: Checkout, github: GitHub): Promise<void> {
  const { ref, sha } = github.base;
  const remote = checkout.remotes.find((each) => isSameRepository(each, github.address));
  const bases = [`${remote?.name ?? 'origin'}/${ref}`, ref, sha.slice(0, 12)];
  const choices: ScopeChoice[] = live.review.tracking ? [{}] : bases.map((base) => ({ base }));
  const place = workplaceOf(live.store, checkout.root);
  for (const choice of choices) {
    try {
      await openChanges(live.store, place, live, choice);
      return;
    } catch (error) {
      if (!(error instanceof SignoffError)) throw error;
    }
  }
  await openChanges(live.store, place, live, { scope: 'uncommitted' });
}

async function notices(checkout: Checkout, { pullRequest }: GitHub): Promise<string[]> {
  const { head, branch } = pullRequest;
  if (await checkout.includes(head)) return [];
  return [
    `This checkout lacks the latest commit of "${branch}", so threads may show as outdated. Check it out, or pull it.`,
  ];
}

export function pulledSentence({ threads, replies, edits, pullRequest }: Pulled): string {
  const news = joined(
    ', ',
    threads.length > 0 && countOf(threads.length, 'new thread'),
    replies > 0 && countOf(replies, 'new reply', 'new replies'),
    edits > 0 && countOf(edits, 'edit'),
  );
  return `${pullRequest.name}: ${news || 'nothing new'}.`;
}
