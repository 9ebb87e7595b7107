import { visibleThreads, type Thread } from '../../core/model';
import {
  commentLine,
  editsForComments,
  readOutline,
  type NewComment,
} from '../../core/planc/comments';
import { threadAsLine } from '../../core/planc/thread-line';
import { applyLineEdits, type LineEdit } from '../../core/text/line-edits';
import { addWrittenComments, type WrittenComments } from '../../store/written-comments';
import type { Written } from '../../workspace/write-files';
import type { LiveReview } from '../live-review';
import { earlierWordings, importPlancComments, keyedComments, PLANC } from '../planc-import';
import { editPlan } from './change-plan';

/** Writes a document's open threads into it as planc comments. The threads stay as they are. */
export function writeThreads(live: LiveReview, file: string): Written {
  const { home } = live.store;
  return editPlan(file, (text) => {
    live.refresh();
    // Or a line that nobody has seen yet could be taken for one of ours.
    importPlancComments(live, file, text);
    const { edits, lines } = editsForThreads(live, file, text);
    if (edits.length === 0) return edits;
    // Before the file is written, so that no reader makes new threads of these lines.
    const known = new Set(keyedComments(file, text).map(({ key }) => key));
    const keys = keyedComments(file, applyLineEdits(text, edits)).map(({ key }) => key);
    addWrittenComments(home, live.review.id, {
      keys: keys.filter((key) => !known.has(key)),
      lines,
    });
    return edits;
  });
}

function editsForThreads(
  live: LiveReview,
  file: string,
  text: string,
): { edits: LineEdit[]; lines: WrittenComments['lines'] } {
  const { headings, comments } = readOutline(text);
  const wordings = earlierWordings(live);
  const unclaimed = new Map<string, number[]>();
  for (const { text: words, at } of comments)
    unclaimed.set(words, [...(unclaimed.get(words) ?? []), at]);

  const lines: WrittenComments['lines'] = [];
  const rewritten: LineEdit[] = [];
  const added: NewComment[] = [];
  for (const thread of openThreads(live, file)) {
    const { place, quote } = live.place(thread);
    const heading = place ? headings.findLast(({ at }) => at < place.startLine) : headings.at(0);
    const isOnHeading = heading !== undefined && place?.endLine === heading.at + 1;
    const isImported = thread.messages[0].author.name === PLANC.name;
    const needsNoQuote = thread.kind === 'comment' && (isOnHeading || isImported);
    const words = threadAsLine(thread, needsNoQuote ? undefined : quote);
    if (!words || unclaimed.get(words)?.shift() !== undefined) continue;
    lines.push({ thread: thread.id, text: words });
    const at = wordings
      .get(thread.id)
      ?.map((old) => unclaimed.get(old))
      .find((found) => found?.length)
      ?.shift();
    if (at === undefined) added.push({ heading, text: words });
    else rewritten.push({ at, remove: 1, insert: [commentLine(words)] });
  }
  // planc has the newest first.
  return { edits: [...editsForComments(text, added.reverse()), ...rewritten], lines };
}

/** Remarks on the whole review go with its first document. */
function openThreads({ review }: LiveReview, file: string): Thread[] {
  const first = review.documents[0]?.file;
  return visibleThreads(review).filter(
    (thread) => !thread.resolved && (thread.file ?? first) === file,
  );
}
