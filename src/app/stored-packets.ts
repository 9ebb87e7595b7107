import { SignoffError } from '../core/errors';
import type { Decision } from '../core/model';
import type { Store } from '../store/store';

export function storedPackets(store: Store, decisions: Decision[]): string {
  const texts = decisions.map(({ packet, round }) => {
    const text = store.blobs.text(packet);
    if (text !== undefined) return text;
    throw new SignoffError(
      'store',
      `The feedback of round ${round} is missing from ${store.home}. Run \`signoff show\` for its threads.`,
    );
  });
  return texts.join('\n');
}
