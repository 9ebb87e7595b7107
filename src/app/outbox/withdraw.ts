import type { ReviewEvent } from '../../core/events';
import { undeliveredDecisions, wasTyped, hasOutcome, type Review } from '../../core/model';
import { buildPacket, hasFeedback, type PacketInput } from '../../core/packet';
import type { Store } from '../../store/store';

/**
 * Takes a thread out of each stored packet that has gone to no agent yet, so that Retry, Copy and
 * `signoff wait` do not send words which the person has since deleted, resolved or rewritten.
 */
export function withdrawals({ blobs }: Store, review: Review, thread: string): ReviewEvent[] {
  return undeliveredDecisions(review).flatMap((decision): ReviewEvent[] => {
    const { round, threads } = decision;
    const isHeld =
      threads.includes(thread) && !wasTyped(decision) && !hasOutcome(decision, 'taken');
    const stored = isHeld && decision.input !== undefined ? blobs.text(decision.input) : undefined;
    if (stored === undefined) return [];
    const given = JSON.parse(stored) as PacketInput;
    const input = {
      ...given,
      threads: given.threads.filter(({ id }) => id !== thread && threads.includes(id)),
    };
    const packet = blobs.putText(buildPacket(input));
    return [
      { type: 'packet-amended', round, without: thread, packet, hasFeedback: hasFeedback(input) },
    ];
  });
}
