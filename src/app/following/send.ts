/* Sending feedback by a command or from chat. Nothing here approves. */
import { unsentEntries } from '../../core/answers';
import { checklistAnswer } from '../../core/checklist/fold';
import { CHECKLIST_KEY } from '../../core/checklist/keys';
import { outcomeSentence } from '../../core/labels';
import { deliveryOf, nextRound, undeliveredDecisions } from '../../core/model';
import { itemKey } from '../../core/outbox/keys';
import { summarise } from '../../core/summary';
import type { Choice } from '../decide';
import type { Route } from '../deliver';
import type { LiveReview } from '../live-review';
import { outboxOf, unsentCount } from '../outbox/outbox';
import type { FollowedReview } from './followed-review';

export interface Sending {
  routes: Route[];
  /** The person chose the route, so it comes before a waiting caller and takes what was only copied too. */
  isChosen?: boolean;
  /** What the review's panel shows, where the person sends what is in front of them. */
  shown?: Pick<Choice, 'round' | 'seen'>;
  /** Asked if critical checks are still open. */
  goesAnyway?: (critical: number) => Promise<boolean>;
}

/** Set if nothing was sent. `words` are absent where the person knows why. */
export type Unsent = { reason: 'nothing' | 'no-failure' | 'critical' | 'busy'; words?: string };

/** Whether all that is unsent is results of checks, none of which has failed or has a note. */
function asksForNothing(live: LiveReview): boolean {
  const key = itemKey('answer', CHECKLIST_KEY);
  return (
    summarise(live.review).checklist?.tally.failed === 0 &&
    unsentCount(live) === 1 &&
    outboxOf(live).some((item) => item.key === key) &&
    !unsentEntries(checklistAnswer(live.review)).some(
      ([, { note, images }]) => Boolean(note?.trim()) || Boolean(images?.length),
    )
  );
}

/** Requests changes with what is unsent, or else hands over a verdict that has not arrived. */
export async function sendFeedback(
  review: FollowedReview,
  { routes, isChosen = false, shown, goesAnyway }: Sending,
): Promise<Unsent | undefined> {
  if (review.isDelivering) return { reason: 'busy', words: 'Its feedback is on its way.' };
  review.refresh();
  const { live } = review;
  const { undelivered, unconfirmed, checklist } = summarise(live.review);
  if (unsentCount(live) === 0) {
    if (!(isChosen ? unconfirmed : undelivered))
      return { reason: 'nothing', words: 'This review has nothing unsent.' };
    await review.redeliver(routes, { chosen: isChosen });
    return undefined;
  }
  if (asksForNothing(live))
    return {
      reason: 'no-failure',
      words: 'No check has failed, so no changes were requested. Give your verdict in the review.',
    };
  const round = nextRound(live.review);
  const critical = checklist?.isDue ? checklist.tally.critical : 0;
  if (critical > 0 && goesAnyway && !(await goesAnyway(critical))) return { reason: 'critical' };
  await review.decide({ round, ...shown, verdict: 'changes-requested' }, routes);
  return undefined;
}

/**
 * Hands one round's verdict to a route, once, and never gives another. This is for a button that
 * stays in the chat long after. Returns why it did not, if the person needs to be told.
 */
export async function handOverRound(
  review: FollowedReview,
  round: number,
  route: Route,
): Promise<string | undefined> {
  if (review.isDelivering) return undefined;
  review.refresh();
  const { review: state } = review.live;
  const last = state.decisions.at(-1);
  if (last?.round !== round || last.superseded)
    return `The review has moved on since round ${round}, so nothing was sent.`;
  if (!undeliveredDecisions(state).includes(last))
    return `Round ${round} was sent already. ${outcomeSentence(deliveryOf(last))}`;
  await review.redeliver([route], { chosen: true });
  return undefined;
}
