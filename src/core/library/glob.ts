const MAX_ALTERNATIVES = 64;
/** Braces can give the same few alternatives in any number of ways. */
const MAX_STEPS = 1000;
const ANY_DEPTH = '**';
/** `**` does not enter these: they are large, and hold other people's files. */
const NEVER_SEARCHED = new Set(['node_modules', '.git', '.venv']);

/** `{a,b}/c` is `a/c` and `b/c`. */
export function expandBraces(glob: string): string[] {
  const expanded = new Set<string>();
  const pending = [glob];
  for (let step = 0; step < MAX_STEPS && expanded.size < MAX_ALTERNATIVES; step++) {
    const next = pending.pop();
    if (next === undefined) break;
    const [, before, choices, after] = /^(.*?)\{([^{}]*)\}(.*)$/s.exec(next) ?? [];
    if (choices === undefined) expanded.add(next);
    else for (const one of new Set(choices.split(','))) pending.push(`${before}${one}${after}`);
  }
  return [...expanded].reverse();
}

export function hasWildcard(segment: string): boolean {
  return /[*?]/.test(segment);
}

/** Whether the file with this path, given as its names, matches the glob's segments. */
export function matchesFile(
  segments: readonly string[],
  names: readonly string[],
  { enterAll = false } = {},
): boolean {
  return positionsAfter(segments, names, enterAll).has(segments.length);
}

/** Whether a file somewhere in the folder with this path could match. */
export function mayMatchBelow(segments: readonly string[], names: readonly string[]): boolean {
  return [...positionsAfter(segments, names)].some((at) => at < segments.length);
}

/** Every place in the glob that the names can lead to. Tracking them all avoids backtracking. */
function positionsAfter(
  segments: readonly string[],
  names: readonly string[],
  enterAll = false,
): Set<number> {
  const reached = (positions: number[]): Set<number> => {
    const all = new Set(positions);
    for (const at of all) if (segments[at] === ANY_DEPTH) all.add(at + 1);
    return all;
  };
  const advance = (at: number, name: string): number[] => {
    const segment = segments[at];
    if (segment === ANY_DEPTH) return !enterAll && NEVER_SEARCHED.has(name) ? [] : [at];
    return segment !== undefined && matchesName(segment, name) ? [at + 1] : [];
  };
  return names.reduce(
    (positions, name) => reached([...positions].flatMap((at) => advance(at, name))),
    reached([0]),
  );
}

/** On a mismatch only the last `*` takes one more character, so no pattern can make this slow. */
function matchesName(pattern: string, name: string): boolean {
  let [inPattern, inName, afterStar, starEnd] = [0, 0, -1, 0];
  while (inName < name.length) {
    const expected = pattern[inPattern];
    if (expected === '*') [afterStar, starEnd] = [++inPattern, inName];
    else if (expected === '?' || expected === name[inName])
      [inPattern, inName] = [inPattern + 1, inName + 1];
    else if (afterStar >= 0) [inPattern, inName] = [afterStar, ++starEnd];
    else return false;
  }
  return /^\**$/.test(pattern.slice(inPattern));
}
