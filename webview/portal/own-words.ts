import type { Copy } from '../../src/core/export/copy';
import { eventsOf } from '../../src/core/export/log';
import { store, stored, storedWork } from '../offline/storage';

/* A stored review can expire, or a newer link come, while a colleague is at work. Their words must not go with it. */

/** A paste or a review, which leads to the copy that was last opened of it. */
export type Origin = `${'paste' | 'review'} ${string}`;

export function noteCopyOf(origin: Origin, copy: string): void {
  store(origin, copy);
}

/** What was written in this browser on that copy. */
export function wordsOn(origin: Origin): string[] {
  const { log = [], drafts = [] } = storedWork(stored(origin) ?? '') ?? {};
  const events = log.flatMap(eventsOf);
  const entries = new Map(
    events.flatMap((event) =>
      event.type === 'answer-changed'
        ? event.entries.map(([id, entry]) => [`${event.key} ${id}`, entry] as const)
        : [],
    ),
  );
  return [
    ...events.map((event) => 'text' in event && event.text),
    ...[...entries.values()].flatMap((entry) => [entry?.text, entry?.note]),
    ...drafts.map(({ text }) => text),
  ].flatMap((words) => words || []);
}

/** What was written in another link of the same review, and has not reached this one. */
export function wordsLeftBehind({ id, view }: Copy): string[] {
  if (stored(`review ${view.id}`) === id) return [];
  const said = view.threads.flatMap(({ messages }) => messages.map(({ text }) => text)).join('\n');
  return wordsOn(`review ${view.id}`).filter((words) => !said.includes(words));
}
