import * as z from 'zod/mini';
import { fenced } from '../../packet';
import { header, itemsWithIds, label, optionalList, text } from '../fields';
import { defineWidget } from '../widget';
import { joined, named } from '../words';
import { passage } from './asking-fields';
import { instruction, noteOnly, plainFact, plainItem, plainQuote, strong } from './asking-words';
import { NONE, PICK } from './comparison-3-up-model';
import { choiceNamed } from './reply-model';

export const comparison = defineWidget({
  name: 'comparison-3-up',
  use: 'Two to four ways to do one thing, side by side with their pros and cons, to pick one from.',
  schema: z.lazy(() =>
    z.pipe(
      z.object({
        ...header,
        verdict: z.optional(text),
        suggested: z.optional(label),
        approaches: itemsWithIds(
          z.object({
            id: z.optional(label),
            name: label,
            summary: z.optional(text),
            pros: optionalList(text),
            cons: optionalList(text),
            when_to_use: z.optional(text),
            code: z.optional(passage),
            language: z.optional(text),
          }),
          ({ name }) => name,
          2,
        ).check(z.maxLength(4)),
      }),
      z.transform((spec) => {
        const choices = spec.approaches.map(({ id, name }) => ({ value: id, label: name }));
        const known = choiceNamed(choices, spec.suggested);
        return { ...spec, suggested: known?.label ?? spec.suggested, suggestedId: known?.value };
      }),
    ),
  ),
  example: `title: How the page learns of new orders
suggested: Server-sent events
approaches:
  - name: Polling
    summary: Ask every ten seconds.
    pros: [Works through any proxy]
    cons: [Up to ten seconds late, Most requests find nothing]
    when_to_use: Few pages are open at once.
  - name: Server-sent events
    summary: One response that stays open.
    pros: [Arrives at once, Reconnects by itself]
    cons: [Goes one way only]
    when_to_use: The page only listens.
    language: js
    code: new EventSource('/orders').onmessage = show;
verdict: The page never talks back, so **events** are enough.`,
  heading: ({ title, subtitle }) => ({ title, subtitle }),

  feedback({ approaches, suggested, suggestedId }, answer) {
    const { choice, note } = answer.get(PICK) ?? {};
    const picked = approaches.find(({ id }) => id === choice);
    const against =
      suggested &&
      (choice === suggestedId ? ', as you suggested' : `(you suggested ${named(suggested)})`);
    const said = picked ? `Use ${named(picked.name, picked.id)}` : 'Use none of these approaches';
    const undecided = choice
      ? `I picked ${named(choice)}, which is no longer offered.`
      : 'I picked no approach yet.';
    return [
      ...(picked || choice === NONE
        ? [instruction([said, against, '.'], note)]
        : noteOnly(undecided, note)),
      ...approaches.flatMap(({ id, name }) =>
        noteOnly(`On ${named(name, id)}.`, answer.get(id)?.note),
      ),
    ];
  },

  plain({ approaches, verdict, suggested }, answer) {
    const { choice, note } = answer.get(PICK) ?? {};
    const picked = approaches.find(({ id }) => id === choice)?.name;
    return joined(
      '\n\n',
      ...approaches.map(({ id, name, summary, pros, cons, when_to_use: when, code, language }) =>
        plainItem(
          strong(name),
          summary,
          joined(
            '\n',
            pros.map((pro) => plainItem(`Pro: ${pro}`)),
            cons.map((con) => plainItem(`Con: ${con}`)),
          ),
          when && `When to use: ${when}`,
          code && fenced(code, /^[\w+#-]*/.exec(language ?? '')?.[0]),
          plainFact('Note', answer.get(id)?.note),
        ),
      ),
      plainQuote(verdict),
      plainFact('Suggested', suggested),
      plainFact('Picked', choice === NONE ? 'none of these' : picked),
      plainFact('Reason', note),
    );
  },
});
