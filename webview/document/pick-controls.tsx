import { useSignalEffect } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { partitionPoint } from '../../src/core/text/span';
import { KindButtons } from '../comments/kind-buttons';
import { attachHere } from '../comments/reattach';
import { Icon } from '../ui/icon';
import { all, BLOCK, blockLevelWith, dependOnDocument, elements, spanOf } from './dom';
import { model } from './model';
import {
  earlierSelection,
  pick,
  pickBlock,
  pickedSpan,
  readSelection,
  selectedRects,
  selection,
  startThread,
} from './picking';

const GAP_PX = 6;

/** The outermost blocks that lie within the pick. */
function pickedBlocks(): HTMLElement[] {
  const span = pickedSpan();
  if (!span) return [];
  const blocks = all(BLOCK);
  const picked: HTMLElement[] = [];
  for (const block of blocks.slice(
    partitionPoint(blocks, (each) => spanOf(each).start >= span.start),
  )) {
    const { start, end } = spanOf(block);
    if (start > span.end) break;
    if (end <= span.end && !picked.at(-1)?.contains(block)) picked.push(block);
  }
  return picked;
}

/** The "+" beside the block under the pointer. A click picks it; Shift or a drag picks a range. */
export function BlockHandle(): VNode {
  const [block, setBlock] = useState<HTMLElement | undefined>(undefined);
  const handle = useRef<HTMLButtonElement>(null);
  const isDragging = useRef(false);

  useEffect(() => {
    const column = handle.current?.parentElement;
    const listening = new AbortController();
    const { signal } = listening;
    const onMove = (event: PointerEvent): void => {
      const level = blockLevelWith(event.clientY);
      if (level && isDragging.current) pickBlock(level, { extend: true, byPointer: true });
      if (level && (event.target !== handle.current || isDragging.current)) setBlock(level);
    };
    column?.addEventListener('pointermove', onMove, { signal });
    column?.addEventListener('pointerdown', onMove, { signal });
    column?.addEventListener(
      'pointerleave',
      ({ pointerType }) => pointerType === 'touch' || setBlock(undefined),
      { signal },
    );
    addEventListener('pointerup', () => (isDragging.current = false), { signal });
    return () => listening.abort();
  }, []);

  useSignalEffect(() => {
    dependOnDocument();
    const picked = pickedBlocks();
    picked.forEach((element) => element.toggleAttribute('data-picked', true));
    return () => picked.forEach((element) => element.removeAttribute('data-picked'));
  });

  const top =
    block?.isConnected &&
    block.getBoundingClientRect().top - (elements.article?.getBoundingClientRect().top ?? 0);
  const line = block && model.value.lines.lineAt(spanOf(block).start);
  return (
    <button
      ref={handle}
      type="button"
      class="block-handle"
      // The keyboard has j and k for this.
      tabIndex={-1}
      hidden={typeof top !== 'number'}
      style={{ top: `${top || 0}px` }}
      aria-label={`Pick the block at line ${line}`}
      title={`Line ${line}. Click to pick; drag or Shift-click for a range.`}
      onPointerDown={(event) => {
        event.preventDefault();
        event.stopPropagation();
        isDragging.current = true;
        elements.article?.focus({ preventScroll: true });
        if (block) pickBlock(block, { extend: event.shiftKey, byPointer: true });
      }}
    >
      <Icon name="add" />
    </button>
  );
}

/** What can be said about the selection or the pick, next to it. */
export function ActionBar(): VNode | null {
  const bar = useRef<HTMLDivElement>(null);
  const [isPressing, setPressing] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    document.addEventListener('selectionchange', readSelection, { signal });
    addEventListener(
      'pointerdown',
      ({ target }) => setPressing(!bar.current?.contains(target as Node)),
      { signal, capture: true },
    );
    for (const type of ['pointerup', 'pointercancel', 'blur'])
      addEventListener(type, () => setPressing(false), { signal });
    return () => listening.abort();
  }, []);

  const span = isPressing
    ? undefined
    : (selection.value ??
      earlierSelection.value ??
      (pick.value?.byPointer ? pickedSpan() : undefined));
  useLayoutEffect(() => {
    const [element, column, view] = [
      bar.current,
      elements.article,
      elements.scroller?.getBoundingClientRect(),
    ];
    if (!span || !element || !column || !view) return;
    const rects =
      (selection.value ?? earlierSelection.value)
        ? selectedRects()
        : pickedBlocks().map((block) => block.getBoundingClientRect());
    const [first, last, origin] = [rects[0], rects.at(-1), column.getBoundingClientRect()];
    if (!first || !last) return;
    const { offsetWidth, offsetHeight } = element;
    const above = first.top - offsetHeight - GAP_PX;
    const top =
      above >= view.top
        ? above
        : Math.min(last.bottom + GAP_PX, view.bottom - offsetHeight - GAP_PX);
    const left = Math.max(view.left + GAP_PX, Math.min(first.left, origin.right - offsetWidth));
    element.style.translate = `${Math.round(left - origin.left)}px ${Math.round(top - origin.top)}px`;
  }, [span?.start, span?.end]);

  if (!span) return null;
  return (
    // Pressing a button must not take the selection away.
    <div
      ref={bar}
      class="action-bar"
      role="toolbar"
      aria-label="Say something about this"
      onMouseDown={(event) => event.preventDefault()}
    >
      <KindButtons onKind={startThread} onAttach={attachHere} />
    </div>
  );
}
