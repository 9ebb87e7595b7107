import { all, elements, rectOfGap, rectOfSpan } from '../document/dom';
import { offsetOf, type Card } from './cards';
import { stack } from './stack';

const GAP_PX = 8;
/** Puts a card's first line, and not its edge, level with the text. */
const LIFT_PX = 8;
/** Past this many, cards far from the view are hidden: each costs the browser time at every frame. */
const MOST_SHOWN = 100;
const SHOWN_SCREENS = 8;
/** For a card that has not been shown yet. */
const USUAL_HEIGHT_PX = 86;

/** Positions the children of a column. Each measurement is kept until what it depends on changes. */
export class CardLayout {
  private cards: Card[] = [];
  private active?: string;
  private readonly heights = new WeakMap<Element, number>();
  private readonly tops = new WeakMap<Element, number>();
  private readonly wanted = new Map<string, number>();
  private chunkSizes: string[] = [];
  private readonly observer = new ResizeObserver((entries) => {
    for (const { target, borderBoxSize } of entries) {
      const height = borderBoxSize[0]?.blockSize ?? 0;
      if (height > 0) this.heights.set(target, height);
    }
    this.arrange();
  });
  private readonly observed = new Set<Element>();

  /** The scroll position at which far cards were last hidden. */
  private shownAround = elements.scroller?.scrollTop ?? 0;
  private hiding = 0;

  constructor(private readonly column: HTMLElement) {
    elements.scroller?.addEventListener('scroll', this.followScroll, { passive: true });
  }

  /** The column's first child is its heading; the rest are `cards`, in order. */
  update(cards: Card[], active: string | undefined): void {
    this.cards = cards;
    this.active = active;
    const present = new Set([
      ...this.column.children,
      ...(elements.article ? [elements.article] : []),
    ]);
    for (const element of this.observed) {
      if (present.has(element)) continue;
      this.observed.delete(element);
      this.observer.unobserve(element);
    }
    const added = [...present].filter((element) => !this.observed.has(element));
    for (const element of added) {
      this.observed.add(element);
      this.observer.observe(element);
    }
    // Observing an element reports its size before the next paint, and that arranges them.
    if (added.length === 0) this.arrange();
  }

  /** For when the text has moved although the document is the same size. */
  forgetPositions(): void {
    this.wanted.clear();
  }

  dispose(): void {
    this.observer.disconnect();
    elements.scroller?.removeEventListener('scroll', this.followScroll);
    cancelAnimationFrame(this.hiding);
    for (const child of this.column.children) {
      (child as HTMLElement).style.top = '';
      child.removeAttribute('data-far');
    }
  }

  private readonly followScroll = (): void => {
    const top = elements.scroller?.scrollTop ?? 0;
    if (Math.abs(top - this.shownAround) > (SHOWN_SCREENS - 2) * innerHeight) this.hideFar(top);
  };

  private hideFar(middle: number): void {
    const reach = SHOWN_SCREENS * innerHeight;
    const [from, to] = [middle - reach, middle + reach];
    this.shownAround = middle;
    const isCrowded = this.cards.length > MOST_SHOWN;
    [...this.column.children].slice(1).forEach((element) => {
      const top = this.tops.get(element) ?? from;
      const isFar = top + (this.heights.get(element) ?? 0) < from || top > to;
      element.toggleAttribute('data-far', isCrowded && isFar);
    });
  }

  private arrange(): void {
    const children = [...this.column.children] as HTMLElement[];
    const origin = this.column.getBoundingClientRect().top + LIFT_PX;
    this.forgetMoved(origin);
    const slots = children.map((element, index) => ({
      wanted: this.wantedTop(this.cards[index - 1], origin),
      height: this.heights.get(element) ?? USUAL_HEIGHT_PX,
    }));
    const pinned = this.cards.findIndex((card) => card.id === this.active && offsetOf(card) > -1);
    const tops = stack(slots, GAP_PX, pinned < 0 ? -1 : pinned + 1);
    children.forEach((element, index) => {
      const top = Math.round(tops[index] ?? 0);
      if (this.tops.get(element) !== top) element.style.top = `${top}px`;
      this.tops.set(element, top);
    });
    // Not at once, as the observer that called may not change the sizes that it reports.
    cancelAnimationFrame(this.hiding);
    this.hiding = requestAnimationFrame(() => this.hideFar(this.shownAround));
  }

  /** Text stays where it is above the first chunk that has moved, as when more are only appended. */
  private forgetMoved(origin: number): void {
    const boxes = all('.chunk').map((chunk) => chunk.getBoundingClientRect());
    const before = this.chunkSizes;
    this.chunkSizes = boxes.map(({ top, width, height }) =>
      [top - origin, width, height].map(Math.round).join(),
    );
    const moved = before.findIndex((size, index) => size !== this.chunkSizes[index]);
    if (moved < 0) return;
    const still = (boxes[moved - 1]?.bottom ?? -Infinity) - origin;
    for (const [key, top] of this.wanted) if (top >= still) this.wanted.delete(key);
  }

  private wantedTop(card: Card | undefined, origin: number): number {
    if (!card || offsetOf(card) === -1) return 0;
    const { place, near = 0 } = card;
    const key = `${offsetOf(card)},${place?.end}`;
    const top =
      this.wanted.get(key) ??
      Math.max(0, ((place ? rectOfSpan(place) : rectOfGap(near))?.top ?? 0) - origin);
    this.wanted.set(key, top);
    return top;
  }
}
