import { familyOf, importResolver } from './imports';
import type { Found } from './rank';

const MOST_SEEDS = 12;
/** The share of a seed's score that a neighbour gets. */
const SHARES = { imported: 0.25, importer: 0.25, family: 0.35 };
/** A name that more files have says nothing of any. */
const LARGEST_FAMILY = 4;

/**
 * What the best files import, what imports them, and their tests and styles. A file that nearly
 * everything imports is no news, so a link counts for less the more of them a file has.
 */
export function neighboursOf(found: Found[], specifiers: ReadonlyMap<string, string[]>): Found[] {
  const paths = [...specifiers.keys()];
  const resolve = importResolver(paths);
  const imports: Links = new Map();
  const importers: Links = new Map();
  const families: Links = new Map();
  for (const [file, named] of specifiers) {
    link(families, familyOf(file), file);
    for (const target of named.map((specifier) => resolve(file, specifier))) {
      if (target === undefined || target === file) continue;
      link(imports, file, target);
      link(importers, target, file);
    }
  }

  const neighbours = new Map<string, Found & { strongest: number }>();
  const offer = (path: string, score: number, reason: string): void => {
    const known = neighbours.get(path) ?? { path, score: 0, reason, strongest: 0 };
    if (score > known.strongest) Object.assign(known, { reason, strongest: score });
    known.score += score;
    neighbours.set(path, known);
  };
  const thinned = (links: Set<string> | undefined): number => Math.sqrt(links?.size ?? 1);
  for (const { path: seed, score } of found.slice(0, MOST_SEEDS)) {
    for (const path of imports.get(seed) ?? [])
      offer(path, (score * SHARES.imported) / thinned(importers.get(path)), `Imported by ${seed}.`);
    for (const path of importers.get(seed) ?? [])
      offer(path, (score * SHARES.importer) / thinned(importers.get(seed)), `Imports ${seed}.`);
    const family = families.get(familyOf(seed) ?? '') ?? new Set();
    for (const path of family.size > LARGEST_FAMILY ? [] : family)
      if (path !== seed)
        offer(path, (score * SHARES.family) / (family.size - 1), `Goes with ${seed}.`);
  }
  // However many links a file has, they do not make it better than the files that they lead from.
  return [...neighbours.values()].map(({ path, score, reason, strongest }) => ({
    path,
    reason,
    score: Math.min(score, 2 * strongest),
  }));
}

type Links = Map<string, Set<string>>;

function link(links: Links, from: string | undefined, to: string): void {
  if (from !== undefined) links.set(from, (links.get(from) ?? new Set<string>()).add(to));
}
