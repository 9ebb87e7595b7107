import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { narrowTab } from '../state/layout';
import { CodeLines } from './code';
import { documentChanged, elements } from './dom';
import { followView } from './marks';
import { chunksUpTo, model, mountedChunks, type Chunk, type DocumentModel } from './model';
import { renderNode } from './nodes';
import { parkFarChunks, unparkAll } from './parking';
import { clearSelection, pick } from './picking';
import { notePosition, positionIn, restorePosition, type ReadingPosition } from './scrolling';

/** Past this many chunks, the rest of a huge file comes in only as the person scrolls to it. */
const MOST_UNASKED_CHUNKS = 250;
const CHUNKS_AT_ONCE = 2;
const SCROLL_SETTLE_MS = 120;
/** A guess, to give the scroll bar about the right size from the start. */
const LINE_HEIGHT_PX = 22;

function ChunkView({ chunk, shown }: { chunk: Chunk; shown: DocumentModel }): VNode {
  return useMemo(
    () => (
      <div class="chunk">
        {chunk.blocks.map((block) =>
          shown.isSource && block.type === 'code' ? (
            <CodeLines block={block} firstLine={shown.lines.lineAt(block.start)} />
          ) : (
            renderNode(block)
          ),
        )}
      </div>
    ),
    [chunk],
  );
}

/** Shows the document, and keeps the person's place in it when its text, file or form changes. */
export function Document(): VNode {
  const next = model.value;
  const shown = useRef<DocumentModel | undefined>(undefined);
  const position = useRef<ReadingPosition | undefined>(undefined);
  let count = mountedChunks.value;
  if (shown.current !== next) {
    // The page still holds the old text here, and this is the last moment to measure it.
    if (shown.current) notePosition(shown.current);
    position.current = positionIn(next, shown.current);
    const line = position.current?.line ?? 0;
    const needed = line > 0 ? chunksUpTo(next.lines.startOf(line)) + 1 : 1;
    const isSameForm =
      shown.current?.file === next.file && shown.current.isSource === next.isSource;
    count = Math.max(needed, isSameForm ? count : 1);
  }

  useLayoutEffect(() => {
    mountedChunks.value = count;
    documentChanged();
    if (shown.current === next) return;
    unparkAll();
    const isOtherText = shown.current?.lines !== next.lines;
    shown.current = next;
    // They are offsets into the text before.
    clearSelection();
    if (isOtherText) pick.value = undefined;
    restorePosition(position.current);
  }, [next, count]);
  useEffect(() => {
    followView();
    parkFarChunks();
  }, [next, count, narrowTab.value]);

  const tab = narrowTab.value;
  const isFirstTab = useRef(true);
  useLayoutEffect(() => {
    if (!isFirstTab.current) restorePosition(tab === 'document' ? positionIn(next) : undefined);
    isFirstTab.current = false;
  }, [tab]);

  useMounting(count, next.chunks.length);
  useEffect(reparkOnNewWidth, []);
  useEffect(() => {
    let timer: number | undefined;
    const onScroll = (): void => {
      followView();
      clearTimeout(timer);
      timer = setTimeout(() => {
        parkFarChunks();
        if (shown.current) notePosition(shown.current);
      }, SCROLL_SETTLE_MS);
    };
    elements.scroller?.addEventListener('scroll', onScroll, { passive: true });
    return () => elements.scroller?.removeEventListener('scroll', onScroll);
  }, []);

  const isCompared = next.changeCount !== undefined;
  const classes = [
    'document',
    next.isSource && 'source',
    isCompared && 'compared',
    isCompared && next.isSource && 'numbered',
  ];
  const rest = next.chunks[count];
  const restLines = rest ? next.lines.count - next.lines.lineAt(rest.start) : 0;
  return (
    <article
      ref={(element) => void (elements.article = element ?? undefined)}
      class={classes.filter(Boolean).join(' ')}
      aria-label="Document"
      aria-busy={rest !== undefined && count < MOST_UNASKED_CHUNKS}
      tabIndex={0}
    >
      {next.chunks.slice(0, count).map((chunk, index) => (
        <ChunkView key={`${next.isSource} ${index}`} chunk={chunk} shown={next} />
      ))}
      {rest && (
        <div
          style={{ height: `${count < MOST_UNASKED_CHUNKS ? restLines * LINE_HEIGHT_PX : 0}px` }}
        />
      )}
    </article>
  );
}

function reparkOnNewWidth(): () => void {
  let width = elements.article?.offsetWidth;
  let timer: number | undefined;
  const observer = new ResizeObserver(() => {
    if (width === elements.article?.offsetWidth) return;
    width = elements.article?.offsetWidth;
    // Once it has settled, so that dragging a sash lays out only what is near.
    clearTimeout(timer);
    timer = setTimeout(() => {
      unparkAll();
      parkFarChunks();
    }, SCROLL_SETTLE_MS);
  });
  if (elements.article) observer.observe(elements.article);
  return () => {
    clearTimeout(timer);
    observer.disconnect();
  };
}

/** Adds the remaining chunks a few at a time, with a frame for the person between each. */
function useMounting(count: number, total: number): void {
  useEffect(() => {
    const { scroller } = elements;
    if (count >= total || !scroller) return undefined;
    const grow = (): void =>
      void (mountedChunks.value = Math.max(mountedChunks.peek(), count + CHUNKS_AT_ONCE));
    if (count < MOST_UNASKED_CHUNKS) {
      const timer = setTimeout(grow);
      return () => clearTimeout(timer);
    }
    const growNearEnd = (): void => {
      if (scroller.scrollHeight - scroller.scrollTop < 4 * scroller.clientHeight) grow();
    };
    growNearEnd();
    scroller.addEventListener('scroll', growNearEnd, { passive: true });
    return () => scroller.removeEventListener('scroll', growNearEnd);
  }, [count, total]);
}
