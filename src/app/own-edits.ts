import { saysTheSame } from './bookkeeping';
import type { LiveReview } from './live-review';

/** By a file, two revisions and the number of its edits. Each thread of the file asks the same. */
const remembered = new WeakMap<LiveReview, Map<string, boolean>>();

/** Whether only the person's own edits, and bookkeeping, lie between two revisions of a file. */
export function leadsTo(live: LiveReview, file: string, from: string, to: string): boolean {
  if (from === to) return true;
  const edits = live.review.edits.get(file)?.edits ?? [];
  const known = remembered.get(live) ?? new Map<string, boolean>();
  const key = JSON.stringify([file, from, to, edits.length]);
  if (known.has(key)) return known.get(key) === true;

  const saved = live.source(file)?.saved;
  const isAlike = (earlier: string, revision: string): boolean => {
    const text = revision === saved?.revision ? saved.text : live.textOf(revision);
    return text !== undefined && saysTheSame(live, file, earlier, { revision, text });
  };
  const reached = new Set([from]);
  const isReached = (revision: string): boolean =>
    reached.has(revision) || [...reached].some((earlier) => isAlike(earlier, revision));
  for (const { before, after } of edits) if (isReached(before)) reached.add(after);
  remembered.set(live, known.set(key, isReached(to)));
  return known.get(key) === true;
}
