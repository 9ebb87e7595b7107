import * as z from 'zod/mini';
import { oneLine } from '../../text/words';
import { distinct, facts, header, itemsWithIds, label, listOf, text } from '../fields';
import { defineWidget } from '../widget';
import { escaped, joined, named } from '../words';
import { choiceFinder } from './asking-fields';
import { instruction, noteOnly, plainFact, plainFacts, plainItem, strong } from './asking-words';
import { isTooMany } from './cross-references';

export const feedbackCorrector = defineWidget({
  name: 'feedback-corrector',
  use: 'Things that you labelled, for the person to confirm or correct each label.',
  schema: z.lazy(() =>
    z.pipe(
      z.object({
        ...header,
        /** Unused, as `prompt_intro` is: a packet holds only the person's words. */
        prompt_template: z.optional(text),
        context_id: z.optional(label),
        labels: listOf(
          z.object({
            value: label,
            label: z.optional(label),
            color: z.optional(text),
            emoji: z.optional(text),
          }),
          2,
        ).check(distinct<{ value: string }>('value', ({ value }) => value)),
        items: itemsWithIds(
          z.object({
            id: label,
            current_label: label,
            title: z.optional(label),
            subtitle: z.optional(text),
            body: z.optional(text),
            metadata: z.optional(facts),
            verdict_reason: z.optional(text),
          }),
          ({ id }) => id,
          0,
        ),
      }),
      z.transform((spec, context) => {
        const labels = choiceFinder(
          spec.labels.map((it) => ({ ...it, label: it.label ?? it.value })),
        );
        const items = spec.items.map(({ current_label: given, ...item }) => {
          // A label that an item has is a label, listed or not.
          const current = labels.find(given) ?? labels.add({ value: given, label: given });
          return { ...item, title: item.title ?? item.id, current };
        });
        if (isTooMany(context, 'labels', labels.things)) return z.NEVER;
        return { ...spec, labels: labels.things, items };
      }),
    ),
  ),
  example: `title: How I sorted the new reports
context_id: issue-triage
labels:
  - { value: bug, label: Bug, color: red }
  - { value: request, label: Request, color: blue }
  - { value: question, label: Question, color: purple }
items:
  - id: "412"
    title: The export has no header row
    current_label: request
    verdict_reason: Nothing promises a header row.
    metadata: { opened: Monday, replies: 3 }
  - id: "415"
    title: Signing in loops on Safari
    current_label: bug`,
  heading: ({ title, subtitle }) => ({ title, subtitle }),

  feedback: ({ items, labels, context_id: context }, answer) =>
    items.flatMap(({ id, title, current }) => {
      const { choice, note } = answer.get(id) ?? {};
      const name = joined(' in ', named(title, id), context && oneLine(context));
      const was = named(current.value);
      const now = labels.find(({ value }) => value === choice)?.value;
      if (now === undefined) return noteOnly(`${name}, labelled ${was}: not decided.`, note);
      const said =
        now === current.value
          ? `Keep the label ${was} on ${name}.`
          : `Relabel ${name} from ${was} to ${named(now)}.`;
      return [instruction([said], note)];
    }),

  plain: ({ items, labels, context_id: context }, answer) =>
    joined(
      '\n\n',
      plainFact('Context', context),
      items.map(({ id, title, subtitle, body, metadata, current, verdict_reason: reason }) => {
        const { choice, note } = answer.get(id) ?? {};
        const now = labels.find(({ value }) => value === choice);
        return plainItem(
          joined(' · ', strong(title), subtitle && escaped(subtitle)),
          body,
          plainFacts(metadata),
          plainFact('Label', joined(' · ', current.label, reason)),
          plainFact(choice === current.value ? 'Confirmed' : 'Corrected to', now?.label),
          plainFact('Note', note),
        );
      }),
    ),
});
