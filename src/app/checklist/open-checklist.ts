import path from 'node:path';
import { isSameChecklist } from '../../core/checklist/fold';
import type { Checklist } from '../../core/checklist/model';
import { withPaths } from '../../core/checklist/read';
import { SignoffError } from '../../core/errors';
import type { ChecklistSubject, Review, Scope } from '../../core/model';
import { sessionKeyOf } from '../../core/session-keys';
import { summarise } from '../../core/summary';
import type { Store } from '../../store/store';
import { displayPath, isInside } from '../../workspace/paths';
import { readTextFile } from '../../workspace/text-file';
import type { Workplace } from '../changes/folders';
import { openChanges } from '../changes/open-changes';
import { findWork, isOpenTo, newReview } from '../changes/work';
import { offBranchProblem } from '../changes/off-branch';
import { LiveReview } from '../live-review';
import { requestReview } from '../open';
import type { Asker } from '../ownership';
import { checklistFromPlan } from './source';
import { stampChecks } from './stamps';

type Source = ChecklistSubject['source'];

export interface ChecklistRequest {
  checklist: Checklist;
  /** Absent for stdin. */
  file?: string;
  place: Workplace;
  caller?: Asker;
}

/**
 * Stores a checklist in its own earlier review, else in that of the caller's work, else in a new
 * one. It begins no round: a request for review does.
 */
export async function openChecklist(store: Store, request: ChecklistRequest): Promise<LiveReview> {
  const { checklist, file, place, caller } = request;
  // A scratch file such as /tmp/checks.json is another checklist in each project that uses it.
  const within = file !== undefined && isInside(place.root, file) ? '' : place.root;
  const key = [within, file ?? `title ${checklist.title}`].join('\0');
  const source = ownSource(store, { key, file }, (review) =>
    isOpenTo(store, review, place, caller),
  );
  const host = reviewWith(store, source) ?? (await findWork(store, place, caller))?.review?.id;
  return addChecklist(store, host, place.root, checklist, source);
}

/** Stores the checklist that a plan's tasks and verification section make, in the plan's review. */
export function openPlanChecklist(
  plan: LiveReview,
  file: string,
  { place, caller }: Partial<Pick<ChecklistRequest, 'place' | 'caller'>> = {},
): LiveReview {
  const { store, review } = plan;
  const text = plan.document(file)?.current.text ?? readTextFile(file, file).text;
  const checklist = checklistFromPlan(file, text, review.root);
  const isOwn = (host: Review): boolean =>
    place ? isOpenTo(store, host, place, caller) : offBranchProblem(host) === undefined;
  const source = ownSource(store, { key: `\0${file}`, file }, isOwn);
  const host = reviewWith(store, source) ?? (isOwn(review) ? review.id : undefined);
  return addChecklist(store, host, review.root, checklist, source);
}

/** The same, for the person. Returns the review that has the checklist. */
export function startPlanChecklist(plan: LiveReview, file: string): LiveReview {
  const live = openPlanChecklist(plan, file);
  // An agent that waits for a verdict on its plan is not to get one on something else.
  if (!live.store.presence.callerOf(live.review.id)) requestReview(live, { subject: 'checklist' });
  return live;
}

const subjectKey = ({ key }: Source): string => `checklist\0${key}`;

function reviewWith(store: Store, source: Source): string | undefined {
  const id = store.reviewOfSubject(subjectKey(source));
  return id !== undefined && store.summary(id) ? id : undefined;
}

/** Two sessions, or two branches, can each have a checklist of one name. The later ones are numbered. */
function ownSource(
  store: Store,
  { key, file }: Source,
  isOwn: (review: Review) => boolean,
): Source {
  for (let count = 0; ; count++) {
    const source = { key: count === 0 ? key : `${key}\0${count}`, file };
    const id = reviewWith(store, source);
    if (id === undefined || isOwn(store.journal(id).review)) return source;
  }
}

/** It joins the review `host` unless that has another checklist, and otherwise gets one of its own. */
export function addChecklist(
  store: Store,
  host: string | undefined,
  root: string,
  checklist: Checklist,
  source: Source,
): LiveReview {
  const isTakenIn = (live: LiveReview, isApart?: true): boolean => {
    // The agent may work in a worktree, away from the root of its plan's review.
    const own = withPaths(checklist, (name) =>
      displayPath(live.review.root, path.resolve(root, name)).replaceAll('\\', '/'),
    );
    const revision = store.blobs.putText(JSON.stringify(own));
    const now = { revision, checks: stampChecks(live.review.root, own) };
    live.journal.append(({ checklist: known }) =>
      known && (known.source.key !== source.key || isSameChecklist(known, now))
        ? []
        : [{ type: 'checklist-revised', ...now, title: checklist.title, source, isApart }],
    );
    return live.review.checklist?.source.key === source.key;
  };
  let live = host === undefined ? undefined : LiveReview.load(store, host);
  if (!live || !isTakenIn(live)) {
    live = newReview(store, root, subjectKey(source));
    isTakenIn(live, host === undefined ? undefined : true);
  }
  store.assignSubject(subjectKey(source), live.review.id);
  return live;
}

/**
 * Gives a checklist's review the real diff of the whole work, if there is one. The latest round's
 * changes alone would say little of what the checks cover.
 */
export async function openCheckedChanges(
  live: LiveReview,
  place: Workplace,
  caller: Asker | undefined,
): Promise<LiveReview> {
  const attempt = (scope: Scope): Promise<LiveReview | undefined> =>
    openChanges(
      live.store,
      place,
      { review: summarise(live.review), session: sessionKeyOf(caller), caller, activeAt: 0 },
      { scope },
    ).catch((error: unknown) => {
      // No session, no git or no main branch: a checklist does without.
      if (error instanceof SignoffError) return undefined;
      throw error;
    });
  const chosen = live.review.changes?.base === undefined ? [] : (['branch'] as const);
  const own = live.review.checklist?.source.file;
  let firstEmpty: Scope | undefined;
  for (const scope of new Set<Scope>([...chosen, 'session', 'uncommitted', 'branch'])) {
    const listed = await attempt(scope);
    if (!listed) continue;
    if ([...(listed.listing?.files.keys() ?? [])].some((file) => file !== own)) return listed;
    firstEmpty ??= scope;
  }
  return (firstEmpty && (await attempt(firstEmpty))) ?? live;
}
