import { diffArrays } from 'diff';
import { partitionPoint } from './text/span';

/** `length` items that are the same from index `before` in one list and `after` in the other. */
export interface Match {
  before: number;
  after: number;
  length: number;
}

/** These bound the time of a diff, and unlike a timeout give the same result on every run. */
const MAX_EDITS = 300;
const MAX_SPLITS = 4;

/**
 * The runs that two lists share, in order. Lists that differ too much to compare directly are split
 * at the items that each has once; what is still too different after that counts as changed.
 */
export function commonRuns(before: readonly string[], after: readonly string[]): Match[] {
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
  const compare = (change: Change, splits: number): void => {
    const shorter = Math.min(change.beforeEnd - change.before, change.afterEnd - change.after);
    let [head, tail] = [0, 0];
    while (head < shorter && before[change.before + head] === after[change.after + head]) head++;
    while (
      tail < shorter - head &&
      before[change.beforeEnd - 1 - tail] === after[change.afterEnd - 1 - tail]
    )
      tail++;
    add({ before: change.before, after: change.after, length: head });

    const start = { before: change.before + head, after: change.after + head };
    const end = { beforeEnd: change.beforeEnd - tail, afterEnd: change.afterEnd - tail };
    if (head + tail < shorter) {
      const [left, right] = [
        before.slice(start.before, end.beforeEnd),
        after.slice(start.after, end.afterEnd),
      ];
      const direct = commonItems(left, right);
      const pairs = direct ?? (splits < MAX_SPLITS ? longestInOrder(uniquePairs(left, right)) : []);
      let next = start;
      for (const [from, to] of pairs) {
        const match = { before: start.before + from, after: start.after + to, length: 1 };
        if (!direct)
          compare({ ...next, beforeEnd: match.before, afterEnd: match.after }, splits + 1);
        add(match);
        next = { before: match.before + 1, after: match.after + 1 };
      }
      if (!direct && pairs.length > 0) compare({ ...next, ...end }, splits + 1);
    }
    add({ before: end.beforeEnd, after: end.afterEnd, length: tail });
  };
  compare({ before: 0, beforeEnd: before.length, after: 0, afterEnd: after.length }, 0);
  return runs;
}

/** The two indexes of each item that both lists have exactly once, in the order of `before`. */
export function uniquePairs<T>(
  before: readonly (T | undefined)[],
  after: readonly (T | undefined)[],
): [number, number][] {
  const REPEATED = -1;
  const indexesOf = (items: readonly (T | undefined)[]): Map<T, number> => {
    const indexes = new Map<T, number>();
    items.forEach((item, index) => {
      if (item !== undefined) indexes.set(item, indexes.has(item) ? REPEATED : index);
    });
    return indexes;
  };
  const inAfter = indexesOf(after);
  const pairs: [number, number][] = [];
  indexesOf(before).forEach((from, item) => {
    const to = inAfter.get(item) ?? REPEATED;
    if (from !== REPEATED && to !== REPEATED) pairs.push([from, to]);
  });
  return pairs;
}

/** The most pairs that are in order on both sides, by patience sorting. */
function longestInOrder(pairs: [number, number][]): [number, number][] {
  interface Chain {
    pair: [number, number];
    previous?: Chain;
  }
  const ends: Chain[] = [];
  for (const pair of pairs) {
    const length = partitionPoint(ends, (end) => end.pair[1] > pair[1]);
    ends[length] = { pair, previous: ends[length - 1] };
  }
  const longest: [number, number][] = [];
  for (let link = ends.at(-1); link; link = link.previous) longest.push(link.pair);
  return longest.reverse();
}

/** `undefined` if the lists differ by more than `MAX_EDITS`. */
function commonItems(before: string[], after: string[]): [number, number][] | undefined {
  // Items found on one side only can never match, and leaving them out keeps a rewrite cheap.
  const left = indexesFoundIn(before, new Set(after));
  const right = indexesFoundIn(after, new Set(before));
  const changes = diffArrays(
    left.map((index) => before[index]),
    right.map((index) => after[index]),
    { maxEditLength: MAX_EDITS },
  );
  if (!changes) return undefined;
  const pairs: [number, number][] = [];
  let from = 0;
  let to = 0;
  for (const { added, removed, count } of changes) {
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
export interface Change {
  before: number;
  beforeEnd: number;
  after: number;
  afterEnd: number;
}

export function changesBetween(before: readonly string[], after: readonly string[]): Change[] {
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
