import path from 'node:path';
import { SignoffError } from '../../core/errors';
import { againstPlan, standingByFolder, type Standing } from '../../core/files/against-plan';
import type { ChangesView } from '../../core/files/view';
import { visibleThreads } from '../../core/model';
import type { PlanFile, PlanFolder } from '../../core/plan-check/result';
import { statFile } from '../../workspace/file-state';
import { commonGitFolder } from '../../workspace/git-folders';
import { displayPath, repositoryRoot } from '../../workspace/paths';
import { commentOnWholeFile } from '../comments';
import { linkedFile } from '../links';
import type { LiveReview } from '../live-review';
import type { ChangedFile } from './changed-file';

export interface PlanMatch {
  /** Of the files that changed since the approval, those that the plan does not mean to change. */
  unplanned: Set<string>;
  /** Those of them that it says to leave alone. */
  forbidden: Set<string>;
  planned: Set<string>;
  untouched: ChangesView['untouched'];
}

type Named = PlanFile & { exact?: string; file: string };

interface Paths {
  named: Named[];
  folders: PlanFolder[];
}

/** Finding a plan's files can mean a search of the disk, and an approved plan does not change. */
const namedFiles = new WeakMap<LiveReview, { round: number; paths: Promise<Paths> }>();

const withSlashes = (file: string): string => file.split(path.sep).join('/');

async function filesOfPlan(live: LiveReview, round: number): Promise<Paths> {
  const { root, decisions, documents, changes } = live.review;
  const revisions = decisions.find((decision) => decision.round === round)?.revisions ?? {};
  const roots = [...new Set([root, ...(changes?.folders ?? [])])];
  const named: Named[] = [];
  const folders: PlanFolder[] = [];
  const { pathsOfPlan } = await import('../plan-check');
  for (const { file: plan } of documents) {
    const origin = { file: plan, roots };
    const paths = await pathsOfPlan(origin, live.textOf(revisions[plan] ?? '') ?? '');
    folders.push(...paths.folders);
    for (const entry of paths.files) {
      const fromRoot = roots.map((folder) => path.resolve(folder, entry.path));
      const linked = entry.href === undefined ? undefined : linkedFile(origin, entry.href)?.file;
      const file = linked ?? fromRoot[0] ?? entry.path;
      // A path that leads to a file from the one root means that file, and no namesake further down.
      const isExact = roots.length === 1 && entry.path.includes('/') && linked === fromRoot[0];
      if (!documents.some((document) => document.file === file))
        named.push({ ...entry, file, exact: isExact ? withSlashes(file) : undefined });
    }
  }
  return { named, folders };
}

/** A plan's paths mean the same files in every worktree of its repository. */
function inPlansWorktree(planRoot: string): (file: string) => string {
  const own = repositoryRoot(planRoot);
  const common = own && commonGitFolder(own);
  const folders = new Map<string, string>();
  const translated = (folder: string): string => {
    const root = repositoryRoot(folder);
    const isSibling = own && root && root !== own && commonGitFolder(root) === common;
    return isSibling ? path.join(own, path.relative(root, folder)) : folder;
  };
  return (file) => {
    const folder = path.dirname(file);
    const moved = folders.get(folder) ?? translated(folder);
    folders.set(folder, moved);
    return path.join(moved, path.basename(file));
  };
}

/** `undefined` if the approved plan names no files, as it then says nothing about any. */
export async function checkAgainstPlan(
  live: LiveReview,
  changes: readonly ChangedFile[],
): Promise<PlanMatch | undefined> {
  const round = live.review.tracking?.approvedIn ?? 0;
  const cached = namedFiles.get(live);
  const entry = cached?.round === round ? cached : { round, paths: filesOfPlan(live, round) };
  namedFiles.set(live, entry);
  const { named, folders } = await entry.paths;
  // A folder in which nothing changed may be named for any reason, such as where plans are kept.
  const isInFolder = ({ path: name }: ChangedFile): boolean => !!standingByFolder(folders, name);
  if (named.length === 0 && !changes.some(isInFolder)) return undefined;

  const { root, documents, checklist } = live.review;
  const translate = inPlansWorktree(root);
  const namesOf = ({ file, oldFile }: ChangedFile): string[] =>
    [file, oldFile ?? []].flat().flatMap((name) => [name, translate(name)].map(withSlashes));
  const match = againstPlan(named, changes.flatMap(namesOf));
  const standingOf = (change: ChangedFile): Standing | undefined => {
    const byName = namesOf(change).flatMap((name) => match.standings.get(name) ?? []);
    const byFolder = [change.path, change.oldPath ?? []]
      .flat()
      .flatMap((name) => standingByFolder(folders, name) ?? []);
    const said = byName.length > 0 ? byName : byFolder;
    return (['planned', 'kept'] as const).find((standing) => said.includes(standing));
  };
  // What is written for the review itself is no part of the work.
  const isPaperwork = (file: string | undefined): boolean =>
    file !== undefined &&
    (documents.some((document) => document.file === file) || file === checklist?.source.file);
  const [planned, unplanned, forbidden] = [new Set<string>(), new Set<string>(), new Set<string>()];
  for (const change of changes) {
    const standing = standingOf(change);
    if (standing === 'planned') planned.add(change.file);
    else if (!isPaperwork(change.file) && !isPaperwork(change.oldFile)) unplanned.add(change.file);
    if (standing === 'kept' && unplanned.has(change.file)) forbidden.add(change.file);
  }
  return {
    planned,
    unplanned,
    forbidden,
    untouched: named
      .filter(
        (file) =>
          match.untouched.includes(file) && (file.action !== 'delete' || statFile(file.file)),
      )
      .map(({ file, action }) => ({ file, path: displayPath(root, file), action })),
  };
}

/** Adds a thread that asks why a file departs from the plan. Asking twice is the same as once. */
export function askWhy(live: LiveReview, file: string): void {
  const plan = live.listing?.plan;
  const action = plan?.untouched.find((entry) => entry.file === file)?.action;
  if (action === undefined && !plan?.unplanned.has(file)) {
    throw new SignoffError(
      'conflict',
      `${displayPath(live.review.root, file)} no longer departs from the plan.`,
    );
  }
  const text = action
    ? `The approved plan says that you would ${action} this file, and you have not. Why?`
    : `The approved plan ${plan?.forbidden.has(file) ? 'says to leave this file alone' : 'does not name this file as one to change'}. Why did you change it?`;
  const isAsked = visibleThreads(live.review).some(
    (thread) => thread.file === file && !thread.resolved && thread.messages[0].text === text,
  );
  if (isAsked) return;
  commentOnWholeFile(live, file, 'explain', text);
}
