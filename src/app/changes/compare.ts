import path from 'node:path';
import { describeError } from '../../core/errors';
import type { FileState } from '../../core/model';
import { nameInLine } from '../../core/text/quoting';
import { isUntouched, statFile, type ReadFile } from '../../workspace/file-state';
import { hasGit } from '../../workspace/git';
import { firstCheckout, linkedWorktrees } from '../../workspace/git-folders';
import { isCovered } from '../../workspace/git-ignore';
import { watchedAmong, type CommittedChange } from '../../workspace/git-status';
import { displayPath, innermostFolder, isInside, repositoryRoot } from '../../workspace/paths';
import {
  holdsRepository,
  isCheckout,
  MOST_FOLDER_FILES,
  type TreeScan,
} from '../../workspace/tree-scan';
import type { Baseline, BaseTree } from './baseline';
import { asCheckedOut, hasSameBytes } from './checked-out';
import { committedSince, withoutCommit } from './committed';
import { Budget } from './contents';
import { withOnceIgnored } from './once-ignored';
import type { Look } from './snapshot';

/** How many files a notice names. */
const MAX_NAMED = 5;

/** A file that is not what it was. */
export interface Difference {
  file: string;
  root: string;
  path: string;
  before: ReadFile | null;
  after: ReadFile | null;
  isConflicted?: boolean;
  /** A checkout gives the old side CRLF line ends. */
  writesCrlf?: boolean;
  /** What to know about the old side, for the row's note. */
  remark?: string;
  /** Set on one of the review's documents: the round that approved its old side. */
  approvedIn?: number;
  /** Why it must not be reverted, as the rest of a sentence that begins with its path. */
  whyKept?: string;
}

export interface Compared {
  differences: Difference[];
  notices: string[];
}

/** `folders` are what files outside any repository are listed under. */
export async function compare(
  baseline: Baseline,
  look: Look,
  folders: readonly string[],
): Promise<Compared> {
  return new Comparer(baseline, look).run(folders);
}

class Comparer {
  private readonly budget = new Budget();
  /** Apart, or a flood of new files would leave none for the old side of those that were edited. */
  private readonly oldBudget = new Budget();
  private readonly trees: Map<string, BaseTree>;
  /** Files that a tree has had its say about, changed or not. */
  private readonly claimed = new Set<string>();
  private readonly compared = new Set<string>();
  private readonly notices: string[];

  constructor(
    private readonly baseline: Baseline,
    private readonly look: Look,
  ) {
    this.trees = new Map(baseline.trees);
    this.notices = [...baseline.notices];
  }

  async run(folders: readonly string[]): Promise<Compared> {
    const found: Difference[][] = [];
    // Nested repositories join the map while it is gone through.
    for (const [root, tree] of this.trees) {
      try {
        found.push(await this.changedIn(root, tree));
        this.compared.add(root);
      } catch (error) {
        if (this.baseline.trees.size === 1 && this.baseline.trees.has(root)) throw error;
        this.notices.push(`${describeError(error)} Its changes are not listed.`);
      }
    }
    const loose = [...this.baseline.loose].flatMap(([file, before]): Difference[] => {
      if (this.claimed.has(file)) return [];
      const folder = path.dirname(file);
      const root =
        innermostFolder([...this.trees.keys()], file) ??
        repositoryRoot(folder) ??
        innermostFolder(folders, file) ??
        folder;
      return [
        {
          file,
          root,
          path: displayPath(root, file),
          before,
          after: this.look.contents.onDisk(file, this.budget),
        },
      ];
    });
    found.push(await this.unknownToTrees(await this.changedAmong('', loose)));
    this.tellOfWorktrees();
    return { differences: found.flat(), notices: this.notices };
  }

  /**
   * An edit can start from what a shell command made. Where git watches the file and finds it as it
   * was in the snapshot, that edit has come to nothing.
   */
  private async unknownToTrees(loose: Difference[]): Promise<Difference[]> {
    const settled = new Set<Difference>();
    for (const root of this.baseline.trees.keys()) {
      const own = loose.filter(({ file }) => repositoryRoot(path.dirname(file)) === root);
      if (own.length === 0 || !this.compared.has(root) || !hasGit()) continue;
      const nameOf = ({ file }: Difference): string => displayPath(root, file);
      const watched = await watchedAmong(root, own.map(nameOf));
      for (const difference of own) if (watched.has(nameOf(difference))) settled.add(difference);
    }
    return loose.filter((difference) => !settled.has(difference));
  }

  private async changedIn(root: string, base: BaseTree): Promise<Difference[]> {
    const now = await this.look.scan.tree(root);
    if (now.isTooLarge)
      this.notices.push(
        `${root} now has more than ${MOST_FOLDER_FILES} files, so new ones are not listed.`,
      );
    const { changes, isExact, notice } = await committedSince(root, base, now.commit);
    if (notice !== undefined && (this.baseline.isSnapshot || !isExact)) this.notices.push(notice);
    const candidates = (await this.candidatesIn(now, base, changes)).map((candidate) =>
      isExact || base.files.has(candidate.path)
        ? candidate
        : withoutCommit(candidate, this.baseline),
    );
    const changed = await this.changedAmong(root, candidates);
    if (!now.isRepository) return changed;

    const { differences, unchanged } = await withOnceIgnored(now, changed, base, this.baseline);
    const listed = new Set(differences.map(({ path: name }) => name));
    const dropped = [...now.entries.keys(), ...changes.keys()].filter(
      (name) =>
        (now.entries.get(name)?.isDropped ?? changes.get(name)?.after === null) &&
        !listed.has(name) &&
        !base.files.has(name) &&
        statFile(path.join(root, name)),
    );
    this.tell('No longer ignored by git, but there before and unchanged', unchanged);
    this.tell('No longer tracked by git, but still there and unchanged', [...new Set(dropped)]);
    // An edit that a hook reported has given some of them an old side, which may be the same.
    return differences.filter((difference) => !isSame(difference));
  }

  private tell(lead: string, names: string[]): void {
    if (names.length === 0) return;
    const rest = names.length - MAX_NAMED;
    const named = names.slice(0, MAX_NAMED).map(nameInLine).join(', ');
    this.notices.push(`${lead}: ${named}${rest > 0 ? ` and ${rest} more` : ''}.`);
  }

  /** Of a worktree that git ignores, only the edits that hooks reported are known. */
  private tellOfWorktrees(): void {
    const worktrees = [...this.trees.keys()].filter(holdsRepository).flatMap((root) =>
      linkedWorktrees(root)
        .filter((worktree) => isInside(root, worktree) && !this.trees.has(worktree))
        .map((worktree) => displayPath(root, worktree)),
    );
    this.tell('Worktrees that git ignores are not compared, so review each from inside', [
      ...new Set(worktrees),
    ]);
  }

  private async candidatesIn(
    now: TreeScan,
    base: BaseTree,
    committed: Map<string, CommittedChange>,
  ): Promise<Difference[]> {
    const { root } = now;
    const candidates: Difference[] = [];
    // Tracked files first, so that a flood of untracked ones is what goes unread.
    for (const name of new Set([
      ...committed.keys(),
      ...base.files.keys(),
      ...now.entries.keys(),
    ])) {
      const file = path.join(root, name);
      if (this.claimed.has(file)) continue;
      this.claimed.add(file);
      const [entry, commit] = [now.entries.get(name), committed.get(name)];
      const before =
        (base.files.has(name) ? base.files.get(name) : commit ? commit.before : entry?.committed) ??
        null;
      // git knows better than the disk where a file system has no links or no executable bit.
      const mode = entry ? entry.mode : commit?.after?.mode;
      const state = mode === null ? null : statFile(file);
      let after: ReadFile | null;
      if (state) {
        if (before && isUntouched(before, state)) continue;
        const read = this.look.contents.onDisk(file, this.budget, state);
        after = read && { ...read, mode: mode ?? read.mode };
      } else if (
        (mode === 'submodule' || before?.mode === 'submodule') &&
        mode !== null &&
        holdsRepository(file)
      ) {
        after = { mode: 'submodule', git: (await this.look.scan.tree(file)).commit ?? undefined };
        await this.addNested(file, before);
      } else if (mode === 'submodule') {
        // Not checked out, so only a commit says where it points.
        after = commit?.after ?? { mode };
      } else {
        // What is committed, clean and not on the disk was left out of a sparse checkout.
        after = entry ? null : (commit?.after ?? null);
      }
      candidates.push({ file, root, path: name, before, after, isConflicted: entry?.isConflicted });
      await this.budget.breathe();
    }
    for (const name of now.nested) {
      const wasIgnored = base.ignored !== undefined && isCovered(base.ignored, `${name}/`);
      await this.addNested(path.join(root, name), null, wasIgnored);
    }
    return candidates;
  }

  private async addNested(root: string, before: FileState | null, mayBeOld = false): Promise<void> {
    if (this.trees.has(root)) return;
    const isNew = this.baseline.isSnapshot && !mayBeOld;
    const own = async (): Promise<string | null> =>
      (await this.look.scan.tree(root).catch(() => undefined))?.commit ?? null;
    // What a new checkout began with is nobody's work, but what was committed there since is.
    const start = async (): Promise<string | null> =>
      isCheckout(root) ? (firstCheckout(root) ?? own()) : null;
    const commit =
      before?.mode === 'submodule' && before.git ? before.git : await (isNew ? start() : own());
    this.trees.set(root, { commit, files: new Map() });
  }

  private async changedAmong(root: string, candidates: Difference[]): Promise<Difference[]> {
    const unsure = candidates.filter((candidate) => !isSame(candidate));
    const states = await this.look.contents.load(
      root,
      unsure.flatMap(({ before, after }) => [before, after]),
      this.oldBudget,
    );
    const loaded = unsure.map((candidate, index) => ({
      ...candidate,
      before: states[2 * index] ?? null,
      after: states[2 * index + 1] ?? null,
    }));
    const converted = await asCheckedOut(root, loaded, this.look.contents, this.oldBudget);
    return converted.filter((candidate) => !isSame(candidate));
  }
}

function isSame(difference: Difference): boolean {
  const { before, after, isConflicted } = difference;
  if (!before || !after) return before === after;
  if (before.mode !== after.mode || (isConflicted && before.git !== undefined)) return false;
  if (before.blob && after.blob) return before.blob === after.blob;
  if (before.git && after.git) return before.git === after.git;
  if (before.bytes && after.bytes) return hasSameBytes(difference);
  return before.mtime !== undefined && before.mtime === after.mtime && before.size === after.size;
}
