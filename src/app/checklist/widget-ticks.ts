import type { Tally } from '../../core/checklist/model';
import { tallyOfTicks, type Tickable } from '../../core/checklist/ticks';
import type { CheckTarget } from '../../core/protocol';
import { widgetsOf } from '../answers';
import type { LiveReview } from '../live-review';

export interface WidgetTicks {
  tally: Tally;
  /** The first widget with an open item, or else the first. */
  next: CheckTarget['widget'];
}

/** The `checklist` widgets of a review's documents, taken together. */
export function widgetTicks(live: LiveReview): WidgetTicks | undefined {
  const lists = live.documents
    .filter(({ current }) => /(?:signoff|htmd)[: ]\s*checklist/i.test(current.text))
    .flatMap(({ file }) =>
      widgetsOf(live, file).flatMap(({ name, spec, key, start, end }) => {
        if (name !== 'checklist' || spec === undefined) return [];
        const answer = live.review.answers.get(key)?.entries ?? new Map();
        const tally = tallyOfTicks((spec as { items: Tickable[] }).items, answer);
        return { tally, next: { file, start, end } };
      }),
    );
  const first = lists.find(({ tally }) => tally.open > 0) ?? lists[0];
  const sum = (part: keyof Tally): number => lists.reduce((all, { tally }) => all + tally[part], 0);
  return (
    first && {
      next: first.next,
      tally: { ...first.tally, total: sum('total'), passed: sum('passed'), open: sum('open') },
    }
  );
}
