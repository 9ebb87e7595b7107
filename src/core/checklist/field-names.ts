import { isRecord } from '../json';
import { formatPath, type Path } from '../widgets/problems';

/** The names of the fields that each part of a checklist has. */
export type FieldNames = Record<'checklist' | 'pr' | 'fileDiff' | 'item', string[]>;

const plain = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');

/** Takes `Title` for `title` and `diff_map` for `diffMap`. `unknown` has the paths of the fields that mean nothing. */
export function withUsualNames(
  given: unknown,
  names: FieldNames,
): { data: unknown; unknown: string[] } {
  const unknown: string[] = [];
  const renamed = (part: unknown, known: string[], path: Path): unknown => {
    if (!isRecord(part)) return part;
    const fields = Object.entries(part).flatMap(([name, value]): [string, unknown][] => {
      const usual = known.find((each) => plain(each) === plain(name));
      if (usual !== undefined && (usual === name || !Object.hasOwn(part, usual)))
        return [[usual, value]];
      if (value !== null && name !== '$schema') unknown.push(formatPath([...path, name]));
      return [];
    });
    return Object.fromEntries(fields);
  };

  const data = renamed(given, names.checklist, []);
  if (!isRecord(data)) return { data, unknown };
  const { pr, fileDiffs, items } = data;
  data.pr = renamed(pr, names.pr, ['pr']);
  if (isRecord(fileDiffs)) {
    data.fileDiffs = Object.fromEntries(
      Object.entries(fileDiffs).map(([file, diff]) => [
        file,
        renamed(diff, names.fileDiff, ['fileDiffs', file]),
      ]),
    );
  }
  if (Array.isArray(items))
    data.items = items.map((item, index) => renamed(item, names.item, ['items', index]));
  return { data, unknown };
}
