import type { ReviewEvent } from '../../core/events';
import { applyEntry } from '../../core/fold';
import {
  hasOutcome,
  undeliveredDecisions,
  wasTyped,
  type Decision,
  type Review,
} from '../../core/model';
import { hasSomethingToSay } from '../../core/outbox/items';
import { buildPacket, hasFeedback, type PacketInput } from '../../core/packet';
import type { PacketThread } from '../../core/packet-threads';
import type { Store } from '../../store/store';

/**
 * `events`, which change `thread`, and then what they make of each stored packet that has gone to no
 * agent yet. So Retry, Copy and `signoff wait` send a thread as it now stands, or not at all.
 */
export function withAmendments(
  store: Store,
  review: Review,
  thread: string,
  events: ReviewEvent[],
): ReviewEvent[] {
  const waiting = undeliveredDecisions(review).flatMap((decision) => {
    const isOut = wasTyped(decision) || hasOutcome(decision, 'taken');
    const stored =
      isOut || decision.input === undefined ? undefined : store.blobs.text(decision.input);
    const input = stored === undefined ? undefined : (JSON.parse(stored) as PacketInput);
    return input?.threads.some(({ id }) => id === thread) ? [{ decision, input }] : [];
  });
  if (waiting.length === 0) return events;
  const after = structuredClone(review);
  applyEntry(after, { at: 0, events });
  return [
    ...events,
    ...waiting.map(({ decision, input }) => amended(store, after, thread, decision, input)),
  ];
}

function amended(
  { blobs }: Store,
  review: Review,
  about: string,
  decision: Decision,
  given: PacketInput,
): ReviewEvent {
  const threads = given.threads.flatMap((held): PacketThread[] => {
    const thread = review.threads.get(held.id);
    if (!thread || !hasSomethingToSay(thread)) return [];
    const messages = thread.messages
      .slice(0, held.messages.length)
      .map((message) => ({ ...message, images: message.images.map((name) => blobs.pathOf(name)) }));
    return [
      { ...held, finding: thread.finding, messages: messages as [(typeof messages)[number]] },
    ];
  });
  const [then, now] = [given.threads, threads].map((all) => all.find(({ id }) => id === about));
  const wordsOf = (held?: PacketThread): string =>
    JSON.stringify([
      held?.finding?.ruling,
      held?.messages.map(({ text, images }) => [text, images]),
    ]);
  const isWhole = now?.messages.length === review.threads.get(about)?.messages.length;
  // What gets pasted is an earlier copy. Only one made right at the verdict is known to hold the old words.
  const lastCopy = decision.deliveries.findLastIndex(({ outcome }) => outcome === 'copied');
  const isSent = isWhole && (lastCopy < 0 || (lastCopy === 0 && wordsOf(then) === wordsOf(now)));
  const input = { ...given, threads };
  return {
    type: 'packet-amended',
    round: decision.round,
    packet: blobs.putText(buildPacket(input)),
    threads: threads.map(({ id }) => id),
    hasFeedback: hasFeedback(input),
    about,
    isSent,
  };
}
