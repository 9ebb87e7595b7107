import { signal } from '@preact/signals';
import { LENSES } from '../../src/core/events';
import type { Span } from '../../src/core/text/span';
import { nearChunks, rangeOfSpan } from './dom';
import { model } from './model';

/** One for each colleague. */
export const INKS = ['ink-1', 'ink-2', 'ink-3', 'ink-4', 'ink-5'] as const;

/** Later ones are painted over earlier ones. Each has a `::highlight()` rule. */
const MARKS = [
  ...LENSES,
  'comment',
  'change',
  'insert',
  'concern',
  ...INKS,
  'active',
  'match',
  'current-match',
] as const;

export type Mark = (typeof MARKS)[number];

/** The browser goes over every highlight at each keystroke, so only those near the view exist. */
const nearView = signal<Span>({ start: 0, end: 0 });

/** For when the document has scrolled or changed. Goes by whole chunks, so it is seldom news. */
export function followView(): void {
  const [{ chunks }, [first, after]] = [model.peek(), nearChunks()];
  const [start, end] = [chunks[first]?.start ?? 0, chunks[after]?.start ?? Infinity];
  if (start !== nearView.peek().start || end !== nearView.peek().end)
    nearView.value = { start, end };
}

/** Colours spans without touching the page's elements, so a selection and the layout are left alone. */
export function paint(mark: Mark, spans: Span[]): void {
  // Chromium passes a highlight's style down from the document. Other browsers need it on each run.
  document.documentElement.classList.toggle('uninherited', !/Chrome\//.test(navigator.userAgent));
  const highlight = new Highlight();
  highlight.priority = MARKS.indexOf(mark);
  const near = nearView.value;
  for (const span of spans) {
    const range = span.end >= near.start && span.start < near.end && rangeOfSpan(span);
    if (range) highlight.add(new StaticRange(range));
  }
  if (highlight.size > 0) CSS.highlights.set(mark, highlight);
  else CSS.highlights.delete(mark);
}
