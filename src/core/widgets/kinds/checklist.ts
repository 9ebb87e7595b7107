import * as z from 'zod/mini';
import { isTicked, tallyOfTicks } from '../../checklist/ticks';
import { flag, header, itemsWithIds, label, oneOf, optionalList, text } from '../fields';
import { defineWidget } from '../widget';
import { escaped, joined, named, withNote } from '../words';

export const checklist = defineWidget({
  name: 'checklist',
  use: 'Things for the person to do and tick off. For QA with failures, run `signoff checklist`.',
  schema: z.lazy(() =>
    z.object({
      ...header,
      items: itemsWithIds(
        z.object({
          id: z.optional(label),
          title: label,
          note: z.optional(text),
          done: z._default(flag, false),
          owner: z.optional(text),
          due: z.optional(text),
          priority: z.optional(oneOf('low', 'med', 'medium', 'high')),
          tags: optionalList(text),
        }),
        ({ title }) => title,
      ),
    }),
  ),
  example: `title: Before the release
items:
  - id: backup
    title: Back up the database
    owner: operations
    priority: high
    tags: [database]
  - id: notes
    title: Publish the release notes
    note: The draft is in the wiki.
    due: Friday
  - id: tests
    title: The tests pass
    done: true`,
  heading: ({ title, subtitle }) => ({ title, subtitle }),

  feedback({ items }, answer) {
    const points = items.flatMap((item) => {
      const [isDone, note] = [isTicked(item, answer), answer.get(item.id)?.note];
      const name = named(item.title, item.id);
      if (isDone !== item.done)
        return withNote(isDone ? `Completed ${name}.` : `Reopened ${name}: it is not done.`, note);
      return note?.trim() ? withNote(`${name} is still ${isDone ? 'done' : 'open'}.`, note) : [];
    });
    const { passed, total } = tallyOfTicks(items, answer);
    return points.length > 0 ? [...points, `${passed} of ${total} done.`] : [];
  },

  plain: ({ items }, answer) =>
    items
      .map((item) => {
        const { id, title, note, owner, due, priority, tags } = item;
        const own = answer.get(id)?.note;
        const facts = [owner, due && `due ${due}`, priority && `${priority} priority`, ...tags];
        return joined(
          '\n  - ',
          `- [${isTicked(item, answer) ? 'x' : ' '}] ${escaped(title)}`,
          ...[joined(' · ', facts), note, own && `Note: ${own}`].map(
            (detail) => detail && escaped(detail),
          ),
        );
      })
      .join('\n'),
});
