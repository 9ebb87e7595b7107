import { signal } from '@preact/signals';
import { withWholeMarks } from '../../src/core/markdown/selection';
import type { Anchor, ThreadKind } from '../../src/core/model';
import { formatLines } from '../../src/core/text/lines';
import { occurrences, type Span } from '../../src/core/text/span';
import type { Placed } from '../../src/core/view';
import { comparison, shownRevision } from '../state/comparison';
import { openDraft } from '../state/drafts';
import { announcement, showToast } from '../state/notices';
import { isOnDocumentTab, tabKeyboard } from '../state/tabs';
import {
  all,
  BLOCK,
  blockAt,
  blockLevelWith,
  EARLIER_RUN,
  elements,
  firstInView,
  isVisible,
  rangeOfSpan,
  RUN,
  spanOf,
  spanOfRange,
} from './dom';
import { model } from './model';
import { mountUpTo } from './scrolling';

/** The selected text. */
export const selection = signal<Span | undefined>(undefined);

/** In a comparison: selected text that only the earlier revision has, as a span of that. */
export const earlierSelection = signal<Span | undefined>(undefined);

/** The picked blocks, from where the pick began to where it is now. */
export const pick = signal<{ anchor: Span; head: Span; byPointer: boolean } | undefined>(undefined);

export function pickedSpan(): Span | undefined {
  if (!pick.value) return undefined;
  const { anchor, head } = pick.value;
  return { start: Math.min(anchor.start, head.start), end: Math.max(anchor.end, head.end) };
}

export function readSelection(): void {
  const current = getSelection();
  const range = current?.rangeCount ? current.getRangeAt(0) : undefined;
  const isInDocument =
    range && !range.collapsed && elements.article && range.intersectsNode(elements.article);
  // Side by side, a selection that begins on the left takes in some of the right as well.
  const isOnLeft = range?.startContainer.parentElement?.closest('.sides > :first-child');
  selection.value =
    isInDocument && !isOnLeft ? (spanOfRange(range) ?? spanInWidget(range)) : undefined;
  earlierSelection.value =
    isInDocument && !selection.value ? spanOfRange(range, EARLIER_RUN) : undefined;
}

/** A widget's text has no runs. Words that its source has once mean that place, and others all of it. */
function spanInWidget(range: Range): Span | undefined {
  const widget = range.startContainer.parentElement?.closest<HTMLElement>('.widget');
  const words = range.toString().trim();
  if (!widget || !words) return undefined;
  const { start, end } = spanOf(widget);
  const [at, again] = occurrences(model.value.lines.text.slice(start, end), words, 2);
  return at === undefined || again !== undefined
    ? { start, end }
    : { start: start + at, end: start + at + words.length };
}

export function select(span: Span): void {
  const range = rangeOfSpan(span);
  if (!range) return;
  getSelection()?.setBaseAndExtent(
    range.startContainer,
    range.startOffset,
    range.endContainer,
    range.endOffset,
  );
  readSelection();
}

export function clearSelection(): void {
  if (selection.peek() ?? earlierSelection.peek()) getSelection()?.removeAllRanges();
  selection.value = earlierSelection.value = undefined;
}

export function pickBlock(block: HTMLElement, { extend = false, byPointer = false } = {}): void {
  clearSelection();
  const head = spanOf(block);
  pick.value = { anchor: (extend && pick.value?.anchor) || head, head, byPointer };
}

function headBlock(): HTMLElement | undefined {
  const head = pick.value?.head;
  return head && all(BLOCK).find((block) => block.dataset.block === `${head.start},${head.end}`);
}

function isInView(block: HTMLElement): boolean {
  const [rect, view] = [block.getBoundingClientRect(), elements.scroller?.getBoundingClientRect()];
  return view !== undefined && rect.bottom > view.top && rect.top < view.bottom;
}

/** Picks the next or the previous block, or the first one in sight if the pick is not. */
export async function movePick(step: 1 | -1, extend: boolean): Promise<void> {
  await mountUpTo(pick.value?.head.end ?? 0);
  const blocks = all(BLOCK);
  const from = selection.value ? blockAt(selection.value.start) : headBlock();
  let index = from && isInView(from) ? blocks.indexOf(from) + step : firstInView(blocks);
  // A range of lines goes from line to line, and not by way of the block that holds them.
  const isSkipped = (block: HTMLElement): boolean =>
    !isVisible(block) || (extend && block.contains(from ?? null));
  while (blocks[index] && isSkipped(blocks[index] as HTMLElement)) index += step;
  const block = blocks[index];
  if (!block) return;
  pickBlock(block, { extend });
  focusBlock(block);
  const span = pickedSpan();
  if (extend && span) announcement.value = `Lines ${formatLines(model.value.lines.rangeOf(span))}`;
}

/** Real focus, so that a screen reader reads the block and Tab goes on from it. */
function focusBlock(block: HTMLElement): void {
  block.tabIndex = -1;
  block.focus({ preventScroll: true });
  const isTall = block.offsetHeight > (elements.scroller?.clientHeight ?? 0) / 2;
  (isTall ? (block.querySelector(RUN) ?? block) : block).scrollIntoView({ block: 'nearest' });
}

/** Gives the keyboard back to what is being read, as after a comment box closes. */
export function focusDocument(): void {
  if (!isOnDocumentTab.peek()) return tabKeyboard.peek()?.focus();
  (headBlock()?.closest<HTMLElement>('[tabindex]') ?? elements.article)?.focus({
    preventScroll: true,
  });
}

/** For when the element that had the keyboard has gone, or none has had it yet. */
export function catchKeyboard(): void {
  if (document.activeElement === document.body) focusDocument();
}

/** Selects the first word of the picked block, or the word after or before the selection. */
export function selectWord(step: 1 | -1): void {
  const blocks = all(BLOCK);
  const block = headBlock() ?? blocks[firstInView(blocks)];
  const from =
    selection.value ?? (block && { start: spanOf(block).start, end: spanOf(block).start });
  if (!from) return;
  const REACH = 2000;
  const base = step === 1 ? from.end : Math.max(0, from.start - REACH);
  const near = model.value.lines.text.slice(base, step === 1 ? base + REACH : from.start);
  const words = [...new Intl.Segmenter(undefined, { granularity: 'word' }).segment(near)]
    .filter(({ isWordLike }) => isWordLike)
    .map(({ index, segment }) => ({ start: base + index, end: base + index + segment.length }));
  // A link's address is a word of the source that is not on the screen.
  const word = (step === 1 ? words : words.reverse()).find((span) => rangeOfSpan(span));
  if (!word) return;
  select(word);
  rangeOfSpan(word)?.startContainer.parentElement?.scrollIntoView({ block: 'nearest' });
  announcement.value = model.value.lines.text.slice(word.start, word.end);
}

/** The selected text, or else the picked blocks, as a thread's target. */
export function takeTarget(): { file: string; anchor: Anchor; placed: Placed } | undefined {
  readSelection();
  const { file, lines, blocks } = model.value;
  const [removed, before] = [earlierSelection.value, comparison.value?.before];
  const span = selection.value ? withWholeMarks(blocks, selection.value) : pickedSpan();
  const near = spanOf(
    blockLevelWith(selectedRects()[0]?.bottom ?? 0) ??
      all(BLOCK)[firstInView(all(BLOCK))] ??
      document.body,
  ).start;
  clearSelection();
  if (pick.value?.byPointer) pick.value = undefined;
  if (removed && before) {
    const quote = before.text.slice(removed.start, removed.end);
    return { file, anchor: { revision: before.revision, ...removed }, placed: { quote, near } };
  }
  if (!span) {
    showToast({ text: 'Select some text first, or press j to pick a block.' });
    return undefined;
  }
  const placed = {
    place: { ...span, ...lines.rangeOf(span) },
    quote: lines.text.slice(span.start, span.end),
  };
  return { file, anchor: { revision: shownRevision.value, ...span }, placed };
}

export function selectedRects(): DOMRect[] {
  const current = getSelection();
  const range =
    (selection.value && rangeOfSpan(selection.value)) ??
    (current?.rangeCount ? current.getRangeAt(0) : undefined);
  return [...(range?.getClientRects() ?? [])];
}

export function startThread(kind: ThreadKind): void {
  const target = takeTarget();
  if (!target) return;
  const { file, anchor, placed } = target;
  openDraft(
    { type: 'thread', kind, file, anchor },
    { text: kind === 'replace' ? placed.quote : '', placed },
  );
}
