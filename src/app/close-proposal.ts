import type { HookEvent } from '../agents/agent';
import { hasOutcome, nextRound } from '../core/model';
import type { AgentSession } from '../store/sessions';
import { Store } from '../store/store';
import { noteUnconfirmed, recordDelivery } from './deliver';
import type { HookCall } from './hook';
import { LiveReview } from './live-review';
import { storedPackets } from './stored-packets';

/** The agent has moved on from its plan: it gets the notes of an approval, or the round is over. */
export async function closeProposal(
  call: HookCall,
  { review, round }: NonNullable<AgentSession['proposal']>,
  event: HookEvent,
): Promise<void> {
  const live = LiveReview.load(new Store(call.home), review);
  const { name } = call.agent;
  const isAccepted = event.type === 'plan-accepted';
  if (nextRound(live.review) === round)
    (await import('./decide')).dismissRound(
      live,
      round,
      isAccepted
        ? `The plan was approved in ${name} itself.`
        : `${name} went on without a verdict from here.`,
    );
  if (!isAccepted) noteUnconfirmed(live, name);
  const decision = live.review.decisions.find((given) => given.round === round);
  if (isAccepted && decision?.verdict !== 'approved')
    await (await import('./changes/tracking')).trackApprovedPlan(live, round);
  if (!isAccepted || decision?.verdict !== 'approved' || hasOutcome(decision, 'delivered')) return;
  if (decision.hasFeedback) call.answer(event.reply(storedPackets(live.store, [decision])));
  recordDelivery(live, [decision], { route: 'caller', outcome: 'delivered', detail: name });
}
