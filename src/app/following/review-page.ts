import type { HostMessage } from '../../core/protocol';
import type { Route } from '../deliver';
import type { Owner } from '../owner';
import { PageSession, type PageHost } from '../page-session';
import * as actions from './change-actions';
import { followUp } from './follow-up';
import type { FollowedReview } from './followed-review';
import type { FollowedReviews } from './followed-reviews';
import type { Inbox } from './inbox';

export interface PageSurroundings {
  post: (message: HostMessage) => void;
  /** Those that are tried in turn, or the one that the person chose. */
  routes(choice: 'any' | 'terminal' | 'clipboard'): Route[];
  /** What is done in an editor, or has to be done another way where there is none. */
  handlers: Pick<
    PageHost['handlers'],
    | 'copy'
    | 'openLink'
    | 'openReview'
    | 'openSource'
    | 'openDiff'
    | 'openChange'
    | 'writeRig'
    | 'actOnTask'
  >;
}

/** The host's end for a panel or a browser's page. It keeps that up to date as long as `owner` lasts. */
export function reviewPage(
  owner: Owner,
  { reviews, inbox }: { reviews: FollowedReviews; inbox: Inbox },
  review: FollowedReview,
  surroundings: PageSurroundings,
): PageSession {
  const { id, live, frontEnd } = review;
  const session = new PageSession(live, {
    post: surroundings.post,
    explain: frontEnd.explain,
    folders: frontEnd.folders,
    refresh: () => review.refresh(),
    isDelivering: () => review.isDelivering,
    replied: (thread) => followUp(reviews, review, thread),
    // This and `deliver` hold the review themselves, as the page may be closed before they are done.
    decide: (choice) => reviews.use(id, (held) => held.decide(choice, surroundings.routes('any'))),
    handlers: {
      ...surroundings.handlers,
      deliver: ({ route }) =>
        reviews.use(id, (held) =>
          held.redeliver(surroundings.routes(route), { chosen: route !== 'any' }),
        ),
      openChanges: (choice) => actions.chooseScope(review, choice),
      revertChange: (target) => actions.revert(review, target),
      undoRevert: ({ revert }) => actions.undo(review, revert),
      applySuggestion: ({ thread }) => actions.apply(review, thread),
      undoSuggestion: ({ thread }) => actions.unapply(review, thread),
      askNow: async ({ thread }) => (await import('./live-threads')).askNow(reviews, id, thread),
      stopAsking: async ({ thread }) => (await import('./live-threads')).stopAsking(review, thread),
    },
  });
  owner.own(review.showChanges());
  owner.own(review.onDidChange(() => session.update()));
  // For who is waiting and what is half typed, which the journal does not hold.
  owner.own(inbox.onDidChangeCallers(() => session.update()));
  owner.own(inbox.onDidTouch((touched) => touched === id && session.followDrafts()));
  return session;
}
