import * as z from 'zod/mini';

/** An item that may also be written as just its title, or whichever `field` names it. */
export function orTitle<Item>(item: z.ZodMiniType<Item>, field = 'title'): z.ZodMiniType<Item> {
  const isWord = (given: unknown): boolean =>
    typeof given === 'string' || typeof given === 'number';
  return z.pipe(
    z.transform((given: unknown) => (isWord(given) ? { [field]: given } : given)),
    item,
  );
}
