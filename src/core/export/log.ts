import { JOURNAL_VERSION, parseEntry, type ReviewEvent } from '../events';
import { colleague } from '../share/names';
import type { LogEntry } from './copy';

/** All that can be done in a page. A verdict is not among it. */
const PAGE_EVENTS = new Set<ReviewEvent['type']>([
  'thread-added',
  'thread-replied',
  'message-edited',
  'finding-ruled',
  'thread-resolved',
  'thread-resent',
  'thread-deleted',
  'thread-reattached',
  'answer-changed',
  'file-viewed',
]);

/** An entry's event, if it is one that a page can make, under the name of whoever made it. */
export function eventsOf({ at, event, by }: LogEntry): ReviewEvent[] {
  return parseEntry({ v: JOURNAL_VERSION, at, events: [event] })
    .events.filter(({ type }) => PAGE_EVENTS.has(type))
    .map((own) => (by !== undefined && 'author' in own ? { ...own, author: colleague(by) } : own));
}

/** By thread: the entries that added its messages in the page, in order. */
export function messageEntries(log: readonly LogEntry[]): Map<string, LogEntry[]> {
  const entries = new Map<string, LogEntry[]>();
  for (const entry of log) {
    const [event] = eventsOf(entry);
    if (event?.type !== 'thread-added' && event?.type !== 'thread-replied') continue;
    if (!entries.has(event.thread)) entries.set(event.thread, []);
    entries.get(event.thread)?.push(entry);
  }
  return entries;
}
