import { elements, rectOfGap, rectOfSpan } from '../document/dom';
import { offsetOf, type Card } from './cards';
import { stack } from './stack';

const GAP_PX = 8;
/** Puts a card's first line, and not its edge, level with the text. */
const LIFT_PX = 8;

/** Positions the children of a column. Each measurement is kept until what it depends on changes. */
export class CardLayout {
  private cards: Card[] = [];
  private active?: string;
  private readonly heights = new WeakMap<Element, number>();
  private readonly tops = new WeakMap<Element, number>();
  private readonly wanted = new Map<string, number>();
  private articleSize = '';
  private readonly observer = new ResizeObserver((entries) => {
    for (const { target, borderBoxSize } of entries)
      this.heights.set(target, borderBoxSize[0]?.blockSize ?? 0);
    this.arrange();
  });
  private readonly observed = new Set<Element>();

  constructor(private readonly column: HTMLElement) {}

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
    for (const child of this.column.children) (child as HTMLElement).style.top = '';
  }

  private arrange(): void {
    const size = `${elements.article?.offsetWidth} ${elements.article?.offsetHeight}`;
    if (size !== this.articleSize) this.wanted.clear();
    this.articleSize = size;

    const children = [...this.column.children] as HTMLElement[];
    const origin = this.column.getBoundingClientRect().top + LIFT_PX;
    const slots = children.map((element, index) => ({
      wanted: this.wantedTop(this.cards[index - 1], origin),
      height: this.heights.get(element) ?? 0,
    }));
    const pinned = this.cards.findIndex((card) => card.id === this.active && offsetOf(card) > -1);
    const tops = stack(slots, GAP_PX, pinned < 0 ? -1 : pinned + 1);
    children.forEach((element, index) => {
      const top = Math.round(tops[index] ?? 0);
      if (this.tops.get(element) !== top) element.style.top = `${top}px`;
      this.tops.set(element, top);
    });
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
