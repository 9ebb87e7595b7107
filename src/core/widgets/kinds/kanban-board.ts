import * as z from 'zod/mini';
import { distinct, header, itemsWithIds, label, listOf, optionalList, text } from '../fields';
import { defineWidget } from '../widget';
import { finderOf, isTooMany } from './cross-references';
import { movePoints, plainLists } from './sortable-words';
import { orTitle } from './titled';

export const kanbanBoard = defineWidget({
  name: 'kanban-board',
  use: 'Tickets to sort into columns, such as now, next and later.',
  schema: z.lazy(() =>
    z.pipe(
      z.object({
        ...header,
        title: z.optional(label),
        columns: listOf(orTitle(z.object({ key: label, name: z.optional(label) }), 'key'), 2).check(
          distinct('key', ({ key }: { key: string }) => key),
        ),
        tickets: itemsWithIds(
          z.object({
            id: z.optional(label),
            title: label,
            column: label,
            body: z.optional(text),
            owner: z.optional(text),
            tags: optionalList(text),
          }),
          ({ title }) => title,
          0,
        ),
      }),
      z.transform(({ columns, tickets, ...rest }, context) => {
        const lists = finderOf(columns.map(({ key, name }) => ({ id: key, name: name ?? key })));
        const items = tickets.map(({ column, ...ticket }) => {
          // A column that a ticket is in is a column, listed or not.
          const list = lists.find(column) ?? lists.add({ id: column, name: column });
          // One that was given no id is known by its title, which needs no showing twice.
          const hasOwnId = !ticket.id.startsWith(ticket.title.slice(0, 200));
          return { ...ticket, hasOwnId, list: list.id };
        });
        if (isTooMany(context, 'columns', lists.things)) return z.NEVER;
        return { ...rest, lists: lists.things, items };
      }),
    ),
  ),
  example: `title: Scope of the next release
columns:
  - { key: must, name: Must have }
  - { key: maybe, name: If time allows }
  - { key: out, name: Left out }
tickets:
  - { id: APP-41, title: Sign in with a passkey, column: must, owner: identity, tags: [security] }
  - { id: APP-44, title: Export the audit log, column: must }
  - id: APP-52
    title: Offline drafts
    body: Needs a rule for conflicts first.
    column: maybe`,
  heading: ({ title, subtitle }) => ({ title, subtitle }),
  feedback: (spec, answer) => movePoints(spec, answer),
  plain: (spec, answer) =>
    plainLists(spec, answer, ({ id, hasOwnId, body, owner, tags }) => [
      hasOwnId ? id : undefined,
      body,
      owner && `Owner: ${owner}`,
      tags.length > 0 ? `Tags: ${tags.join(', ')}` : undefined,
    ]),
});
