import type { Span } from '../../src/core/text/span';
import { rangeOfSpan } from './dom';

/** Later ones are painted over earlier ones. Each has a `::highlight()` rule. */
const MARKS = [
  'comment',
  'change',
  'insert',
  'concern',
  'active',
  'match',
  'current-match',
] as const;

export type Mark = (typeof MARKS)[number];

/** Colours spans without touching the page's elements, so a selection and the layout are left alone. */
export function paint(mark: Mark, spans: Span[]): void {
  const highlight = new Highlight();
  highlight.priority = MARKS.indexOf(mark);
  for (const span of spans) {
    const range = rangeOfSpan(span);
    if (range) highlight.add(new StaticRange(range));
  }
  if (highlight.size > 0) CSS.highlights.set(mark, highlight);
  else CSS.highlights.delete(mark);
}
