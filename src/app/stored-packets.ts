import { SignoffError } from '../core/errors';
import type { Decision } from '../core/model';
import type { Store } from '../store/store';

export function hasPacket(store: Store, { packet }: Decision): boolean {
  return store.blobs.text(packet) !== undefined;
}

export function lostPacketNotice(store: Store, round: number): string {
  return `The feedback of round ${round} is missing from ${store.home}. Its comments and answers are intact, and are unsent again when the agent next asks for a review.`;
}

export function storedPackets(store: Store, decisions: Decision[]): string {
  const texts = decisions.map(({ packet, round }) => {
    const text = store.blobs.text(packet);
    if (text !== undefined) return text;
    throw new SignoffError('store', lostPacketNotice(store, round));
  });
  return texts.join('\n');
}
