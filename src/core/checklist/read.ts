import * as z from 'zod/mini';
import { MAX_CHECKS } from '../limits';
import { isRecord } from '../json';
import { readBody } from '../widgets/body';
import { flag, itemsWithIds, label, number, oneOf, optionalList, text } from '../widgets/fields';
import { withNames } from '../widgets/names';
import { check, formatPath } from '../widgets/problems';
import type { Checklist } from './model';

const MOST_HUNKS = 10_000;

/** `unknown` has the paths of the fields that were left out. */
export type ReadChecklist =
  | { checklist: Checklist; unknown: string[]; problems?: undefined }
  | { checklist?: undefined; unknown?: undefined; problems: string[] };

/** Anything but a set of fields stands for the one field `name`. */
function shorthand<Value>(name: string, schema: z.ZodMiniType<Value>): z.ZodMiniType<Value> {
  return z.pipe(
    z.transform((given: unknown): unknown => (isRecord(given) ? given : { [name]: given })),
    schema,
  );
}

const isHunkNumber = (value: number): boolean =>
  Number.isInteger(value) && value >= 0 && value <= MOST_HUNKS;

const hunks = z.pipe(
  z.custom().check(
    z.refine((given) => [given].flat().every((each) => isHunkNumber(numberIn(each))), {
      error: `must be a count of hunks up to ${MOST_HUNKS}, or a list of their numbers`,
    }),
  ),
  z.transform((given: unknown) => {
    if (!Array.isArray(given)) return numberIn(given);
    const numbers = given.map(numberIn);
    // A list that has a 0 counts from there.
    return numbers.includes(0) ? numbers.map((each) => each + 1) : numbers;
  }),
);

function numberIn(value: unknown): number {
  return z.safeParse(number, value).data ?? NaN;
}

/** Blank text is as good as none. */
const maybe = z.optional(
  z.pipe(
    text,
    z.transform((given) => given.trim() || undefined),
  ),
);

const item = z.object({
  id: maybe,
  category: maybe,
  check: label,
  description: maybe,
  steps: optionalList(text),
  reason: maybe,
  files: optionalList(label),
  diffMap: z._default(z.record(z.string(), hunks), {}),
  critical: z._default(flag, false),
});

const fileDiff = z.object({
  hunks: z._default(hunks, 1),
  lines: z.optional(number.check(z.refine((lines) => lines >= 0, 'must be at least 0'))),
  status: z.optional(oneOf('new', 'modified', 'added', 'deleted', 'renamed')),
});

const pr = z.object({
  number: maybe,
  url: maybe,
  title: maybe,
  branch: maybe,
  provider: z.optional(oneOf('github', 'gitlab', 'azure-devops')),
});

const schema = z.object({
  title: label,
  summary: maybe,
  pr: z.optional(shorthand('url', pr)),
  fileDiffs: z._default(z.record(z.string(), shorthand('hunks', fileDiff)), {}),
  items: itemsWithIds(shorthand('check', item), (each) => each.check),
});

/** zod compares the ids only of items that have nothing else wrong with them. */
const idsOnly = z.object({
  items: z.optional(itemsWithIds(shorthand('check', z.object({ id: maybe })), () => 'item')),
});

/** A checklist from its JSON or YAML, or else everything that is wrong with it. */
export function readChecklist(source: string): ReadChecklist {
  const { data, problems } = readBody(source);
  if (problems.length === 0) return checked(data);

  return { problems: problems.map(({ line, message }) => `Line ${line + 1}: ${message}`) };
}

/** The same for a value that is already parsed. */
export function checked(data: unknown): ReadChecklist {
  const items = isRecord(data) && withNames(data, ['items']).items;
  const count = Array.isArray(items) ? items.length : 0;
  if (count > MAX_CHECKS)
    return { problems: [`items has ${count} checks, and the checklist limit is ${MAX_CHECKS}.`] };
  const { spec, unknown, problems } = check(schema, data, 'The checklist');
  if (problems) {
    const repeated = check(idsOnly, data, 'The checklist').problems ?? [];
    return { problems: [...new Set([...problems, ...repeated].map(({ message }) => message))] };
  }
  const checklist: Checklist = {
    ...spec,
    fileDiffs: Object.entries(spec.fileDiffs).map(([path, diff]) => ({
      path,
      hunks: Array.isArray(diff.hunks)
        ? diff.hunks.reduce((most, each) => Math.max(most, each), 0)
        : diff.hunks,
      lines: diff.lines,
      status: diff.status === 'new' || diff.status === 'added' ? 'new' : 'modified',
    })),
    items: spec.items.map((each) => ({
      ...each,
      steps: each.steps.filter((step) => step.trim()),
      diffMap: Object.entries(each.diffMap),
    })),
  };
  return { checklist: withPaths(checklist, plainPath), unknown: unknown.map(formatPath) };
}

/** What JSON or YAML makes of the `\n` in "src\new.ts", where a folder was meant. */
const ESCAPES = new Map(
  'abtnvfr'.split('').map((letter, index) => [String.fromCharCode(7 + index), letter]),
);

/** With `/`, and without `./` in front or a line number behind. */
function plainPath(path: string): string {
  return path
    .trim()
    .replaceAll('\\', '/')
    .replace(/\p{Cc}/gu, (control) => (ESCAPES.has(control) ? `/${ESCAPES.get(control)}` : control))
    .replace(/(?::\d+(?:[-:]\d+)?|(?<!\/)\/+)$/, '')
    .replace(/^(?:\.\/)+/, '');
}

/** The checklist with every path spelled anew. */
export function withPaths(checklist: Checklist, spell: (path: string) => string): Checklist {
  return {
    ...checklist,
    fileDiffs: checklist.fileDiffs.map((diff) => ({ ...diff, path: spell(diff.path) })),
    items: checklist.items.map((each) => ({
      ...each,
      files: [...new Set([...each.files, ...each.diffMap.map(([path]) => path)].map(spell))].filter(
        Boolean,
      ),
      diffMap: each.diffMap.map(([path, covered]) => [spell(path), covered]),
    })),
  };
}
