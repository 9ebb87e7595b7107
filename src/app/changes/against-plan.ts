import path from 'node:path';
import { SignoffError } from '../../core/errors';
import { againstPlan } from '../../core/files/against-plan';
import type { ChangesView } from '../../core/files/view';
import { visibleThreads } from '../../core/model';
import type { PlanFile } from '../../core/plan-check/result';
import { statFile } from '../../workspace/file-state';
import { displayPath } from '../../workspace/paths';
import { commentOnWholeFile } from '../comments';
import { linkedFile } from '../links';
import type { LiveReview } from '../live-review';
import type { ChangedFile } from './changed-file';

export interface PlanMatch {
  /** Of the files that changed since the approval, those that the plan does not name. */
  unplanned: Set<string>;
  planned: Set<string>;
  untouched: ChangesView['untouched'];
}

type Named = PlanFile & { exact?: string; file: string };

/** Finding a plan's files can mean a search of the disk, and an approved plan does not change. */
const namedFiles = new WeakMap<LiveReview, { round: number; files: Promise<Named[]> }>();

const withSlashes = (file: string): string => file.split(path.sep).join('/');

async function filesOfPlan(live: LiveReview, round: number): Promise<Named[]> {
  const { root, decisions, documents, changes } = live.review;
  const revisions = decisions.find((decision) => decision.round === round)?.revisions ?? {};
  const roots = [...new Set([root, ...(changes?.folders ?? [])])];
  const named: Named[] = [];
  const { checkPlan } = await import('../plan-check');
  for (const { file: plan } of documents) {
    const origin = { file: plan, roots };
    for (const entry of (await checkPlan(origin, live.textOf(revisions[plan] ?? '') ?? '')).files) {
      const fromRoot = roots.map((folder) => path.resolve(folder, entry.path));
      const linked = entry.href === undefined ? undefined : linkedFile(origin, entry.href)?.file;
      const file = linked ?? fromRoot[0] ?? entry.path;
      // A path that leads to a file from the one root means that file, and no namesake further down.
      const isExact = roots.length === 1 && entry.path.includes('/') && linked === fromRoot[0];
      if (!documents.some((document) => document.file === file))
        named.push({ ...entry, file, exact: isExact ? withSlashes(file) : undefined });
    }
  }
  return named;
}

/** `undefined` if the approved plan names no files, as it then says nothing about any. */
export async function checkAgainstPlan(
  live: LiveReview,
  changes: readonly ChangedFile[],
): Promise<PlanMatch | undefined> {
  const round = live.review.tracking?.approvedIn ?? 0;
  const cached = namedFiles.get(live);
  const entry = cached?.round === round ? cached : { round, files: filesOfPlan(live, round) };
  namedFiles.set(live, entry);
  const named = await entry.files;
  if (named.length === 0) return undefined;

  const namesOf = ({ file, oldFile }: ChangedFile): string[] =>
    [file, oldFile ?? []].flat().map(withSlashes);
  const match = againstPlan(named, changes.flatMap(namesOf));
  const isPlanned = (change: ChangedFile): boolean =>
    namesOf(change).some((name) => match.planned.has(name));
  return {
    planned: new Set(changes.filter(isPlanned).map(({ file }) => file)),
    unplanned: new Set(changes.filter((change) => !isPlanned(change)).map(({ file }) => file)),
    untouched: named
      .filter(
        (file) =>
          match.untouched.includes(file) && (file.action !== 'delete' || statFile(file.file)),
      )
      .map(({ file, action }) => ({ file, path: displayPath(live.review.root, file), action })),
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
    : 'The approved plan does not name this file. Why did you change it?';
  const isAsked = visibleThreads(live.review).some(
    (thread) => thread.file === file && !thread.resolved && thread.messages[0].text === text,
  );
  if (isAsked) return;
  commentOnWholeFile(live, file, 'explain', text);
}
