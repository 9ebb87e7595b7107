/** A file that went away or appeared. */
export interface Candidate {
  path: string;
  /** The same for files of the same content. Absent where that cannot be told. */
  identity?: string;
  /** Asked for only if no file has the same identity. */
  text(): string | undefined;
}

/** As in git: half of the text must be the same. */
const LEAST_SHARE = 0.5;
/** A line that more files have says nothing about which is which, and would make this quadratic. */
const MOST_HOLDERS = 50;

const nameOf = ({ path }: Candidate): string => path.slice(path.search(/[^\\/]*$/));

/** Pairs files that went away with the new files that they became, one to one. */
export function pairRenames<T extends Candidate>(
  gone: readonly T[],
  added: readonly T[],
): Map<T, T> {
  const pairs = new Map<T, T>();
  const taken = new Set<T>();
  const pairBy = (keyOf: (file: T) => string | undefined): void => {
    const waiting = new Map<string | undefined, T[]>();
    for (const file of added.toReversed()) {
      const key = taken.has(file) ? undefined : keyOf(file);
      if (key !== undefined) (waiting.get(key) ?? waiting.set(key, []).get(key))?.push(file);
    }
    for (const file of gone) {
      const match = pairs.has(file) ? undefined : waiting.get(keyOf(file))?.pop();
      if (match) taken.add(pairs.set(file, match).get(file) as T);
    }
  };
  if (gone.length === 0 || added.length === 0) return pairs;
  pairBy((file) => file.identity && `${file.identity} ${nameOf(file)}`);
  pairBy(({ identity }) => identity);

  const left = gone.filter((file) => !pairs.has(file));
  const right = left.length > 0 ? added.filter((file) => !taken.has(file)) : [];
  for (const { from, to } of similarPairs(left, right)) {
    if (pairs.has(from) || taken.has(to)) continue;
    pairs.set(from, to);
    taken.add(to);
  }
  return pairs;
}

interface Profile<T> {
  file: T;
  lines: Set<string>;
  weight: number;
}

function profileOf<T extends Candidate>(file: T): Profile<T> {
  const lines = new Set((file.text() ?? '').split('\n').map((line) => line.trim()));
  lines.delete('');
  return { file, lines, weight: [...lines].reduce((sum, line) => sum + line.length, 0) };
}

/** The most alike first. */
function similarPairs<T extends Candidate>(gone: T[], added: T[]): { from: T; to: T }[] {
  const holders = new Map<string, Profile<T>[]>();
  for (const profile of added.map(profileOf)) {
    for (const line of profile.lines) {
      const known = holders.get(line);
      if (known) known.push(profile);
      else holders.set(line, [profile]);
    }
  }
  const scored = (holders.size > 0 ? gone : []).map(profileOf).flatMap((old) => {
    const shared = new Map<Profile<T>, number>();
    const common: string[] = [];
    for (const line of old.lines) {
      const found = holders.get(line) ?? [];
      if (found.length > MOST_HOLDERS) common.push(line);
      else for (const other of found) shared.set(other, (shared.get(other) ?? 0) + line.length);
    }
    return [...shared].map(([other, weight]) => {
      const all = common.reduce(
        (sum, line) => sum + (other.lines.has(line) ? line.length : 0),
        weight,
      );
      return { from: old.file, to: other.file, share: all / Math.max(old.weight, other.weight) };
    });
  });
  const isNamesake = ({ from, to }: { from: T; to: T }): number =>
    Number(nameOf(from) === nameOf(to));
  return scored
    .filter(({ share }) => share >= LEAST_SHARE)
    .sort((a, b) => b.share - a.share || isNamesake(b) - isNamesake(a));
}
