/* Whose review it is, and whether two callers are one. */
import { undeliveredDecisions, type Requester, type Review } from '../core/model';
import { sessionKeyOf } from '../core/session-keys';
import type { Summary } from '../core/summary';
import { isRunning } from '../store/presence';
import type { Store } from '../store/store';
import { startedBefore } from '../workspace/processes';
import { carriesOn } from './succession';

/** As much as is known of whoever asks. */
export type Asker = Partial<Requester>;

/** An MCP server that several sessions share can only guess which one calls, and may guess otherwise next time. */
export function isSameProcess(earlier: Requester, { started, pids }: Asker): boolean {
  return (
    started !== undefined && earlier.started === started && earlier.pids.join() === pids?.join()
  );
}

/**
 * Whether `caller` is the one who asked as `earlier`. With no session to go by, it is unless a process
 * shows that there are two: one that only `earlier` came from still runs, or one that only `caller`
 * comes from was there already.
 */
export function isSameCaller(store: Store, earlier: Requester, caller: Asker): boolean {
  if (earlier.agent !== caller.agent) return false;
  const [before, now] = [sessionKeyOf(earlier), sessionKeyOf(caller)];
  if (before) return now !== undefined && carriesOn(store.sessions, before, now);
  const { pids = [] } = caller;
  // VS Code's chat has no process.
  if ((earlier.pids.length === 0) !== (pids.length === 0)) return false;
  const { started } = earlier;
  const wasThere = (pid: number): boolean => started !== undefined && startedBefore(pid, started);
  return (
    !earlier.pids.some((pid) => !pids.includes(pid) && isRunning(pid)) &&
    !pids.some((pid) => !earlier.pids.includes(pid) && wasThere(pid))
  );
}

/**
 * Whether a review is another agent's, so that `caller` needs one of its own. A caller that is no known
 * agent may be the person, who can turn to any.
 */
export function isAnothers(store: Store, review: Review, caller: Asker): boolean {
  const { session, requester } = review;
  const own = sessionKeyOf(caller);
  if (session && own) return !carriesOn(store.sessions, session, own);
  if (caller.agent === undefined || !requester || isSameCaller(store, requester, caller))
    return false;
  return (
    undeliveredDecisions(review).length > 0 || store.presence.callerOf(review.id) !== undefined
  );
}

/** Whether the verdicts that nobody has collected are for `caller`. They are if nobody asked for them. */
export function mayCollect(store: Store, { requester }: Review, caller: Asker): boolean {
  return !requester || isSameCaller(store, requester, caller);
}

/** The id of the caller's review of some files: the one that they have, else its own earlier one, else a new one. */
export function ownReviewOf(store: Store, files: [string, ...string[]], caller: Asker): string {
  const current = files.flatMap((file) => store.reviewOfSubject(file) ?? []);
  if (current.length === 0) return store.claimSubject(files[0]);
  const isOpenTo = (id: string): boolean => !isAnothers(store, store.journal(id).review, caller);
  const isOwn = ({ id }: Summary): boolean => {
    const { review } = store.journal(id);
    const { continuedIn, requester } = review;
    return !continuedIn && requester !== undefined && isSameCaller(store, requester, caller);
  };
  const sharesFile = (summary: Summary): boolean =>
    summary.files.some((file) => files.includes(file));
  return current.find(isOpenTo) ?? store.list().filter(sharesFile).find(isOwn)?.id ?? store.newId();
}

/** Who gets a review's feedback with no question to the person: its last caller, or else its session. */
export function addresseeOf({ requester, session }: Review): Asker | undefined {
  return requester ?? session;
}
