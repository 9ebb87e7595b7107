import type { PlanFile, PlanFolder } from '../plan-check/result';

/** What a plan says of a file: that it changes, that it must not, or only that it is an example. */
export type Standing = 'planned' | NonNullable<PlanFile['role']>;

export interface AgainstPlan {
  /** Of those changed paths of which the plan says anything. */
  standings: Map<string, Standing>;
  untouched: PlanFile[];
}

const WEAKEST_FIRST: (Standing | undefined)[] = [undefined, 'reference', 'kept', 'planned'];

const endingOf = (path: string): string => `/${path.replace(/^(?:\.{0,2}\/)+/, '')}`.normalize();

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
  const standings = new Map<string, Standing>();
  const untouched = named.filter(({ path, exact, action, role }) => {
    const ending = endingOf(path);
    const matches = (byName.get(nameOf(path)) ?? []).filter((candidate) =>
      exact === undefined ? `/${candidate}`.normalize().endsWith(ending) : candidate === exact,
    );
    // Plans often list their files with no verb, so a file with no role counts as planned.
    const standing = role ?? 'planned';
    for (const match of matches) {
      if (WEAKEST_FIRST.indexOf(standing) > WEAKEST_FIRST.indexOf(standings.get(match)))
        standings.set(match, standing);
    }
    return matches.length === 0 && action !== 'refer';
  });
  return { standings, untouched };
}

/** What the innermost of a plan's folders says of a path, which is relative to its repository. */
export function standingByFolder(
  folders: readonly PlanFolder[],
  path: string,
): Standing | undefined {
  // What was read as a folder may be a file with no extension.
  const whole = `/${path}/`.normalize();
  let innermost: { end: number; isKept: boolean } | undefined;
  for (const { path: folder, isKept } of folders) {
    const part = `${endingOf(folder)}/`;
    const end = whole.includes(part) ? whole.lastIndexOf(part) + part.length : 0;
    if (end > (innermost?.end ?? 0)) innermost = { end, isKept };
  }
  return innermost && (innermost.isKept ? 'kept' : 'planned');
}
