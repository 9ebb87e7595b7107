import path from 'node:path';
import { isMarkdownPath } from '../../core/markdown/title';
import { hashOf } from '../../store/blobs';
import type { Store } from '../../store/store';
import { listProjectFiles } from '../../workspace/project-files';
import { LiveReview } from '../live-review';
import { newestPlans } from '../plans';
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

/** Without its headings if it has more, as unrelated plans share those. */
function tellingLines(text: string): Set<string> {
  const lines = text.match(/\S(?:.*\S)?/g) ?? [];
  const body = lines.filter((line) => !/^#+ /.test(line));
  return new Set(body.length > 0 ? body : lines);
}

/** How much of the longer text the other has too, from 0 to 1, in whole lines. */
function likeness(a: string, b: string): number {
  const [left, right] = [tellingLines(a), tellingLines(b)];
  const sizeOf = (lines: Iterable<string>): number => [...lines].join('').length;
  const shared = sizeOf([...left].filter((line) => right.has(line)));
  return shared / Math.max(sizeOf(left), sizeOf(right), 1);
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

/** A plan of that title that has no review yet, in the workspace or in an agent's folder. */
export async function unreviewedVersionOf(
  text: string,
  { root, title, mayRunGit }: { root: string; title?: string; mayRunGit: boolean },
): Promise<string | undefined> {
  const paths = await listProjectFiles(root, { mayRunGit, pause: () => undefined });
  const own = paths.filter(isMarkdownPath).map((name) => path.join(root, name));
  const plans = await newestPlans([root], own);
  return plans.find((plan) => plan.title === title && holdsVersionOf(plan.file, text))?.file;
}
