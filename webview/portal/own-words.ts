import { eventsOf } from '../../src/core/export/log';
import { store, stored, storedWork } from '../offline/storage';

/* A stored review can expire while a colleague is at work on it. Their words must not go with it. */

const keyOf = (paste: string): string => `paste ${paste}`;

export function noteCopyOf(paste: string, copy: string): void {
  store(keyOf(paste), copy);
}

/** What was written in this browser on the review that the paste held. */
export function wordsOn(paste: string): string[] {
  const { log = [], drafts = [] } = storedWork(stored(keyOf(paste)) ?? '') ?? {};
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
