import * as z from 'zod/mini';
import { actionsOr } from '../actions';
import { facts, header, itemsWithIds, label, text } from '../fields';
import { defineWidget } from '../widget';
import { escaped, joined, named } from '../words';
import {
  decisionOn,
  instruction,
  noteOnly,
  plainFact,
  plainFacts,
  plainItem,
  strong,
} from './asking-words';

export const approvalList = defineWidget({
  name: 'approval-list',
  use: 'Several things that each need a yes, a no or a later, with a reason.',
  schema: z.lazy(() =>
    z.object({
      ...header,
      items: itemsWithIds(
        z.object({
          id: z.optional(label),
          title: label,
          subtitle: z.optional(text),
          body: z.optional(text),
          metadata: z.optional(facts),
          suggested: z.optional(label),
        }),
        ({ title }) => title,
      ),
      actions: actionsOr('approve', 'reject', 'hold'),
    }),
  ),
  example: `title: Dependencies to upgrade
items:
  - id: express
    title: Express 4 to 5
    body: Rejected promises in handlers then reach the error middleware.
    metadata: { risk: medium, files: 14 }
    suggested: approve
  - id: moment
    title: Replace Moment with Temporal
    suggested: hold`,
  heading: ({ title, subtitle }) => ({ title, subtitle }),

  feedback: ({ items, actions }, answer) =>
    items.flatMap(({ id, title, suggested }) => {
      const { choice, note } = answer.get(id) ?? {};
      const { decided, overruled } = decisionOn(actions, suggested, choice);
      return decided
        ? [instruction([decided, named(title, id), overruled, '.'], note)]
        : noteOnly(`${named(title, id)}: not decided.`, note);
    }),

  plain: ({ items, actions }, answer) =>
    items
      .map(({ id, title, subtitle, body, metadata, suggested }) => {
        const { choice, note } = answer.get(id) ?? {};
        return plainItem(
          joined(' · ', strong(title), subtitle && escaped(subtitle)),
          body,
          plainFacts(metadata),
          plainFact('Suggested', suggested),
          plainFact('Decided', decisionOn(actions, suggested, choice).decided),
          plainFact('Note', note),
        );
      })
      .join('\n\n'),
});
