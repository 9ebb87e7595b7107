import type * as z from 'zod/mini';

/* For fields that name something elsewhere in their widget, as a ticket names its column. */

export function complain(context: z.core.ParsePayload, path: PropertyKey[], message: string): void {
  context.issues.push({ code: 'custom', path, message, input: context.value });
}

/** The one that `word` means: by its id, or else by its id or name in any letter case. */
export function meantBy<Thing extends { id: string; name: string }>(
  word: string,
  things: readonly Thing[],
): Thing | undefined {
  const isLike = (other: string): boolean => other.toLowerCase() === word.trim().toLowerCase();
  return (
    things.find(({ id }) => id === word) ??
    things.find(({ id }) => isLike(id)) ??
    things.find(({ name }) => isLike(name))
  );
}
