import type { EventOf } from '../events';
import { messageKey, type Link, type Review } from '../model';

/** The part of the fold that is about pull requests. */
export function applyPullRequestEvent(
  review: Review,
  event: EventOf<'pull-request-synced' | 'posting-changed'>,
  at: number,
): void {
  if (event.type === 'posting-changed') {
    review.posting = { pid: event.pid, at, count: (review.posting?.count ?? 0) + 1 };
    return;
  }
  const links = review.pullRequests.get(event.url) ?? new Map<string, Link>();
  for (const link of event.links) links.set(messageKey(link), link);
  review.pullRequests.set(event.url, links);
}
