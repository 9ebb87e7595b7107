import type { PlanFile } from '../plan-check/result';

export interface AgainstPlan {
  /** Those of the changed paths that the plan names. */
  planned: Set<string>;
  untouched: PlanFile[];
}

/**
 * Matches the files that a plan names with those that changed, given as absolute paths with `/`.
 * A plan may give only the end of a path. `exact` is the one file that it means, where that is known.
 */
export function againstPlan(
  named: readonly (PlanFile & { exact?: string })[],
  changed: readonly string[],
): AgainstPlan {
  const byName = new Map<string, string[]>();
  const nameOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1).normalize();
  for (const path of changed) {
    const known = byName.get(nameOf(path));
    if (known) known.push(path);
    else byName.set(nameOf(path), [path]);
  }
  const planned = new Set<string>();
  const untouched = named.filter(({ path, exact, action }) => {
    const ending = `/${path.replace(/^(?:\.{0,2}\/)+/, '')}`.normalize();
    const matches = (byName.get(nameOf(path)) ?? []).filter((candidate) =>
      exact === undefined ? `/${candidate}`.normalize().endsWith(ending) : candidate === exact,
    );
    // The verb is read from prose and can be misread, so a file that is only referred to counts.
    for (const match of matches) planned.add(match);
    return matches.length === 0 && action !== 'refer';
  });
  return { planned, untouched };
}
