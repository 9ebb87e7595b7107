import type { Anchor, PageElement } from '../../src/core/model';
import { escapeHtml } from '../../src/core/export/html';
import type { Lines } from '../../src/core/text/lines';
import { occurrences, type Span } from '../../src/core/text/span';
import type { Placed } from '../../src/core/view';
import { elementOf, type Card } from '../comments/cards';
import { activeCard } from '../state/layout';
import type { Mark } from './messages';

/** A shorter text could well stand once in the source and yet be something else. */
const LEAST_LENGTH = 4;

/** Where in the source an element or its text stands, if that is beyond doubt. */
export function sourceOf(
  { text = '', selector, isText }: PageElement,
  source: string,
  within: Span,
): Span | undefined {
  const id = !isText && /^#([\w-]+)$/.exec(selector)?.[1];
  const part = source.slice(within.start, within.end);
  for (const wanted of [
    id && `id="${id}"`,
    text,
    escapeHtml(text),
    text.replaceAll('&', '&amp;'),
  ]) {
    const [start, another] =
      wanted && wanted.length >= LEAST_LENGTH ? occurrences(part, wanted, 2) : [];
    if (wanted && start !== undefined && another === undefined)
      return { start: within.start + start, end: within.start + start + wanted.length };
  }
  return undefined;
}

export function anchored(
  span: Span | undefined,
  revision: string,
  lines: Lines,
): { anchor?: Anchor; placed: Placed } {
  return span
    ? { anchor: { revision, ...span }, placed: { place: { ...span, ...lines.rangeOf(span) } } }
    : { placed: {} };
}

export function marksOf(cards: Card[]): Mark[] {
  return cards.flatMap((card) => {
    const { id, thread, place } = card;
    const element = elementOf(card);
    if (!element || thread?.resolved) return [];
    const isQuestion = thread?.messages.every(({ author }) => author.role === 'agent');
    // An exported page's own threads have long ids.
    const label = thread ? `${isQuestion ? '? ' : ''}${/^t\d+$/.test(id) ? id : '●'}` : '…';
    return [
      { id, label, element, reworded: place && thread?.quote, isActive: id === activeCard.value },
    ];
  });
}
