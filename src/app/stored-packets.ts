import { SignoffError } from '../core/errors';
import { hasOutcome, type Decision } from '../core/model';
import { overruled } from '../core/packet';
import type { Store } from '../store/store';

export function hasPacket(store: Store, { packet }: Decision): boolean {
  return store.blobs.text(packet) !== undefined;
}

export function lostPacketNotice(store: Store, round: number): string {
  return `The feedback of round ${round} is missing from ${store.home}. Its comments and answers are intact, and are unsent again when the agent next asks for a review.`;
}

/** The packets of some verdicts as one message, in which only the `latest` verdict says what to do. */
export function storedPackets(
  store: Store,
  decisions: Decision[],
  latest: Pick<Decision, 'round' | 'verdict'> | undefined = decisions.at(-1),
): string {
  const texts = decisions.map((decision) => {
    const { packet, round, verdict, hasFeedback } = decision;
    const text = store.blobs.text(packet);
    if (text === undefined) throw new SignoffError('store', lostPacketNotice(store, round));
    const stands =
      round === latest?.round ||
      hasOutcome(decision, 'delivered') ||
      (verdict === latest?.verdict && hasFeedback);
    return stands || !latest ? text : overruled(text, latest.round);
  });
  return texts.join('\n');
}
