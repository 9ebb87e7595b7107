import type { ReviewEvent } from '../core/events';
import { MAX_THREADS } from '../core/limits';
import { isMarkdownPath } from '../core/markdown/title';
import type { Author } from '../core/model';
import { mayHaveComments, readOutline, type PlancComment } from '../core/planc/comments';
import { hashOf } from '../store/blobs';
import { readWrittenComments } from '../store/written-comments';
import type { LiveReview } from './live-review';

/** A tool and not the person, as anyone who can write the file can write such a line. */
export const PLANC: Author = { role: 'tool', name: 'planc' };

/** A line has no id, so it is known by its words. Its heading may be renamed, and is left out. */
export function keyedComments(file: string, text: string): (PlancComment & { key: string })[] {
  if (!isMarkdownPath(file) || !mayHaveComments(text)) return [];
  const counts = new Map<string, number>();
  return readOutline(text).comments.map((comment) => {
    const count = (counts.get(comment.text) ?? 0) + 1;
    counts.set(comment.text, count);
    const key = `planc-${hashOf(JSON.stringify([file, comment.text, count])).slice(0, 32)}`;
    return { ...comment, key };
  });
}

/** Makes a thread of each planc comment in a text that has never been one. */
export function importPlancComments(live: LiveReview, file: string, text: string): void {
  const comments = keyedComments(file, text);
  if (comments.length === 0) return;
  const { store } = live;
  const written = new Set(readWrittenComments(store.home, live.review.id).keys);
  live.journal.append((review) => {
    const fresh = comments
      .filter(({ key }) => !written.has(key) && !review.savedDrafts.has(key))
      .slice(0, Math.max(0, MAX_THREADS - review.threads.size));
    if (fresh.length === 0) return [];
    const revision = store.blobs.putText(text);
    const ids = store.threadIds.claim(review.id, fresh.length);
    return fresh.map(({ key, heading, text: words }, index): ReviewEvent => ({
      type: 'thread-added',
      thread: ids[index] ?? '',
      kind: 'comment',
      author: PLANC,
      file,
      anchor: heading && { revision, start: heading.start, end: heading.end },
      text: words,
      images: [],
      // As a draft is saved only once, so is the line, even if its thread is deleted.
      draft: key,
    }));
  });
}

/** For each thread, the words of the comment lines that have stood for it. */
export function earlierWordings({ store, review }: LiveReview): Map<string, string[]> {
  const wordings = new Map<string, string[]>();
  for (const {
    id,
    messages: [remark],
  } of review.threads.values())
    wordings.set(id, remark.author.name === PLANC.name ? [remark.text] : []);
  for (const { thread, text } of readWrittenComments(store.home, review.id).lines)
    wordings.get(thread)?.push(text);
  return wordings;
}
