import { capture, on, send, soon } from './channel';
import { boxAround, isOverlay, layer } from './overlay';
import { describeElement, describeRange } from './targets';

const SELECTION_SETTLE_MS = 60;

const isTypedIn = (node: unknown): boolean =>
  node instanceof HTMLElement &&
  (node.isContentEditable || node.matches('input, textarea, select'));

function swallow(event: Event): void {
  event.preventDefault();
  event.stopImmediatePropagation();
}

/** The next element in the direction of an arrow key: up to the parent, down to a child, or along. */
function neighbour(from: Element, key: string): Element | undefined {
  const shown = (parent: Element | null): Element[] =>
    [...(parent?.children ?? [])].filter((child) => child.checkVisibility());
  const kin = shown(from.parentElement);
  const ways: Record<string, Element | null | undefined> = {
    ArrowUp: from === document.body ? from : from.parentElement,
    ArrowDown: shown(from)[0],
    ArrowRight: kin[kin.indexOf(from) + 1],
    ArrowLeft: kin[kin.indexOf(from) - 1],
  };
  const next = ways[key];
  return next && document.body.contains(next) ? next : undefined;
}

/** Until `signal`, the pointer and the arrows aim at an element, and the page gets none of it. */
function aim(signal: AbortSignal): void {
  const drawn = layer();
  let aimed: Element = neighbour(document.body, 'ArrowDown') ?? document.body;
  const show = (element: unknown): void => {
    if (element instanceof Element && document.body.contains(element)) aimed = element;
    drawn.replaceChildren(boxAround(aimed, 'aim'));
  };
  const take = (): void => send({ type: 'picked', element: describeElement(aimed) });
  for (const type of ['pointerdown', 'mousedown', 'mouseup', 'click'] as const)
    capture(type, swallow, signal);
  capture('pointermove', ({ target }) => show(target), signal);
  capture('scroll', () => show(aimed), signal);
  // Not on `click`, which a disabled button never gets.
  capture('pointerup', (event) => (swallow(event), show(event.target), take()), signal);
  capture(
    'keydown',
    (event) => {
      if (event.key !== 'Enter' && !event.key.startsWith('Arrow')) return;
      swallow(event);
      if (event.key === 'Enter') return take();
      show(neighbour(aimed, event.key));
      aimed.scrollIntoView({ block: 'nearest' });
    },
    signal,
  );
  signal.addEventListener('abort', () => drawn.remove());
  show(aimed);
}

function watchSelection(): void {
  let [isPressing, isReported] = [false, false];
  const report = soon(() => {
    const selection = getSelection();
    const range =
      !isPressing && selection?.isCollapsed === false ? selection.getRangeAt(0) : undefined;
    const element = range && describeRange(range);
    if (!element && !isReported) return;
    isReported = element !== undefined;
    const { left = 0, top = 0, bottom = 0 } = range?.getBoundingClientRect() ?? {};
    send({ type: 'selected', selection: element && { element, box: { left, top, bottom } } });
  }, SELECTION_SETTLE_MS);
  capture('pointerdown', () => (isPressing = true));
  for (const type of ['pointerup', 'pointercancel'] as const)
    capture(type, () => ((isPressing = false), report()));
  capture('scroll', report);
  document.addEventListener('selectionchange', report);
  addEventListener('keydown', (event) => {
    const { key, target, ctrlKey, metaKey, altKey } = event;
    if (!isReported || key.length > 1 || ctrlKey || metaKey || altKey || isTypedIn(target)) return;
    send({ type: 'key', key });
  });
}

export function enablePicking({ reportsSelection }: { reportsSelection: boolean }): void {
  let aiming: AbortController | undefined;
  on('picking', ({ isOn }) => {
    const ended = aiming;
    // After the `click` that follows the pick, which must not reach the page either.
    setTimeout(() => ended?.abort());
    aiming = isOn ? new AbortController() : undefined;
    if (aiming) aim(aiming.signal);
  });
  addEventListener('keydown', ({ key, defaultPrevented, isComposing }) => {
    if (key === 'Escape' && !defaultPrevented && !isComposing) send({ type: 'key', key });
  });
  if (reportsSelection) return watchSelection();
  addEventListener('click', ({ target }) => {
    const element =
      target instanceof Element && !isOverlay(target) ? target.closest('[data-note]') : null;
    if (element) send({ type: 'picked', element: describeElement(element) });
  });
}
