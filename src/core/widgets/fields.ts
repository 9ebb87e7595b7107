import * as z from 'zod/mini';
import { isRecord } from '../json';
import { MOST_ISSUES } from './problems';

/*
 * The fields of widgets and checklists. They take whatever has one clear meaning, as YAML makes
 * `2026` a number and people write `High` for `high`.
 */

const lenient = <Schema extends z.ZodMiniType>(
  read: (value: unknown) => unknown,
  schema: Schema,
): z.ZodMiniPipe<z.ZodMiniTransform, Schema> => z.pipe(z.transform(read), schema);

const asText = (value: unknown): unknown =>
  typeof value === 'number' || typeof value === 'boolean' ? String(value) : value;

/** zod checks the `length` of anything that has one, and throws if that is no number. */
const withoutFields = (value: unknown): unknown => (isRecord(value) ? {} : value);

export const text = lenient(asText, z.string());
/** Text that must say something, without the spaces around it. */
export const label = lenient(
  (value) => (typeof value === 'string' ? value.trim() : asText(withoutFields(value))),
  z.string().check(z.minLength(1)),
);

function asNumber(value: unknown): unknown {
  // NFKC gives plain digits for wide ones.
  const digits = typeof value === 'string' && value.normalize('NFKC').replace('\u2212', '-').trim();
  return digits && Number.isFinite(Number(digits)) ? Number(digits) : value;
}

export const number = lenient(asNumber, z.number());
export const numberFrom = (least: number): z.ZodMiniType<number> =>
  lenient(asNumber, z.number().check(z.gte(least)));

/** As it is compared with the words that a field allows. */
const wordIn = (value: unknown): string =>
  typeof value === 'object'
    ? ''
    : shown(value)
        .normalize('NFKC')
        .toLowerCase()
        .replace(/[\s_“”‘’]|(?<!^)-|\.$/g, '');

function yesOrNo(word: string): boolean | undefined {
  return /^(true|yes|y|on|1)$/.test(word)
    ? true
    : /^(false|no|n|off|0)$/.test(word)
      ? false
      : undefined;
}

export const flag = lenient((value) => yesOrNo(wordIn(value)) ?? value, z.boolean());

/** Letter case, spaces, `-` and `_` make no difference. */
export function oneOf<const Word extends string>(...words: Word[]): z.ZodMiniType<Word> {
  return lenient(
    (value) => words.find((word) => wordIn(word) === wordIn(value)) ?? value,
    z.enum(words),
  );
}

/** One text or number stands for a list of it. */
export function listOf<Item extends z.ZodMiniType>(
  item: Item,
  least = 0,
  most = Infinity,
): z.ZodMiniType<z.output<Item>[]> {
  const bounds = [least > 0 && z.minLength(least), most < Infinity && z.maxLength(most)].filter(
    (bound) => bound !== false,
  );
  return lenient(
    (value) => (typeof asText(value) === 'string' ? [value] : withoutFields(value)),
    z.array(item).check(...bounds),
  );
}

/** A list that may be left out. */
export function optionalList<Item extends z.ZodMiniType>(
  item: Item,
): z.ZodMiniDefault<z.ZodMiniType<z.output<Item>[]>> {
  return z._default(listOf(item), []);
}

/** Names with a value of any kind each, as pairs of text in their order. */
export const facts = z.pipe(
  z.record(z.string(), z.unknown()),
  z.transform((record) =>
    Object.entries(record).map(([name, value]): [string, string] => [name, shown(value)]),
  ),
);

/** A value of any kind as text. */
export function shown(value: unknown): string {
  if (Array.isArray(value)) return value.map(shown).join(', ');
  return typeof value === 'object' && value !== null
    ? JSON.stringify(value)
    : ((asText(value) as string | undefined) ?? '');
}

/** What most widgets begin with. */
export const header = {
  title: label,
  subtitle: z.optional(text),
  /** Keeps its answer with it whatever becomes of its title. */
  block_id: z.optional(label),
  prompt_intro: z.optional(text),
};

/**
 * A list of items that each come out with an id. One that has none is known by its name and not by
 * its position, so that an answer does not pass to another item when one is put in above it.
 */
export function itemsWithIds<Item extends { id?: string }>(
  item: z.ZodMiniType<Item>,
  nameOf: (item: Item) => string,
  least = 1,
): z.ZodMiniType<(Item & { id: string })[]> {
  const unique = distinct<Item>('id', ({ id }) => id);
  return z.pipe(
    listOf(item, least).check(unique),
    z.transform((items) => {
      const taken = new Set(items.map(({ id }) => id));
      const repeats = new Map<string, number>();
      return items.map((each) => {
        const name = nameOf(each).trim().slice(0, 200);
        let id = each.id ?? name;
        while (each.id === undefined && taken.has(id))
          id = `${name} (${repeats.set(name, (repeats.get(name) ?? 1) + 1).get(name)})`;
        taken.add(id);
        return { ...each, id };
      });
    }),
  );
}

/** A check on a list: no two items have the same `field`. */
export function distinct<Item>(
  field: string,
  valueOf: (item: Item) => string | undefined,
): z.core.$ZodCheck<Item[]> {
  return z.superRefine<Item[]>((items, context) => {
    const seen = new Set<string>();
    for (const [index, value] of items.map(valueOf).entries()) {
      if (value === undefined) continue;
      if (seen.has(value) && context.issues.length < MOST_ISSUES)
        context.addIssue({
          code: 'custom',
          path: [index, field],
          message: `is "${value}", as an earlier one is. Give each its own`,
        });
      seen.add(value);
    }
  });
}
