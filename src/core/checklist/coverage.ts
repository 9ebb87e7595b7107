import type { Answer } from '../answers';
import type { ChangedFileView } from '../files/view';
import { MAX_NESTING } from '../limits';
import { resultOf, type Check, type Checklist, type ClaimedDiff, type Result } from './model';
import type { ChecklistView } from './view';

export type CellState = Result | 'open' | 'uncovered';

/** Of the checks that share a hunk, the first of these wins. */
export const CELL_STATES: CellState[] = ['failed', 'skipped', 'open', 'passed', 'uncovered'];

export interface CoveredFile extends ClaimedDiff {
  /** One for each hunk, and one for a change that has none, such as a rename. */
  cells: CellState[];
  checks: Check[];
}

export interface Coverage {
  /** Whether it comes from the real diff, and not from what the agent says. */
  isReal: boolean;
  files: CoveredFile[];
  hunks: Record<CellState, number>;
  /** The changed lines of new files and of the others. Hunks stand in if a file's are not known. */
  balance: { unit: 'line' | 'hunk'; new: number; modified: number };
}

/** A changed file's path as a checklist spells it. */
export function pathIn(root: string, file: string): string {
  const [folder, path] = [`${root.replaceAll('\\', '/')}/`, file.replaceAll('\\', '/')];
  return path.startsWith(folder) ? path.slice(folder.length) : path;
}

/** The real changes, but for the checklist's own file. */
export function realDiffs(
  changed: readonly ChangedFileView[],
  { root, file: own }: Pick<ChecklistView, 'root' | 'file'>,
): ClaimedDiff[] {
  return changed
    .filter(({ file }) => file !== own)
    .map(({ file, hunks = 0, lines, status }) => ({
      path: pathIn(root, file),
      hunks,
      lines: (lines?.added ?? 0) + (lines?.removed ?? 0),
      status: status === 'added' ? 'new' : 'modified',
    }));
}

export function coverageOf(
  { items, fileDiffs }: Checklist,
  answer: Answer,
  real: readonly ClaimedDiff[] = [],
): Coverage {
  const byPath = new Map<string, Check[]>();
  for (const item of items) {
    for (const path of item.files) {
      if (!byPath.has(path)) byPath.set(path, []);
      byPath.get(path)?.push(item);
    }
  }
  const claims = new Map(items.map((item) => [item, new Map(item.diffMap.toReversed())]));
  const files = (real.length > 0 ? real : fileDiffs).map((diff): CoveredFile => {
    const folders = diff.path.split('/', MAX_NESTING);
    const withFolders = [
      ...folders.map((_, index) => folders.slice(0, index + 1).join('/')),
      diff.path,
    ];
    const checks = [...new Set(withFolders.flatMap((path) => byPath.get(path) ?? []))];
    const covering = checks.map((check): Covering => ({
      state: resultOf(answer.get(check.id)) ?? 'open',
      claim: claims.get(check)?.get(diff.path),
    }));
    return { ...diff, checks, cells: cellsOf(diff.hunks, covering) };
  });

  const hunks = { failed: 0, skipped: 0, open: 0, passed: 0, uncovered: 0 };
  const hasLines = files.every(({ lines }) => lines !== undefined);
  const balance: Coverage['balance'] = { unit: hasLines ? 'line' : 'hunk', new: 0, modified: 0 };
  for (const { cells, status, lines = 0 } of files) {
    for (const cell of cells) hunks[cell]++;
    balance[status] += hasLines ? lines : cells.length;
  }
  return { isReal: real.length > 0, files, hunks, balance };
}

/** With no `claim`, a check covers the whole file. */
interface Covering {
  state: CellState;
  claim?: number | number[];
}

/** A count does not say which hunks, so counts take them in turn, and share them once all are taken. */
function cellsOf(hunks: number, covering: Covering[]): CellState[] {
  const ofWhole = CELL_STATES.find((first) =>
    covering.some(({ state, claim }) => state === first && claim === undefined),
  );
  const cells = Array<CellState>(Math.max(1, hunks)).fill(ofWhole ?? 'uncovered');
  let next = 0;
  for (const { state, claim = 0 } of covering) {
    const covered = Array.isArray(claim)
      ? claim.map((number) => Math.min(number, cells.length) - 1)
      : Array.from({ length: Math.min(claim, cells.length) }, () => next++ % cells.length);
    for (const index of covered) {
      if (CELL_STATES.indexOf(state) < CELL_STATES.indexOf(cells[index] ?? state))
        cells[index] = state;
    }
  }
  return cells;
}
