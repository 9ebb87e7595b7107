import type * as z from 'zod/mini';
import { valueCount } from '../json';
import { countOf, oneLine, truncated } from '../text/words';
import { withUsualNames, type Path } from './names';

export interface FieldProblem {
  path: Path;
  /** A sentence that begins with the path: "items[2].check is missing." */
  message: string;
}

/** `unknown` has the paths of the fields that were left out. */
type Checked<Spec> =
  | { spec: Spec; unknown: Path[]; problems?: undefined }
  | { spec?: undefined; unknown?: undefined; problems: FieldProblem[] };

/** Of one check. Nobody reads more. */
export const MOST_ISSUES = 200;

/** Past this many values, a list's first bad item ends its check, as millions of issues would fill the memory. */
const MANY_VALUES = 50_000;

const KINDS: Record<string, string> = {
  string: 'text',
  number: 'a number',
  boolean: 'true or false',
  array: 'a list',
  object: 'a set of fields',
  record: 'a set of fields',
};

export function formatPath(path: Path): string {
  const parts = path.map((part) =>
    typeof part === 'number' ? `[${part}]` : `.${oneLine(String(part))}`,
  );
  return parts.join('').replace(/^\./, '');
}

/** Many programs, and YAML's `key:`, give null for a field that has no value. */
function withoutNulls(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutNulls);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([name, field]) =>
      field === null ? [] : [[name, withoutNulls(field)]],
    ),
  );
}

/** The value as its schema gives it, or else everything that is wrong with it. `whole` is what to call all of it. */
export function check<Spec>(
  schema: z.ZodMiniType<Spec>,
  given: unknown,
  whole: string,
): Checked<Spec> {
  const { data, unknown } = withUsualNames(schema, withoutNulls(given));
  let result;
  try {
    const context = { reportInput: false, abortEarly: valueCount(data) > MANY_VALUES };
    result = schema.safeParse(data, context);
  } catch (error) {
    // zod spreads a part's issues into a call, and too many overflow the stack.
    if (!(error instanceof RangeError)) throw error;
    return { problems: [{ path: [], message: `${whole} has too many problems to list.` }] };
  }
  if (result.success) return { spec: result.data, unknown };
  const problems = result.error.issues.map((issue) => {
    const value = issue.path.reduce<unknown>(
      (parent, part) => (parent as Record<PropertyKey, unknown> | null | undefined)?.[part],
      data,
    );
    const message = `${formatPath(issue.path) || whole} ${wrongness(issue, value)}.`;
    return { path: issue.path, message: oneLine(message) };
  });
  return { problems };
}

function wrongness(issue: z.core.$ZodIssue, value: unknown): string {
  if (issue.code === 'custom') return issue.message;
  if (value === undefined) return 'is missing';
  const given =
    typeof value === 'object' && value !== null
      ? ''
      : `, not ${truncated(JSON.stringify(value), 40)}`;
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${KINDS[issue.expected] ?? issue.expected}${given}`;
    case 'invalid_value':
      return `must be one of ${issue.values.map(String).join(', ')}${given}`;
    case 'too_small':
      if (issue.origin === 'string') return 'is empty';
      return issue.origin === 'array'
        ? `needs at least ${countOf(Number(issue.minimum), 'item')}`
        : `must be at least ${issue.minimum}${given}`;
    case 'too_big':
      return issue.origin === 'array'
        ? `may have at most ${countOf(Number(issue.maximum), 'item')}`
        : `must be at most ${issue.maximum}${given}`;
    default:
      return `has none of the forms that it may have${given}`;
  }
}
