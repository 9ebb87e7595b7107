import type { EventOf, ReviewEvent } from './events';
import { moveFile } from './fold-changes';
import { documentTitle } from './markdown/title';
import type { Review } from './model';

/** An answer's key ends in its document's file. */
const keyIn = (key: string, from: string, to: string): string =>
  `${key.slice(0, -from.length)}${to}`;

/** A document goes on under another name, with its threads, its answers and its rounds. */
export function moveDocument(review: Review, event: EventOf<'document-moved'>): void {
  const { from, to } = event;
  moveFile(review, event);
  const document = review.documents.find(({ file }) => file === from);
  if (document) {
    // One with no title of its own goes by its file's name.
    if (document.title === documentTitle(from, '')) document.title = documentTitle(to, '');
    document.file = to;
  }
  if (review.withdrawn.delete(from)) review.withdrawn.add(to);
  else review.withdrawn.delete(to);
  for (const [key, answer] of [...review.answers].filter(([, { file }]) => file === from)) {
    review.answers.delete(key);
    review.answers.set(keyIn(key, from, to), Object.assign(answer, { file: to }));
  }
  review.moved.set(from, to).delete(to);
}

/** What was being typed while its document moved still names the old file. */
export function followMoves({ moved }: Review, event: ReviewEvent): ReviewEvent {
  if (event.type !== 'thread-added' && event.type !== 'answer-changed') return event;
  const { file: from = '' } = event;
  const file = moved.get(from);
  if (file === undefined) return event;
  return event.type === 'thread-added'
    ? { ...event, file }
    : { ...event, file, key: keyIn(event.key, from, file) };
}
