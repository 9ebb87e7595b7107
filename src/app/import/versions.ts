import { hashOf } from '../../store/blobs';
import type { Store } from '../../store/store';
import { LiveReview } from '../live-review';
import { readableText } from './documents';

/** From this likeness up, two texts are taken for versions of one document. */
const SAME_DOCUMENT = 0.5;
/** Each costs the reading of a journal and a file. */
const MOST_CANDIDATES = 50;

interface Match {
  live: LiveReview;
  file: string;
  score: number;
}

/** How much of the longer text's lines the other has too, from 0 to 1. */
function likeness(a: string, b: string): number {
  const linesOf = (text: string): Set<string> => new Set(text.match(/\S(?:.*\S)?/g));
  const [left, right] = [linesOf(a), linesOf(b)];
  const shared = [...left].filter((line) => right.has(line)).length;
  return shared / Math.max(left.size, right.size, 1);
}

export function holdsVersionOf(file: string, text: string): boolean {
  return likeness(readableText(file)?.text ?? '', text) >= SAME_DOCUMENT;
}

/** The document of these reviews that is most like `text`, now or at the end of a round. */
export function closestDocument(reviews: LiveReview[], text: string): Match | undefined {
  const revision = hashOf(text);
  const matches = reviews.flatMap((live) =>
    live.documents.map(({ file, current }) => {
      const wasReviewed = live.revisionsOf(file, 0, Infinity).includes(revision);
      return { live, file, score: wasReviewed ? 1 : likeness(current.text, text) };
    }),
  );
  return matches.sort((a, b) => b.score - a.score)[0];
}

/** A version of `text` that is under review in this workspace, or elsewhere under the same title. */
export function reviewedVersionOf(
  store: Store,
  text: string,
  near: { root: string; title?: string },
): Match | undefined {
  const reviews = store
    .list()
    .filter(
      ({ files, title, root }) => files.length > 0 && (title === near.title || root === near.root),
    )
    .sort((a, b) => Number(b.root === near.root) - Number(a.root === near.root))
    .slice(0, MOST_CANDIDATES)
    .map(({ id }) => LiveReview.load(store, id));
  const closest = closestDocument(reviews, text);
  return closest && closest.score >= SAME_DOCUMENT ? closest : undefined;
}
