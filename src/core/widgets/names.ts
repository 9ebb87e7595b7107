import type * as z from 'zod/mini';
import { isRecord } from '../json';

/* Letter case, spaces, `_` and `-` make no difference in a field's name. */

export type Path = readonly PropertyKey[];

type Fields = Record<string, unknown>;

const plain = (name: string): string => name.toLowerCase().replace(/[\s_\u200b-]/g, '');

export const isSameName = (a: string, b: string): boolean => plain(a) === plain(b);

/** Takes `Title` for `title` and `diff_map` for `diffMap`. Any other field stays as it is. */
export function withNames(given: Fields, known: readonly string[]): Fields {
  if (Object.keys(given).every((name) => known.includes(name))) return given;
  const free = new Map(
    known.filter((name) => !Object.hasOwn(given, name)).map((name) => [plain(name), name]),
  );
  return Object.fromEntries(
    Object.entries(given).map(([name, value]) => {
      const usual = free.get(plain(name));
      free.delete(plain(name));
      return [usual ?? name, value];
    }),
  );
}

/** The part of a schema that says what may be written. */
function definitionOf(schema: z.core.$ZodType): z.core.$ZodTypes['_zod']['def'] {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  switch (def.type) {
    case 'lazy':
      return definitionOf((schema as z.core.$ZodLazy)._zod.innerType);
    case 'optional':
    case 'nullable':
    case 'default':
      return definitionOf(def.innerType);
    case 'pipe':
      return definitionOf(def.in._zod.def.type === 'transform' ? def.out : def.in);
    default:
      return def;
  }
}

/** A value with every field named as its schema has it. `unknown` has the paths of those that it has not. */
export function withUsualNames(
  schema: z.core.$ZodType,
  given: unknown,
): { data: unknown; unknown: Path[] } {
  const unknown: Path[] = [];
  const renamed = (part: z.core.$ZodType, value: unknown, path: Path): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    const def = definitionOf(part);
    if (def.type === 'array' && Array.isArray(value))
      return value.map((item, index) => renamed(def.element, item, [...path, index]));
    if (!isRecord(value) || (def.type !== 'object' && def.type !== 'record')) return value;
    const shape = def.type === 'object' ? def.shape : {};
    const fields = Object.entries(withNames(value, Object.keys(shape))).map(([name, field]) => {
      const own = def.type === 'record' ? def.valueType : Object.hasOwn(shape, name) && shape[name];
      if (!own && field !== null && name !== '$schema') unknown.push([...path, name]);
      return [name, own ? renamed(own, field, [...path, name]) : field];
    });
    return Object.fromEntries(fields);
  };
  return { data: renamed(schema, given, []), unknown };
}
