import { signal } from '@preact/signals';
import { runIndex, sourceOffset, type TextRun } from '../../src/core/markdown/tree';
import { partitionPoint, type Span } from '../../src/core/text/span';

/*
 * The page and the source meet here. A run of text is a <span data-run="start,end"> that holds one
 * text node, and a block that can be picked has data-block="start,end". Both are in source order.
 */

export const RUN = '[data-run]';
/** A run of the earlier text in a comparison. These are in that text's order. */
export const EARLIER_RUN = '[data-earlier]';
export const BLOCK = '[data-block]';

export const elements: { scroller?: HTMLElement; article?: HTMLElement } = {};

/** Goes up whenever the document's elements may have changed. */
const domVersion = signal(0);
const lists = new Map<string, HTMLElement[]>();

export function documentChanged(): void {
  lists.clear();
  domVersion.value = domVersion.peek() + 1;
}

/** Makes the effect that calls this run again when the elements change. */
export function dependOnDocument(): number {
  return domVersion.value;
}

export function all(selector: string): HTMLElement[] {
  const list = lists.get(selector) ?? [
    ...(elements.article?.querySelectorAll<HTMLElement>(selector) ?? []),
  ];
  lists.set(selector, list);
  return list;
}

export function spanAttribute({ start, end }: Span): string {
  return `${start},${end}`;
}

export function spanOf({ dataset }: HTMLElement): Span {
  const [start = 0, end = 0] = (
    dataset.run ??
    dataset.earlier ??
    dataset.block ??
    dataset.fold ??
    ''
  )
    .split(',')
    .map(Number);
  return { start, end };
}

function runOf(element: HTMLElement): Omit<TextRun, 'type'> {
  return { ...spanOf(element), value: element.textContent };
}

export function isVisible(element: Element): boolean {
  return element.checkVisibility();
}

/** The source of the visible text in a range, without white space at either end. */
export function spanOfRange(range: Range, selector = RUN): Span | undefined {
  const runs = all(selector);
  const first = partitionPoint(runs, (run) => range.comparePoint(run, run.childNodes.length) >= 0);
  const last = partitionPoint(runs, (run) => range.comparePoint(run, 0) > 0) - 1;
  const edge = (from: number, step: 1 | -1): number | undefined => {
    for (let index = from; index >= first && index <= last; index += step) {
      const element = runs[index];
      if (!element) break;
      const run = runOf(element);
      const start = indexIn(element, range.startContainer, range.startOffset) ?? 0;
      const end = indexIn(element, range.endContainer, range.endOffset) ?? run.value.length;
      const text = run.value.slice(start, end);
      if (!text.trim()) continue;
      return step === 1
        ? sourceOffset(run, end - text.trimStart().length, 'start')
        : sourceOffset(run, start + text.trimEnd().length, 'end');
    }
    return undefined;
  };
  const [start, end] = [edge(first, 1), edge(last, -1)];
  return start === undefined || end === undefined ? undefined : { start, end };
}

/** The source offset where a click left the caret, if that is in text. */
export function offsetAtCaret(): number | undefined {
  const caret = getSelection();
  const run = caret?.isCollapsed ? caret.anchorNode?.parentElement : undefined;
  return run?.matches(RUN)
    ? sourceOffset(runOf(run), caret?.anchorOffset ?? 0, 'start')
    : undefined;
}

/** Where in a run's text a boundary is, if it is in the run at all. */
function indexIn(run: HTMLElement, container: Node, offset: number): number | undefined {
  if (container === run) return offset === 0 ? 0 : run.textContent.length;
  return container.parentNode === run ? offset : undefined;
}

/** The visible text of a span, if it has any. */
export function rangeOfSpan({ start, end }: Span): Range | undefined {
  const runs = all(RUN);
  const firstIndex = partitionPoint(runs, (run) => spanOf(run).end > start);
  const lastIndex = partitionPoint(runs, (run) => spanOf(run).start >= end) - 1;
  const [first, last] = [runs[firstIndex], runs[lastIndex]];
  if (firstIndex > lastIndex || !first?.firstChild || !last?.firstChild) return undefined;
  const range = new Range();
  range.setStart(first.firstChild, runIndex(runOf(first), start, 'start'));
  range.setEnd(last.firstChild, runIndex(runOf(last), end, 'end'));
  return range;
}

/** The innermost visible block at an offset, or else the last one before it. */
export function blockAt(offset: number): HTMLElement | undefined {
  const blocks = all(BLOCK);
  let index = partitionPoint(blocks, (block) => spanOf(block).start > offset) - 1;
  while (index > 0 && !isVisible(blocks[index] as HTMLElement)) index--;
  return blocks[Math.max(0, index)];
}

/** Where a span starts on the screen. Text that is folded away, or is an image, goes by its block. */
export function rectOfSpan(span: Span): DOMRect | undefined {
  const range = rangeOfSpan(span);
  const element = range?.startContainer.parentElement;
  const rect = element && isVisible(element) ? range.getClientRects()[0] : undefined;
  return rect ?? blockAt(span.start)?.getBoundingClientRect();
}

/** Where text that is gone stood: its struck-out copy in a comparison, or else what follows it. */
export function rectOfGap(offset: number): DOMRect | undefined {
  const next = blockAt(offset);
  const previous = (next?.closest('.sides') ?? next)?.previousElementSibling;
  const isStruck = previous?.matches(
    '[data-change="removed"], .sides:has([data-change="removed"])',
  );
  return (isStruck ? previous : next)?.getBoundingClientRect();
}

/** The index of the first of `list` that begins below the top of what is scrolled into view. */
export function firstInView(list: HTMLElement[], marginPx = 0): number {
  return firstBelow(list, (elements.scroller?.getBoundingClientRect().top ?? 0) + marginPx);
}

/** The index of the first chunk within a screen of the view, and of the one after the last. */
export function nearChunks(): [first: number, after: number] {
  const [chunks, height] = [all('.chunk'), elements.scroller?.clientHeight ?? 0];
  return [firstInView(chunks, -height) - 1, firstInView(chunks, 2 * height)];
}

/** The innermost block level with a point, however narrow the block and wherever the point is. */
export function blockLevelWith(y: number): HTMLElement | undefined {
  const blocks = all(BLOCK);
  let block = blocks[firstBelow(blocks, y) - 1];
  while (block && (!isVisible(block) || block.getBoundingClientRect().bottom < y)) {
    block = block.parentElement?.closest<HTMLElement>(BLOCK) ?? undefined;
  }
  return block;
}

function firstBelow(list: HTMLElement[], top: number): number {
  return partitionPoint(list, (element) => {
    // Measuring inside a parked chunk would lay it out.
    const parked = element.closest('[data-parked]')?.getBoundingClientRect();
    if (parked && (parked.top >= top || parked.bottom < top)) return parked.top >= top;
    // Something folded away has no box, and is where its visible parent is.
    let box: HTMLElement | null = element;
    while (box && !isVisible(box)) box = box.parentElement;
    return (box?.getBoundingClientRect().top ?? 0) >= top;
  });
}
