import * as z from 'zod/mini';
import { distinct, header, itemsWithIds, label, listOf, text } from '../fields';
import { defineWidget } from '../widget';
import { finderOf } from './cross-references';
import type { List } from './sortable-model';
import { movePoints, plainLists } from './sortable-words';
import { orTitle } from './titled';

const USUAL_QUADRANTS = [
  { id: 'do', label: 'Do', hint: 'Important and urgent' },
  { id: 'plan', label: 'Plan', hint: 'Important, not urgent' },
  { id: 'delegate', label: 'Delegate', hint: 'Urgent, not important' },
  { id: 'drop', label: 'Drop', hint: 'Neither' },
];
/** No quadrant can have this id. */
const UNPLACED: List = { id: '', name: 'Unplaced', isUnordered: true };

export const priorityMatrix = defineWidget({
  name: 'priority-matrix',
  use: 'Things to sort into four quadrants, by default by urgency and importance.',
  schema: z.lazy(() =>
    z.pipe(
      z.object({
        ...header,
        quadrants: z._default(
          listOf(z.object({ id: label, label, hint: z.optional(text) }), 4, 4).check(
            distinct('id', ({ id }: { id: string }) => id),
          ),
          USUAL_QUADRANTS,
        ),
        items: itemsWithIds(
          orTitle(z.object({ id: z.optional(label), title: label, quadrant: z.optional(text) })),
          ({ title }) => title,
        ),
      }),
      z.transform(({ quadrants, ...spec }) => {
        const named = quadrants.map(({ id, label: name, hint }): List => ({ id, name, hint }));
        const lists = [...named, UNPLACED];
        const finder = finderOf(lists);
        const items = spec.items.map(({ quadrant = '', ...item }) => ({
          ...item,
          list: (finder.find(quadrant) ?? UNPLACED).id,
        }));
        return { ...spec, lists, items };
      }),
    ),
  ),
  example: `title: Findings of the audit
items:
  - { id: tls, title: Renew the expiring certificate, quadrant: do }
  - { id: backups, title: Rehearse a restore, quadrant: plan }
  - { id: logs, title: Quieten the debug logs }
  - { id: badges, title: Mend the README's badges }`,
  heading: ({ title, subtitle }) => ({ title, subtitle }),
  feedback: (spec, answer) => movePoints(spec, answer),
  plain: (spec, answer) => plainLists(spec, answer, () => []),
});
