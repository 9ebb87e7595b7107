import * as z from 'zod/mini';
import { distinct, label, listOf, shown, text } from '../fields';
import { complain, Finder } from './cross-references';
import type { Choice, Reply } from './reply-model';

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

export function choiceFinder<Known extends Choice>(choices: readonly Known[]): Finder<Known> {
  return new Finder(choices, (choice) => [choice.value, choice.label]);
}

/** A default of any kind as a reply. Whatever names no choice is its text. */
export function replyFrom(given: unknown, choices: readonly Choice[]): Reply {
  const finder = choiceFinder(choices);
  const names = [given].flat().map(shown).filter(Boolean);
  return {
    choices: [...new Set(names.flatMap((name) => finder.find(name)?.value ?? []))],
    text: names.filter((name) => !finder.find(name)).join(', '),
  };
}

/** YAML's `|` ends a text in a line end that nobody means. */
export const passage = z.pipe(
  text,
  z.transform((value) => value.replace(/(?<!\n)\n+$/, '')),
);
