import type { Annotation } from '../../core/annotations';
import { hunksBetween } from '../../core/files/hunks';
import { Lines, type LineRange } from '../../core/text/lines';
import { textsOf } from '../changes/changed-file';
import type { LiveReview } from '../live-review';
import { addAnnotations, removeAnnotations } from './annotations';

/** One of an editor's diagnostics. */
export interface Problem extends LineRange {
  file: string;
  source: string;
  message: string;
  isError: boolean;
}

/** Not by its line number, which changes with every edit above it. */
function keyOf({ source, filePath, text, originalCode }: Annotation): string {
  return JSON.stringify([source, filePath, text, originalCode]);
}

function onChangedLines(live: LiveReview, file: string, problems: Problem[]): Annotation[] {
  const change = live.listing?.files.get(file);
  const { before = '', after } = change ? textsOf(change) : {};
  if (after === undefined || problems.length === 0) return [];
  const [lines, hunks] = [new Lines(after), hunksBetween(before, after)];
  return problems.flatMap(({ source, message, isError, ...range }) => {
    const [lineStart = 1, lineEnd = 1] = [range.startLine, range.endLine].map((line) =>
      Math.min(line, lines.count),
    );
    const isChanged = hunks.some(
      (hunk) => Math.max(hunk.after + 1, lineStart) <= Math.min(hunk.afterEnd, lineEnd),
    );
    const { start, end } = lines.spanOf(lineStart, lineEnd);
    const said = { source, type: isError ? 'concern' : 'comment', text: message };
    const originalCode = after.slice(start, end);
    return isChanged ? { ...said, filePath: file, lineStart, lineEnd, originalCode } : [];
  });
}

/**
 * Makes the review's problems those that `problemsIn` tells of, on changed lines. One that is there
 * already stays as it is, also if the person dismissed it. A file with `undefined` is left alone.
 */
export function syncProblems(
  live: LiveReview,
  problemsIn: (file: string) => Problem[] | undefined,
): { added: number; removed: number; kept: number } {
  const files = [...(live.listing?.files.keys() ?? [])].map((file) => ({
    file,
    problems: problemsIn(file),
  }));
  const wanted = files.flatMap(({ file, problems = [] }) => onChangedLines(live, file, problems));
  const unknown = new Set(files.flatMap(({ file, problems }) => (problems ? [] : file)));
  const wantedKeys = new Set(wanted.map(keyOf));
  const removed = removeAnnotations(
    live,
    (known) =>
      known.isProblem === true &&
      !unknown.has(String(known.filePath)) &&
      !wantedKeys.has(keyOf(known)),
  );

  const present = new Map<string, number>();
  for (const { annotation } of live.review.threads.values()) {
    if (annotation?.isProblem)
      present.set(keyOf(annotation), (present.get(keyOf(annotation)) ?? 0) + 1);
  }
  const fresh = wanted.filter((annotation) => {
    const count = present.get(keyOf(annotation)) ?? 0;
    present.set(keyOf(annotation), count - 1);
    return count <= 0;
  });
  addAnnotations(live, fresh, { isProblem: true });
  return { added: fresh.length, removed, kept: wanted.length - fresh.length };
}
