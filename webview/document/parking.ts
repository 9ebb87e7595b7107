import { all, nearChunks } from './dom';

/*
 * The browser walks every laid-out element at each frame, which in a long document takes more than
 * the frame. A parked chunk keeps its height, and is skipped while it is out of sight. Only far ones
 * are parked, as that also clips whatever reaches out of a chunk.
 */

/** A shorter document gains nothing. */
const LEAST_CHUNKS = 8;

export function parkFarChunks(): void {
  const chunks = all('.chunk');
  if (chunks.length < LEAST_CHUNKS) return;
  const [first, after] = nearChunks();
  // All are measured before any is changed, so that the page is laid out once.
  const changes = chunks.flatMap((chunk, index) => {
    const isFar = index < first || index >= after;
    if (isFar === chunk.hasAttribute('data-parked')) return [];
    return [{ chunk, height: isFar ? chunk.getBoundingClientRect().height : 0 }];
  });
  for (const { chunk, height } of changes) {
    chunk.style.containIntrinsicHeight = `${height}px`;
    chunk.toggleAttribute('data-parked', height > 0);
  }
}

/** For when their heights may have changed. */
export function unparkAll(): void {
  for (const chunk of all('.chunk')) chunk.removeAttribute('data-parked');
}
