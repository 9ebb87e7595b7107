import * as z from 'zod/mini';
import { header, itemsWithIds, label, text } from '../fields';
import { defineWidget } from '../widget';
import { named } from '../words';
import { arrange } from './sortable-model';
import { movePoints, plainLists } from './sortable-words';
import { orTitle } from './titled';

const RANKING = { id: 'ranking', name: 'Ranking' };

export const rankOrder = defineWidget({
  name: 'rank-order',
  use: 'Things to put in order, with the most important or the earliest first.',
  schema: z.lazy(() =>
    z.pipe(
      z.object({
        ...header,
        items: itemsWithIds(
          orTitle(
            z.object({
              id: z.optional(label),
              title: label,
              subtitle: z.optional(text),
              body: z.optional(text),
            }),
          ),
          ({ title }) => title,
          2,
        ),
      }),
      z.transform((spec) => ({
        ...spec,
        lists: [RANKING],
        items: spec.items.map((item) => ({ ...item, list: RANKING.id })),
      })),
    ),
  ),
  example: `title: What to speed up first
items:
  - id: search
    title: Search suggestions
    subtitle: 900 ms at the 95th percentile
  - id: export
    title: CSV export
    body: Holds the whole file in memory, and fails past **200,000** rows.
  - id: login
    title: First load after signing in`,
  heading: ({ title, subtitle }) => ({ title, subtitle }),

  feedback(spec, answer) {
    const order = arrange(spec, answer).flatMap(({ items }) => items);
    const isChanged = order.some((item, index) => item !== spec.items[index]);
    const lines = order.map(({ id, title }, index) => `${index + 1}. ${named(title, id)}`);
    return [
      ...movePoints(spec, answer),
      ...(isChanged ? [['The whole order is then:', ...lines].join('\n')] : []),
    ];
  },

  plain: (spec, answer) => plainLists(spec, answer, ({ subtitle, body }) => [subtitle, body]),
});
