import { diffArrays } from 'diff';

/** `length` items that are the same from index `before` in one list and `after` in the other. */
export interface Match {
  before: number;
  after: number;
  length: number;
}

/** Bounds the time of a diff, and unlike a timeout gives the same result on every run. */
const MAX_EDITS = 1000;

/**
 * The runs that two lists share, in order. Where the lists differ too much to compare quickly,
 * only their common beginning and end are reported.
 */
export function commonRuns(before: readonly string[], after: readonly string[]): Match[] {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  let tail = 0;
  while (tail < shorter - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;

  const runs: Match[] = [];
  const add = (match: Match): void => {
    const last = runs.at(-1);
    const continues =
      last &&
      last.before + last.length === match.before &&
      last.after + last.length === match.after;
    if (continues) last.length += match.length;
    else if (match.length > 0) runs.push(match);
  };
  add({ before: 0, after: 0, length: head });
  const middles = [before, after].map((items) => items.slice(head, items.length - tail));
  for (const [from, to] of commonItems(middles[0] ?? [], middles[1] ?? [])) {
    add({ before: head + from, after: head + to, length: 1 });
  }
  add({ before: before.length - tail, after: after.length - tail, length: tail });
  return runs;
}

function commonItems(before: string[], after: string[]): [number, number][] {
  // Items found on one side only can never match, and leaving them out keeps a rewrite cheap.
  const left = indexesFoundIn(before, new Set(after));
  const right = indexesFoundIn(after, new Set(before));
  const changes = diffArrays(
    left.map((index) => before[index]),
    right.map((index) => after[index]),
    { maxEditLength: MAX_EDITS },
  );
  const pairs: [number, number][] = [];
  let from = 0;
  let to = 0;
  for (const { added, removed, count } of changes ?? []) {
    for (let step = 0; !added && !removed && step < count; step++) {
      pairs.push([left[from + step] ?? 0, right[to + step] ?? 0]);
    }
    if (!added) from += count;
    if (!removed) to += count;
  }
  return pairs;
}

function indexesFoundIn(items: string[], others: Set<string>): number[] {
  return items.flatMap((item, index) => (others.has(item) ? [index] : []));
}

/** Items from `before` up to `beforeEnd` gave way to those from `after` up to `afterEnd`. */
interface Change {
  before: number;
  beforeEnd: number;
  after: number;
  afterEnd: number;
}

function changesBetween(before: readonly string[], after: readonly string[]): Change[] {
  const end: Match = { before: before.length, after: after.length, length: 0 };
  const changes: Change[] = [];
  let from = 0;
  let to = 0;
  for (const run of [...commonRuns(before, after), end]) {
    if (run.before > from || run.after > to) {
      changes.push({ before: from, beforeEnd: run.before, after: to, afterEnd: run.after });
    }
    from = run.before + run.length;
    to = run.after + run.length;
  }
  return changes;
}

/** Roughly where a line went: to itself if it was kept, else to what took its place. */
export function followLine(beforeText: string, afterText: string, line: number): number {
  const index = line - 1;
  const changes = changesBetween(beforeText.split('\n'), afterText.split('\n'));
  const change = changes.findLast(({ before }) => before <= index);
  if (!change) return line;
  if (index >= change.beforeEnd) return line + change.afterEnd - change.beforeEnd;
  return Math.min(change.after + index - change.before, change.afterEnd) + 1;
}

const CONTEXT_LINES = 2;

/** The hunks of a unified diff, or '' if no line differs. */
export function unifiedDiff(beforeText: string, afterText: string): string {
  const [before, after] = [splitLines(beforeText), splitLines(afterText)];
  const hunks: [Change, ...Change[]][] = [];
  let previousEnd = -Infinity;
  for (const change of changesBetween(before, after)) {
    if (change.before - previousEnd > 2 * CONTEXT_LINES) hunks.push([change]);
    else hunks.at(-1)?.push(change);
    previousEnd = change.beforeEnd;
  }
  return hunks.map((hunk) => formatHunk(hunk, before, after)).join('\n');
}

function formatHunk(changes: [Change, ...Change[]], before: string[], after: string[]): string {
  const [first] = changes;
  const last = changes.at(-1) ?? first;
  const lead = Math.min(CONTEXT_LINES, first.before);
  const trail = Math.min(CONTEXT_LINES, before.length - last.beforeEnd);
  const range = (start: number, end: number): string =>
    `${end > start ? start + 1 : start},${end - start}`;
  const marked = (mark: string, lines: string[], start: number, end: number): string[] =>
    lines.slice(start, end).map((line) => mark + line);

  const beforeRange = range(first.before - lead, last.beforeEnd + trail);
  const afterRange = range(first.after - lead, last.afterEnd + trail);
  const body = changes.flatMap((change, index) => [
    ...marked(' ', before, changes[index - 1]?.beforeEnd ?? first.before - lead, change.before),
    ...marked('-', before, change.before, change.beforeEnd),
    ...marked('+', after, change.after, change.afterEnd),
  ]);
  const trailing = marked(' ', before, last.beforeEnd, last.beforeEnd + trail);
  return [`@@ -${beforeRange} +${afterRange} @@`, ...body, ...trailing].join('\n');
}

function splitLines(text: string): string[] {
  return text === '' ? [] : text.replace(/\n$/, '').split('\n');
}
