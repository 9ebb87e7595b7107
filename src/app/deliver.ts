import { setTimeout as sleep } from 'node:timers/promises';
import { describeError } from '../core/errors';
import {
  deliveryOf,
  hasOutcome,
  undeliveredDecisions,
  wasTyped,
  type Decision,
  type Delivery,
} from '../core/model';
import { sessionKeyOf } from '../core/session-keys';
import type { LiveReview } from './live-review';
import { addresseeOf } from './ownership';
import { hasPacket, storedPackets } from './stored-packets';
import { approvesOtherText } from './submissions';

/** A way to hand over a packet when no caller is waiting for it. */
export interface Route {
  name: Delivery['route'];
  /** `undefined` if this route is not available, so that the next is tried. */
  send(packet: string, live: LiveReview): Promise<Omit<Delivery, 'route'> | undefined>;
}

/** How long a caller that is seen to be waiting gets to pick up a verdict. */
const CALLER_PATIENCE_MS = 6000;
const CALLER_CHECK_MS = 25;

/** Through the agent's own way into a running session, where it has one. */
export const agentRoute: Route = {
  name: 'agent',
  async send(packet, { store, review }) {
    const asked = sessionKeyOf(addresseeOf(review));
    const session = asked && store.sessions.get(asked);
    if (!session || session.isEnded) return undefined;
    const { AGENTS } = await import('../agents/agents');
    return AGENTS.find(({ id }) => id === session.agent)?.send?.(session, packet, store.home);
  },
};

export function recordDelivery(live: LiveReview, decisions: Decision[], delivery: Delivery): void {
  live.journal.append(() =>
    decisions.map(({ round }) => ({ type: 'delivery-ended', round, delivery })),
  );
}

/** The agent has moved on, so an approval that awaited a word in its terminal will not get one. */
export function noteUnconfirmed(live: LiveReview, agent: string): void {
  const awaiting = live.review.decisions.filter((given) => deliveryOf(given)?.confirmsInTerminal);
  const detail = `The plan was not confirmed in the terminal of ${agent}.`;
  recordDelivery(live, awaiting, { route: 'caller', outcome: 'failed', detail });
}

/** The verdicts whose packets went nowhere, and so go ahead of the next one. A lost packet cannot. */
export function strandedDecisions({
  review,
  store,
}: Pick<LiveReview, 'review' | 'store'>): Decision[] {
  return undeliveredDecisions(review).filter(
    (decision) => !wasTyped(decision) && hasPacket(store, decision),
  );
}

/** The last verdict, after any earlier ones that went nowhere. */
export function decisionsToSend(live: LiveReview): Decision[] {
  const last = live.review.decisions.at(-1);
  const stranded = strandedDecisions(live).filter((decision) => decision !== last);
  return last && last.verdict !== 'dismissed' ? [...stranded, last] : stranded;
}

/** Hands the last verdict to the waiting caller or, failing that, to the first route that takes it. */
export async function deliver(live: LiveReview, routes: Route[]): Promise<void> {
  if (await callerTakes(live)) return;
  if (!approvesOtherText(live)) return deliverBy(live, routes);
  const detail =
    'The agent submitted another text than the one that you approved. It gets the approval if it asks for review of this one.';
  recordDelivery(live, live.review.decisions.slice(-1), {
    route: 'caller',
    outcome: 'failed',
    detail,
  });
}

export async function deliverBy(live: LiveReview, routes: Route[]): Promise<void> {
  const decisions = decisionsToSend(live);
  if (decisions.length === 0) return;
  for (const route of routes) {
    let result: Omit<Delivery, 'route'> | undefined;
    try {
      result = await route.send(storedPackets(live.store, decisions), live);
    } catch (error) {
      result = { outcome: 'failed', detail: describeError(error) };
    }
    if (result) recordDelivery(live, decisions, { route: route.name, ...result });
    if (result && result.outcome !== 'failed') return;
  }
}

async function callerTakes(live: LiveReview): Promise<boolean> {
  const last = live.review.decisions.at(-1);
  const earlier = last?.deliveries.length ?? 0;
  for (let waited = 0; last && waited < CALLER_PATIENCE_MS; waited += CALLER_CHECK_MS) {
    // In this order: a caller records its delivery before it leaves.
    const isWaiting = live.store.presence.callerOf(live.review.id) !== undefined;
    live.journal.refresh();
    if (hasOutcome(last, 'delivered')) return true;
    const isTaken = last.deliveries.slice(earlier).some(({ outcome }) => outcome === 'taken');
    if (!isWaiting && !isTaken) return false;
    await sleep(CALLER_CHECK_MS);
  }
  // An agent that has the approval is at work, and its notes may yet follow.
  return last?.deliveries.slice(earlier).some(({ outcome }) => outcome === 'taken') ?? false;
}
