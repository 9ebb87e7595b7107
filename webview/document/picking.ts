import { signal } from '@preact/signals';
import { withWholeMarks } from '../../src/core/markdown/selection';
import type { ThreadKind } from '../../src/core/model';
import { formatLines } from '../../src/core/text/lines';
import type { Span } from '../../src/core/text/span';
import { openDraft } from '../state/drafts';
import { announcement, showToast } from '../state/notices';
import { shownDocument } from '../state/review';
import {
  all,
  BLOCK,
  blockAt,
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
  selection.value = isInDocument ? spanOfRange(range) : undefined;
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
  if (selection.peek()) getSelection()?.removeAllRanges();
  selection.value = undefined;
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

/** Gives the keyboard back to the document, as after a comment box closes. */
export function focusDocument(): void {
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

/** Opens a comment box on the selected text, or else on the picked blocks. */
export function startThread(kind: ThreadKind): void {
  readSelection();
  const { lines, blocks } = model.value;
  const span = selection.value ? withWholeMarks(blocks, selection.value) : pickedSpan();
  const document = shownDocument.value;
  if (!span || !document)
    return showToast({ text: 'Select some text first, or press j to pick a block.' });
  const quote = lines.text.slice(span.start, span.end);
  clearSelection();
  if (pick.value?.byPointer) pick.value = undefined;
  openDraft(
    { type: 'thread', kind, file: document.file, anchor: { revision: document.revision, ...span } },
    {
      text: kind === 'replace' ? quote : '',
      placed: { place: { ...span, ...lines.rangeOf(span) }, quote },
    },
  );
}
