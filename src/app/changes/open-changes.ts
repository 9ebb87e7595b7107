import { SignoffError } from '../../core/errors';
import type { EventOf } from '../../core/events';
import { emptyReview } from '../../core/fold';
import { lastDecisionOnChanges, type Review, type Scope, type SessionKey } from '../../core/model';
import { isSameSession } from '../../core/session-keys';
import type { Store } from '../../store/store';
import { LiveReview } from '../live-review';
import { requestReview } from '../open';
import { commitBaseline } from './baseline';
import { agentFolderOf, workplaceOf, type Workplace } from './folders';
import { listChanges } from './listing';
import { editsOf, sessionsIn } from './session-edits';
import { freshLook } from './tracking';
import { firstReview, isOpenTo, type Work } from './work';
import { offBranchProblem } from './off-branch';
import { branchesIn } from './work-tree';

export interface ScopeChoice {
  /** Absent for the one that suits the round. */
  scope?: Scope;
  base?: string;
}

type Opened = EventOf<'changes-opened'>;

/** `hasEdits` is whether the session is known to have edited anything. */
function openedEvent(
  review: Review,
  { folders }: Workplace,
  choice: ScopeChoice,
  hasEdits: boolean,
): Opened {
  const since = lastDecisionOnChanges(review)?.round;
  const hasSession = review.tracking !== undefined || hasEdits;
  const usual = since !== undefined ? 'round' : hasSession ? 'session' : 'uncommitted';
  const scope = choice.scope ?? (choice.base === undefined ? usual : 'branch');
  if (scope === 'round' && since === undefined) {
    throw new SignoffError(
      'not-found',
      'These changes have had no round yet. Choose another scope.',
    );
  }
  if (scope === 'session' && !hasSession) {
    throw new SignoffError(
      'not-found',
      'No agent session is tracked here. Connect the agent, or run "Signoff: Start tracking" before it works.',
    );
  }
  const base = scope === 'branch' ? (choice.base ?? review.changes?.base) : undefined;
  return {
    type: 'changes-opened',
    scope,
    base,
    since: scope === 'round' ? since : undefined,
    folders,
  };
}

/**
 * Gives a work's review its changes, or starts one, and lists them. Nothing is stored if git is
 * needed and cannot help. It begins no round: a request for review does.
 */
export async function openChanges(
  store: Store,
  place: Workplace,
  work: Work | LiveReview | undefined,
  choice: ScopeChoice,
): Promise<LiveReview> {
  const existing =
    work instanceof LiveReview ? work : work?.review && LiveReview.load(store, work.review.id);
  const session: SessionKey | undefined =
    (work instanceof LiveReview ? undefined : work?.session) ?? existing?.review.session;
  const caller = work instanceof LiveReview ? undefined : work?.caller;
  const known =
    session &&
    (sessionsIn(store, place.folders).find((each) => isSameSession(each, session)) ?? session);
  const hasEdits = known !== undefined && (await editsOf(store, known)).length > 0;
  const event = {
    ...openedEvent(existing?.review ?? emptyReview(''), place, choice, hasEdits),
    session,
  };

  const look = freshLook(store, existing?.listing?.look.contents);
  const needsCommit = event.scope === 'uncommitted' || event.scope === 'branch';
  if (needsCommit)
    await commitBaseline(look.scan, place.folders, event.scope === 'branch' ? event : undefined);

  const live = existing ?? firstReview(store, place, { session, caller });
  const opened = live.journal.append((review) => {
    if (caller && !isOpenTo(store, review, place, caller)) return [];
    // The person can look at a review from another branch, and it stays that of its own.
    const branches = offBranchProblem(review) ? undefined : branchesIn(place.folders);
    return [{ ...event, branches, isClaimed: caller && true }];
  });
  // A caller in another working tree got in between.
  if (opened.length === 0)
    return openChanges(store, place, { session, caller, activeAt: 0 }, choice);
  await listChanges(live, look);
  return live;
}

/** Whether a choice asks for other changes than those that the review has open. */
export function isOtherScope({ changes }: Review, { scope, base }: ScopeChoice): boolean {
  return (scope ?? changes?.scope) !== changes?.scope || (base ?? changes?.base) !== changes?.base;
}

/** The person turns to a review's changes, or to another scope of them. */
export async function turnToChanges(live: LiveReview, choice: ScopeChoice = {}): Promise<void> {
  const { store, review } = live;
  const { changes, root } = review;
  const isChosen = choice.scope !== undefined || choice.base !== undefined;
  const isBehind = !changes || (lastDecisionOnChanges(review)?.round ?? 0) > changes.openedAfter;
  const place = changes
    ? { root, folders: changes.folders, isOpen: true }
    : workplaceOf(store, agentFolderOf(store, review) ?? root);
  await (isChosen || isBehind ? openChanges(store, place, live, choice) : listChanges(live));
  // An agent that waits for a verdict on its plan is not to get one on something else.
  // Choosing what a checklist's coverage is drawn from is no turning away from the checklist.
  const needsRound = isChosen
    ? review.focus === 'documents'
    : review.focus !== 'changes' || !review.roundOpen;
  if (needsRound && !store.presence.callerOf(review.id))
    requestReview(live, { subject: 'changes' });
}

/** Begins the next round once the agent has answered a request for changes by changing something. */
export async function followRevision(live: LiveReview): Promise<void> {
  const { review, listing } = live;
  if (review.tracking?.isStopped || offBranchProblem(review)) return;
  const last = review.decisions.at(-1);
  const isAnswered =
    last?.verdict === 'changes-requested' &&
    listing?.sinceVerdict?.round === last.round &&
    listing.sinceVerdict.hasChanges;
  if (
    isAnswered &&
    review.focus === 'changes' &&
    (review.changes?.openedAfter ?? Infinity) < last.round
  )
    await turnToChanges(live);
}
