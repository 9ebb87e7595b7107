import type { ReviewEvent } from '../events';
import type { Review } from '../model';
import type { RequestState } from './model';

type RequestEvent = Extract<
  ReviewEvent,
  { type: 'request-made' | 'request-ended' | 'request-delivered' | 'allowance-changed' }
>;

export function applyRequestEvent(review: Review, event: RequestEvent, at: number): void {
  const { items, allowedTools } = (review.requests ??= {
    items: new Map<string, RequestState>(),
    allowedTools: new Set<string>(),
  });
  if (event.type === 'allowance-changed') {
    if (event.isAllowed) allowedTools.add(event.tool);
    else allowedTools.delete(event.tool);
    return;
  }
  const known = items.get(event.request);
  if (event.type === 'request-made') items.set(event.request, known ?? { ...event, at });
  else if (!known) return;
  else if (event.type === 'request-delivered') known.isDelivered = true;
  // Of two ends, the first wins.
  else known.end ??= { by: event.by, answer: event.answer };
}
