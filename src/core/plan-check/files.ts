import { formatLines } from '../text/lines';
import type { Mention } from './mentions';
import { isAbsolute } from './paths';
import type { Action, Hint, PlanCheck, PlanFile } from './result';

/** What the disk says of a path. `unknown` is all that can be neither linked nor ruled out. */
export type Finding =
  | { state: 'missing' | 'unknown' }
  | {
      state: 'found';
      /** The same for every spelling of one file. */
      href: string;
      /** False when the path is only the end of the file's path, or is not meant from the root. */
      isExact: boolean;
      lineCount?: number;
    };

interface Sighting extends Mention {
  finding: Finding;
}

const STRONGEST_FIRST: Action[] = ['create', 'delete', 'modify', 'refer'];
const MAX_HINTS = 100;

export function checkFiles(mentions: Mention[], findings: Map<string, Finding>): PlanCheck {
  const sightings = mentions
    .map((mention): Sighting => ({
      ...mention,
      finding: findings.get(mention.path) ?? { state: 'unknown' },
    }))
    .filter(isFile);
  const groups = groupByFile(sightings);
  const created = new Set(
    sightings.filter(({ action }) => action === 'create').flatMap(({ path }) => endings(path)),
  );
  const hints = groups
    .flatMap((group) => [...presenceHints(group, created), ...lineHints(group)])
    .sort((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0));
  return { files: groups.flatMap(entryFor), hints: hints.slice(0, MAX_HINTS) };
}

function isFile({ path, shape, finding }: Sighting): boolean {
  if (finding.state === 'found')
    return shape !== 'doubtful' || finding.isExact || path.includes('/');
  // An absolute path that is not in the workspace may be a route.
  return shape !== 'doubtful' && (finding.state === 'missing' || !isAbsolute(path));
}

/** `a/b/c.ts`, `b/c.ts` and `c.ts`. */
function endings(path: string): string[] {
  return path.split('/').map((_, index, parts) => parts.slice(index).join('/'));
}

/** Plans give a path in full once and shorten it afterwards. */
function groupByFile(sightings: Sighting[]): Sighting[][] {
  const keyOf = ({ path, finding }: Sighting): string =>
    finding.state === 'found' ? finding.href : path;
  const fullKeys = new Map<string, Set<string>>();
  const distinct = new Map(sightings.map((sighting) => [sighting.path, sighting]));
  for (const sighting of [...distinct.values()].sort((a, b) => b.path.length - a.path.length)) {
    if (fullKeys.has(sighting.path)) continue;
    for (const ending of endings(sighting.path).slice(1)) {
      fullKeys.set(ending, (fullKeys.get(ending) ?? new Set<string>()).add(keyOf(sighting)));
    }
  }

  const groups = new Map<string, Sighting[]>();
  for (const sighting of sightings) {
    const { path, finding } = sighting;
    const [full, another] = fullKeys.get(path) ?? [];
    const standsAlone = another !== undefined || (finding.state === 'found' && finding.isExact);
    const key = full === undefined || standsAlone ? keyOf(sighting) : full;
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    // What the disk says of a short form may be about a namesake.
    const isShortForm = full !== undefined && key !== keyOf(sighting);
    group.push(isShortForm ? { ...sighting, finding: { state: 'unknown' } } : sighting);
  }
  return [...groups.values()];
}

function entryFor(group: Sighting[]): PlanFile[] {
  const rank = ({ action, isFirm, finding }: Sighting): number => {
    // "Create the handler in `x.ts`" modifies a file that is there.
    const isEdit = action === 'create' && !isFirm && finding.state === 'found';
    return STRONGEST_FIRST.indexOf(isEdit ? 'modify' : action);
  };
  const [main] = group.toSorted((a, b) => rank(a) - rank(b));
  if (!main) return [];
  const fullest = group.reduce((best, next) => (depthOf(next) > depthOf(best) ? next : best), main);
  const action = STRONGEST_FIRST[rank(main)] ?? main.action;
  const entry: PlanFile = { path: fullest.path, action, span: main.span };
  const roles = action === 'refer' ? group.map(({ role }) => role) : [];
  const role = roles.includes('kept') ? 'kept' : roles.find(Boolean);
  if (role) entry.role = role;
  const { finding } = fullest;
  if (finding.state === 'found' && (finding.isExact || action !== 'create')) {
    const lines = main.lines ?? group.find((sighting) => sighting.lines)?.lines;
    entry.href = lines ? `${finding.href}:${formatLines(lines)}` : finding.href;
  }
  return [entry];
}

function depthOf({ path }: Sighting): number {
  return path.split('/').filter((part) => part !== '..').length;
}

function presenceHints(group: Sighting[], created: Set<string>): Hint[] {
  const has = (action: Action): boolean => group.some((sighting) => sighting.action === action);
  // Once a step has made or removed the file, the disk no longer shows what the plan started from.
  if (group.some(({ isDone, action }) => isDone && (action === 'create' || action === 'delete'))) {
    return [];
  }
  for (const { path, action, isFirm, isDone, shape, span, finding } of group) {
    if (!isFirm || isDone || action === 'refer') continue;
    if (action === 'create' && finding.state === 'found' && finding.isExact && !has('delete')) {
      const text = `${path} is to be created, but it already exists.`;
      const comment = `\`${path}\` already exists. Read it, then say whether you will modify it, replace it or use another path.`;
      return [{ kind: 'existing-file', text, comment, span }];
    }
    if (
      finding.state === 'missing' &&
      shape === 'certain' &&
      !has('create') &&
      !created.has(path)
    ) {
      const text = `${path} is to be ${action === 'delete' ? 'deleted' : 'modified'}, but it does not exist.`;
      const remedy = action === 'delete' ? 'drop the step' : 'say that you will create the file';
      const comment = `\`${path}\` does not exist. Correct the path, or ${remedy}.`;
      return [{ kind: 'missing-file', text, comment, span }];
    }
  }
  return [];
}

function lineHints(group: Sighting[]): Hint[] {
  if (group.some(({ action, isFirm }) => action === 'create' && isFirm)) return [];
  const hints = new Map<string, Hint>();
  for (const { path, lines, isDone, span, finding } of group) {
    const count = finding.state === 'found' ? finding.lineCount : undefined;
    if (!lines || isDone || count === undefined || lines.endLine <= count) continue;
    const cited = `${lines.startLine === lines.endLine ? 'line' : 'lines'} ${formatLines(lines)}`;
    const length = `${count} ${count === 1 ? 'line' : 'lines'}`;
    if (hints.has(cited)) continue;
    hints.set(cited, {
      kind: 'lines-past-end',
      text: `${path} has ${length}, but the plan cites ${cited}.`,
      comment: `\`${path}\` has only ${length}. Read it again and correct the reference to ${cited}.`,
      span,
    });
  }
  return [...hints.values()];
}
