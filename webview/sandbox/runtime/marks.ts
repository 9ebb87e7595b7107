import type { Mark } from '../messages';
import { capture, on, send, soon } from './channel';
import { boxAround, layer, raise } from './overlay';
import { PageText } from './page-text';
import { find } from './targets';

/** A page that keeps changing is searched again no more often than this. */
const SEARCH_MS = 200;
const PIN_PX = 16;

function pinOn(place: Range | Element, { id, label, isActive }: Mark): HTMLElement {
  const { right, top } =
    place instanceof Range
      ? (place.getClientRects()[0] ?? new DOMRect())
      : place.getBoundingClientRect();
  const pin = Object.assign(document.createElement('button'), {
    textContent: label,
    className: isActive ? 'active' : '',
    tabIndex: -1,
  });
  const lift = place instanceof Range ? PIN_PX - 4 : PIN_PX / 2;
  pin.style.cssText = `right: ${Math.max(0, document.documentElement.clientWidth - right - PIN_PX / 2)}px; top: ${top < 0 ? top - lift : Math.max(0, top - lift)}px`;
  // Not on `click`: the pins may be drawn again between the press and the release.
  pin.addEventListener('pointerdown', () => send({ type: 'mark-clicked', id }));
  return pin;
}

/** Shows what the comments are on, and keeps up as the page moves and changes. */
export function showMarks(): void {
  let marks: Mark[] = [];
  let placed: [Mark, Range | Element][] = [];
  let drawn: HTMLElement | undefined;

  const draw = (): void => {
    if (!drawn && marks.length === 0) return;
    drawn ??= layer();
    const boxes = placed.flatMap(([{ isActive }, place]) =>
      place instanceof Element ? boxAround(place, isActive ? 'active' : '') : [],
    );
    drawn.replaceChildren(...boxes, ...placed.map(([mark, place]) => pinOn(place, mark)));
  };
  const search = (): void => {
    const page = marks.length > 0 ? new PageText() : undefined;
    const found = marks.map((mark) => [mark, page && find(page, mark)] as const);
    placed = found.flatMap(([mark, place]): typeof placed => (place ? [[mark, place]] : []));
    for (const [name, wantsActive] of [
      ['signoff-mark', false],
      ['signoff-active', true],
    ] as const) {
      const ranges = placed.flatMap(([{ isActive }, place]) =>
        place instanceof Range && isActive === wantsActive ? place : [],
      );
      CSS.highlights.set(name, new Highlight(...ranges));
    }
    raise();
    draw();
    send({ type: 'lost', ids: found.flatMap(([{ id }, place]) => (place ? [] : id)) });
  };
  const changes = new MutationObserver(soon(search, SEARCH_MS));

  on('marks', (message) => {
    ({ marks } = message);
    if (marks.length > 0)
      changes.observe(document.body, {
        subtree: true,
        childList: true,
        characterData: true,
        attributes: true,
      });
    else changes.disconnect();
    search();
  });
  on('reveal', ({ id }) => {
    const place = placed.find(([mark]) => mark.id === id)?.[1];
    (place instanceof Range ? place.startContainer.parentElement : place)?.scrollIntoView({
      block: 'center',
    });
  });
  // A rig's values move things without a change to the elements.
  on('tuning', draw);
  for (const type of ['scroll', 'resize', 'transitionend', 'animationend'] as const)
    capture(type, draw);
}
