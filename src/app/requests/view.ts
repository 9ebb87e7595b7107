import type { AgentRequest, RequestState, RequestsView } from '../../core/requests/model';
import { truncated } from '../../core/text/words';
import type { LiveReview } from '../live-review';

/** Every snapshot holds these, so the ones that have ended are few and short. */
const MOST_ENDED = 50;
const MOST_ENDED_DIFF = 10_000;

export function awaitedRequests({ store, review }: LiveReview): Set<string | undefined> {
  const callers = store.presence.callers().filter((caller) => caller.review === review.id);
  return new Set(callers.map(({ request }) => request));
}

export function contentOf(live: LiveReview, { revision }: RequestState): AgentRequest | undefined {
  return (JSON.parse(live.textOf(revision) ?? 'null') as AgentRequest | null) ?? undefined;
}

export function requestsView(live: LiveReview): RequestsView | undefined {
  if (!live.review.requests) return undefined;
  // In this order: a hook records its delivery before it leaves.
  const awaited = awaitedRequests(live);
  live.journal.refresh();
  const { requests, requester } = live.review;
  const all = [...requests.items.values()];
  const items = all
    .filter(({ request }, index) => awaited.has(request) || index >= all.length - MOST_ENDED)
    .map((state) => {
      const { request: id, at, end, isDelivered, confirmsInTerminal, hasNoDialog } = state;
      const [content, isAwaited] = [contentOf(live, state), awaited.has(id)];
      if (!isAwaited && content?.kind === 'permission')
        content.diff &&= truncated(content.diff, MOST_ENDED_DIFF);
      return { id, at, end, isDelivered, confirmsInTerminal, hasNoDialog, content, isAwaited };
    });
  return {
    agent: requester?.name ?? 'The agent',
    allowedTools: [...requests.allowedTools],
    items,
    earlier: all.length - items.length,
  };
}
