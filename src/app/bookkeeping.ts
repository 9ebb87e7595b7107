import { isMarkdownPath } from '../core/markdown/title';
import { isCode } from '../core/model';
import { withoutBookkeeping } from '../core/planc/bookkeeping';
import {
  commentLine,
  editsForComments,
  mayHaveComments,
  readOutline,
  type NewComment,
} from '../core/planc/comments';
import { editsForMarks, readMarks } from '../core/planc/marks';
import { applyLineEdits, type LineEdit } from '../core/text/line-edits';
import { readWrittenComments } from '../store/written-comments';
import type { Version } from './live-document';
import type { LiveReview } from './live-review';
import { earlierWordings, keyedComments } from './planc-import';

/** By the present version, and then by the earlier revision. Every thread of a review asks. */
const comparisons = new WeakMap<Version, Map<string, boolean>>();

/**
 * `before` with the status, labels and written threads that `after` has. What still differs between
 * the two is the person's own editing.
 */
export function withBookkeepingOf(
  live: LiveReview,
  file: string,
  before: string,
  after: string,
): string {
  if (!isMarkdownPath(file)) return before;
  const marked = applyLineEdits(before, editsForMarks(before, readMarks(after)));
  if (!mayHaveComments(after)) return marked;
  return applyLineEdits(marked, editsForWrittenThreads(live, file, marked, after));
}

/**
 * Whether a document still says what it did at `revision`. A status, labels, ticks and the threads
 * that Signoff wrote into it are no revision, whoever set them.
 */
export function saysTheSame(
  live: LiveReview,
  file: string,
  revision: string | undefined,
  now: Version,
): boolean {
  if (revision === now.revision) return true;
  if (revision === undefined || !isMarkdownPath(file) || isCode(live.review, file)) return false;
  const known = comparisons.get(now) ?? new Map<string, boolean>();
  const leadsTo = (from: string, to: string): boolean =>
    withoutBookkeeping(withBookkeepingOf(live, file, from, to)) === withoutBookkeeping(to);
  // Either may be the one that has the written threads.
  const compare = (then: string | undefined): boolean =>
    then !== undefined &&
    (leadsTo(then, now.text) || (mayHaveComments(then) && leadsTo(now.text, then)));
  const isSame = known.get(revision) ?? compare(live.textOf(revision));
  comparisons.set(now, known.set(revision, isSame));
  return isSame;
}

function editsForWrittenThreads(
  live: LiveReview,
  file: string,
  before: string,
  after: string,
): LineEdit[] {
  const { lines } = readWrittenComments(live.store.home, live.review.id);
  const threadOf = new Map(lines.map(({ thread, text }) => [text, thread]));
  const wordings = earlierWordings(live);
  const [old, current] = [keyedComments(file, before), keyedComments(file, after)];
  const oldKeys = new Set(old.map(({ key }) => key));
  const currentKeys = new Set(current.map(({ key }) => key));
  const gone = old.filter(({ key }) => !currentKeys.has(key));
  const [oldHeadings, headings] = [readOutline(before).headings, readOutline(after).headings];

  const added: NewComment[] = [];
  const rewritten: LineEdit[] = [];
  for (const { key, text, heading } of current) {
    const earlier = wordings.get(threadOf.get(text) ?? '');
    if (!earlier || oldKeys.has(key)) continue;
    const index = gone.findIndex((comment) => earlier.includes(comment.text));
    const [replaced] = index < 0 ? [] : gone.splice(index, 1);
    if (replaced) {
      rewritten.push({ at: replaced.at, remove: 1, insert: [commentLine(text)] });
    } else {
      const nth = headings.filter(
        ({ text, at }) => text === heading?.text && at < heading.at,
      ).length;
      added.push({ text, heading: oldHeadings.filter(({ text }) => text === heading?.text)[nth] });
    }
  }
  return [...editsForComments(before, added), ...rewritten];
}
