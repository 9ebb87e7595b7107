import * as z from 'zod/mini';
import { distinct, label, listOf, shown, text } from '../fields';
import { complain } from './cross-references';
import { choiceNamed, type Choice, type Reply } from './reply-model';

/** Each is a word, or has a value or a label or both. It may be left out. */
export function choiceList(): z.ZodMiniDefault<z.ZodMiniType<Choice[]>> {
  const fields = z.object({
    value: z.optional(text),
    label: z.optional(label),
    description: z.optional(text),
  });
  const completed = z.transform((given: z.output<typeof fields>, context): Choice => {
    const value = given.value ?? given.label;
    if (value === undefined) complain(context, ['label'], 'is missing');
    return { ...given, value: value ?? '', label: given.label ?? value ?? '' };
  });
  const choice = z.pipe(
    z.transform((given: unknown) => (typeof given === 'object' ? given : { label: given })),
    z.pipe(fields, completed),
  );
  return z._default(listOf(choice).check(distinct<Choice>('value', ({ value }) => value)), []);
}

/** A default of any kind as a reply. Whatever names no choice is its text. */
export function replyFrom(given: unknown, choices: readonly Choice[]): Reply {
  const names = [given].flat().map(shown).filter(Boolean);
  return {
    choices: [...new Set(names.flatMap((name) => choiceNamed(choices, name)?.value ?? []))],
    text: names.filter((name) => !choiceNamed(choices, name)).join(', '),
  };
}

/** YAML's `|` ends a text in a line end that nobody means. */
export const passage = z.pipe(
  text,
  z.transform((value) => value.replace(/\n+$/, '')),
);
