import type * as z from 'zod/mini';
import { MAX_ACROSS } from '../../limits';
import { MOST_ISSUES } from '../problems';
import { folded } from './reply-model';

/* For fields that name something elsewhere in their widget, as a ticket names its column. */

export function complain(context: z.core.ParsePayload, path: PropertyKey[], message: string): void {
  if (context.issues.length < MOST_ISSUES)
    context.issues.push({ code: 'custom', path, message, input: context.value });
}

/** Finds things by their id, or else by their id or name, however those are spelled. */
export class Finder<Thing> {
  readonly things: Thing[] = [];
  private readonly byId = new Map<string, Thing>();
  private readonly byLikeId = new Map<string, Thing>();
  private readonly byLikeName = new Map<string, Thing>();

  constructor(
    things: readonly Thing[],
    private readonly namesOf: (thing: Thing) => [id: string, name: string],
  ) {
    for (const thing of things) this.add(thing);
  }

  find(word: string): Thing | undefined {
    return (
      this.byId.get(word) ?? this.byLikeId.get(folded(word)) ?? this.byLikeName.get(folded(word))
    );
  }

  add(thing: Thing): Thing {
    const [id, name] = this.namesOf(thing);
    const note = (index: Map<string, Thing>, key: string): void => {
      if (!index.has(key)) index.set(key, thing);
    };
    note(this.byId, id);
    note(this.byLikeId, folded(id));
    note(this.byLikeName, folded(name));
    this.things.push(thing);
    return thing;
  }
}

export function finderOf<Thing extends { id: string; name: string }>(
  things: readonly Thing[],
): Finder<Thing> {
  return new Finder(things, ({ id, name }) => [id, name]);
}

/** Complains if there are too many, once those that are only named have been added to `field`. */
export function isTooMany(
  context: z.core.ParsePayload,
  field: string,
  { length }: readonly unknown[],
): boolean {
  if (length > MAX_ACROSS)
    complain(context, [field], `may have at most ${MAX_ACROSS} items, and ${length} are named`);
  return length > MAX_ACROSS;
}
