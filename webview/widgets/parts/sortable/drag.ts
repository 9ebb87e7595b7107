import type { Place } from '../../../../src/core/widgets/kinds/sortable-model';

/** A press that moves less than this is a click. */
const SLACK_PX = 5;
/** This near to the top or the bottom, the page scrolls: faster the nearer. */
const EDGE_PX = 56;
const TOP_SPEED_PX_PER_MS = 0.9;

interface Drag {
  /** The element around all the lists. */
  board: HTMLElement;
  /** The item's element, which keeps its place while the card in it follows the pointer. */
  slot: HTMLElement;
  onOver: (place: Place) => void;
  /** With no place if it was cancelled. Not called for a press that never became a drag. */
  onEnd: (place?: Place) => void;
}

const clamp = (value: number, least: number, most: number): number =>
  Math.max(least, Math.min(most, value));

/** Follows a press until it is let go. The result stops it without a word. */
export function followDrag(press: PointerEvent, { board, slot, onOver, onEnd }: Drag): () => void {
  const card = slot.firstElementChild as HTMLElement;
  const start = slot.getBoundingClientRect();
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  let pointer = press;
  let place: Place | undefined;
  let frame = 0;
  let lastTime: number | undefined;

  const follow = (): void => {
    const [home, bounds] = [slot.getBoundingClientRect(), board.getBoundingClientRect()];
    const left = start.left + pointer.clientX - press.clientX;
    const top = start.top + pointer.clientY - press.clientY;
    // Kept to the board, or it would stretch the page.
    const x = clamp(left, bounds.left - 8, bounds.right + 8 - home.width) - home.left;
    const y = clamp(top, bounds.top - 8, bounds.bottom + 8 - home.height) - home.top;
    card.style.translate = `${x}px ${y}px`;
    const next = placeAt(board, slot, pointer);
    if (next.list !== place?.list || next.index !== place.index) onOver((place = next));
  };
  const onFrame = (time: number): void => {
    if (!slot.isConnected) return end();
    scrollNearEdge(board, pointer.clientY, Math.min(50, time - (lastTime ?? time)));
    lastTime = time;
    follow();
    frame = requestAnimationFrame(onFrame);
  };
  const stop = (): void => {
    listening.abort();
    cancelAnimationFrame(frame);
    card.style.translate = '';
  };
  const end = (at?: Place): void => {
    stop();
    if (place) onEnd(at);
  };

  const onMove = (event: PointerEvent): void => {
    if (event.pointerId !== press.pointerId) return;
    pointer = event;
    const distance = Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY);
    if (!place && distance < SLACK_PX) return;
    if (!place) {
      // So that letting go outside the panel is heard of too.
      board.setPointerCapture(press.pointerId);
      frame = requestAnimationFrame(onFrame);
    }
    getSelection()?.removeAllRanges();
    follow();
  };
  const onKey = (event: KeyboardEvent): void => {
    if (event.key !== 'Escape' || !place) return;
    event.stopPropagation();
    end();
  };
  const isOwn = ({ pointerId }: PointerEvent): boolean => pointerId === press.pointerId;
  addEventListener('pointermove', onMove, options);
  addEventListener('pointerup', (event) => isOwn(event) && end(place), options);
  addEventListener('pointercancel', (event) => isOwn(event) && end(), options);
  addEventListener('keydown', onKey, options);
  return stop;
}

/** The place in the nearest list. Nothing shifts during a drag, so it does not flicker. */
function placeAt(board: HTMLElement, slot: HTMLElement, { clientX, clientY }: PointerEvent): Place {
  const distanceTo = (element: HTMLElement): number => {
    const { left, right, top, bottom } = element.getBoundingClientRect();
    return Math.hypot(clientX - clamp(clientX, left, right), clientY - clamp(clientY, top, bottom));
  };
  const list = [...board.querySelectorAll<HTMLElement>('[data-list]')].reduce((nearest, other) =>
    distanceTo(other) < distanceTo(nearest) ? other : nearest,
  );
  const above = [...list.querySelectorAll('[data-item]')].filter((other) => {
    const { top, height } = other.getBoundingClientRect();
    return other !== slot && top + height / 2 < clientY;
  });
  return { list: list.dataset.list ?? '', index: above.length };
}

/** Only as far as there is more of the board to see. */
function scrollNearEdge(board: HTMLElement, y: number, elapsedMs: number): void {
  const scroller = board.closest('.scroller');
  const { top, bottom } = scroller?.getBoundingClientRect() ?? { top: 0, bottom: innerHeight };
  const bounds = board.getBoundingClientRect();
  const upward = bounds.top < top + EDGE_PX ? clamp(top + EDGE_PX - y, 0, EDGE_PX) : 0;
  const downward = bounds.bottom > bottom - EDGE_PX ? clamp(y - bottom + EDGE_PX, 0, EDGE_PX) : 0;
  const distance = ((downward - upward) / EDGE_PX) * TOP_SPEED_PX_PER_MS * elapsedMs;
  if (distance !== 0) (scroller ?? window).scrollBy(0, distance);
}
