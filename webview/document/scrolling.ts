import { followLine } from '../../src/core/diff';
import type { Span } from '../../src/core/text/span';
import { unfold } from '../state/comparison';
import { keep, keptState } from '../state/kept';
import { narrowTab } from '../state/layout';
import { review } from '../state/review';
import { all, BLOCK, blockAt, elements, firstInView, rangeOfSpan, rectOfSpan, spanOf } from './dom';
import { chunksUpTo, model, mountedChunks, type DocumentModel } from './model';

const EDGE_PX = 48;

/** A line, and how far below the top of the view its block begins. */
export interface ReadingPosition {
  file: string;
  line: number;
  offsetPx: number;
}

const positions = new Map<string, ReadingPosition>();

/** A position that outlasts the page holds for one file in one round. */
const keyOf = (file: string): string => `${review.peek().round} ${file}`;

/** Where the person is in `shown`, which must be the model that the page holds. */
export function notePosition(shown: DocumentModel): void {
  const { scroller, article } = elements;
  if (!scroller || !article?.checkVisibility()) return;
  const blocks = all(BLOCK);
  const block = blocks[firstInView(blocks)] ?? blocks.at(-1);
  if (!block) return;
  const position = {
    file: shown.file,
    // Line 0 is the very top, which stays the top whatever is put in above the first block.
    line: scroller.scrollTop === 0 ? 0 : shown.lines.lineAt(spanOf(block).start),
    offsetPx: block.getBoundingClientRect().top - scroller.getBoundingClientRect().top,
  };
  positions.set(shown.file, position);
  keep({ reading: { ...position, file: keyOf(shown.file) } });
}

export function forgetPositions(): void {
  positions.clear();
  keep({ reading: undefined });
}

/** Where to be in `next`, which takes the place of `shown`. */
export function positionIn(
  next: DocumentModel,
  shown?: DocumentModel,
): ReadingPosition | undefined {
  const { reading } = keptState();
  const kept = reading?.file === keyOf(next.file) ? { ...reading, file: next.file } : undefined;
  const position = positions.get(next.file) ?? kept;
  if (!position?.line || shown?.file !== next.file) return position;
  return { ...position, line: followLine(shown.lines.text, next.lines.text, position.line) };
}

export function restorePosition(position: ReadingPosition | undefined): void {
  const { scroller } = elements;
  if (!scroller) return;
  if (!position?.line) {
    if (positions.size > 0) scroller.scrollTop = 0;
    return;
  }
  const block = blockAt(model.peek().lines.endOf(position.line));
  const top = (block?.getBoundingClientRect().top ?? 0) - scroller.getBoundingClientRect().top;
  scroller.scrollTop += top - position.offsetPx;
}

/** Resolves once the page has caught up with the signals. */
export function rendered(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}

export async function mountUpTo(offset: number): Promise<void> {
  // One more, so that there is enough below to scroll it to the top.
  const needed = Math.min(chunksUpTo(offset) + 1, model.peek().chunks.length);
  if (mountedChunks.peek() >= needed && narrowTab.peek() === 'document') return;
  narrowTab.value = 'document';
  mountedChunks.value = Math.max(mountedChunks.peek(), needed);
  await rendered();
}

/** Scrolls a span into view: to the top, or only if it is out of sight. */
export async function reveal(span: Span, where: 'top' | 'if-needed' = 'if-needed'): Promise<void> {
  await mountUpTo(span.end);
  const fold = all('[data-fold]')
    .map(spanOf)
    .find(({ start, end }) => start <= span.start && span.start < end);
  if (fold) {
    unfold(fold);
    await rendered();
    await mountUpTo(span.end);
  }
  const start = rangeOfSpan(span)?.startContainer.parentElement;
  for (let part = start?.closest('details'); part; part = part.parentElement?.closest('details')) {
    part.open = true;
  }
  const [rect, { scroller }] = [rectOfSpan(span), elements];
  if (!rect || !scroller) return;
  const view = scroller.getBoundingClientRect();
  if (where === 'top') scroller.scrollTop += rect.top - view.top - EDGE_PX / 3;
  else if (rect.top < view.top + EDGE_PX || rect.bottom > view.bottom - EDGE_PX) {
    scroller.scrollTop += rect.top - view.top - view.height / 3;
  }
  const sideways = start?.closest('.table-frame, .art');
  if (sideways) start?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
}
