import { tokensIn, type Token } from '../anchors/passage';
import { changesBetween, type Change } from '../diff';
import { element, type Element, type Node, type TextRun } from '../markdown/tree';
import type { Span } from '../text/span';

/** A stretch of one text that gave way to a stretch of another. Either may be empty. */
export interface WordChange {
  old: Span;
  now: Span;
}

/** In characters: the longest common text that may be swallowed by the changes around it. */
const MOST_SWALLOWED = 20;

const lengthOf = ({ start, end }: Span): number => end - start;
const sizeOf = ({ old, now }: WordChange): number => Math.max(lengthOf(old), lengthOf(now));

/** A few words that two rewritten stretches happen to share do not keep them apart. */
export function changedWords(before: string, after: string): WordChange[] {
  const [old, now] = [tokensIn(before), tokensIn(after)];
  const textsOf = (tokens: Token[]): string[] => tokens.map(({ text }) => text);
  const spanOf = (tokens: Span[], from: number, to: number): Span => {
    const end = tokens[to - 1]?.end ?? 0;
    return { start: from < to ? (tokens[from]?.start ?? 0) : end, end };
  };
  const spansOf = (change: Change): WordChange => ({
    old: spanOf(old, change.before, change.beforeEnd),
    now: spanOf(now, change.after, change.afterEnd),
  });
  const merged: Change[] = [];
  for (let change of changesBetween(textsOf(old), textsOf(now))) {
    for (let last = merged.at(-1); last; last = merged.at(-1)) {
      const between = lengthOf(spanOf(old, last.beforeEnd, change.before));
      if (between > Math.min(MOST_SWALLOWED, sizeOf(spansOf(last)), sizeOf(spansOf(change)))) break;
      change = { ...change, before: last.before, after: last.after };
      merged.pop();
    }
    merged.push(change);
  }
  return merged.map(spansOf);
}

export function runsIn(node: Node): TextRun[] {
  if (node.type === 'text') return [node];
  return node.type === 'code' ? node.lines : node.children.flatMap(runsIn);
}

export function textIn(node: Node): string {
  return runsIn(node)
    .map(({ value }) => value)
    .join('');
}

/** The part of a run from `from` to `to` of its text. An indivisible run goes whole with its first part. */
function partOf(run: TextRun, from: number, to: number): TextRun[] {
  const [start, end] = [Math.max(0, from), Math.min(run.value.length, to)];
  if (start >= end) return [];
  if (run.value.length !== run.end - run.start) return start === 0 ? [run] : [];
  return [
    { ...run, value: run.value.slice(start, end), start: run.start + start, end: run.start + end },
  ];
}

/** The runs that hold a stretch of their joined text. */
export function runsAt(runs: TextRun[], { start, end }: Span): TextRun[] {
  let offset = 0;
  return runs.flatMap((run) => {
    const base = offset;
    offset += run.value.length;
    return partOf(run, start - base, end - base);
  });
}

export interface Mark extends Span {
  /** Put in ahead of the marked text. */
  lead?: Node;
}

/** Wraps stretches of a block's text, which are in order, in `tag`. */
export function withMarks(block: Element, tag: 'ins' | 'del', marks: Mark[]): Element {
  let [offset, next] = [0, 0];
  const led = new Set<Mark>();
  const markRun = (run: TextRun): Node[] => {
    const [base, nodes] = [offset, [] as Node[]];
    const end = (offset += run.value.length);
    let done = base;
    for (
      let mark = marks[next];
      mark && (mark.start < end || mark.end === end);
      mark = marks[++next]
    ) {
      const start = Math.max(done, mark.start);
      nodes.push(...partOf(run, done - base, start - base));
      if (mark.lead && !led.has(mark)) nodes.push(mark.lead);
      led.add(mark);
      done = Math.min(end, mark.end);
      nodes.push(
        ...partOf(run, start - base, done - base).map((part) =>
          element(tag, part, [part], { class: 'word' }),
        ),
      );
      if (mark.end > end) break;
    }
    return [...nodes, ...partOf(run, done - base, end - base)];
  };
  const markIn = (parent: Element): Element => ({
    ...parent,
    children: parent.children.flatMap((child): Node[] => {
      if (child.type === 'element') return [markIn(child)];
      if (child.type === 'text') return markRun(child);
      offset += textIn(child).length;
      return [child];
    }),
  });
  const marked = markIn(block);
  // Text that is gone from a block with no text left.
  const unplaced = marks.flatMap((mark) => (led.has(mark) ? [] : (mark.lead ?? [])));
  return { ...marked, children: [...marked.children, ...unplaced] };
}
