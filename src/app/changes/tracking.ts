import os from 'node:os';
import { SignoffError } from '../../core/errors';
import type { ReviewEvent } from '../../core/events';
import { lastDecisionOnChanges, type Review, type Verdict } from '../../core/model';
import type { Store } from '../../store/store';
import { nextTick } from '../../store/ticks';
import { canonicalPath } from '../../workspace/paths';
import { holdsRepository, Scan, treeRoot } from '../../workspace/tree-scan';
import type { LiveReview } from '../live-review';
import { Contents } from './contents';
import { agentFolderOf, workplaceOf } from './folders';
import { readSnapshot, takeSnapshot, type Look } from './snapshot';
import { newReview, STALE_AFTER_MS } from './work';

export function freshLook(store: Store, earlier?: Contents): Look {
  return {
    scan: new Scan([canonicalPath(store.home)]),
    contents: new Contents(store.blobs, earlier),
  };
}

/** Starts a review whose changes are all that happens in a workplace from now on. */
export async function startTracking(
  store: Store,
  cwd: string,
): Promise<{ live: LiveReview; problems: string[] }> {
  const { root, folders } = workplaceOf(store, cwd);
  const snapshot = await takeSnapshot(store.blobs, freshLook(store), folders);
  const { trees } = readSnapshot(store.blobs, snapshot);
  const problems = trees.flatMap(({ problem }) => problem ?? []);
  if (problems.length === trees.length)
    throw new SignoffError('unreadable', `Nothing can be tracked. ${problems.join(' ')}`);
  const live = newReview(store, root);
  live.journal.append(() => [{ type: 'tracking-started', snapshot, tick: nextTick(store.home) }]);
  return { live, problems };
}

export function stopTracking(live: LiveReview): void {
  live.journal.append(({ tracking }) => (tracking ? [{ type: 'tracking-stopped' }] : []));
}

/**
 * The snapshot that goes with a verdict given now: for changes, the files as they were last listed;
 * for an approved plan, what the agent is about to start from. Take it before the agent hears.
 */
export async function snapshotFor(live: LiveReview, verdict: Verdict): Promise<string | undefined> {
  const { store, review, listing } = live;
  if (verdict === 'dismissed') return undefined;
  if (review.focus === 'changes') {
    return listing && takeSnapshot(store.blobs, listing.look, listing.roots, listing.looseFiles);
  }
  if (verdict !== 'approved' || review.focus !== 'documents') return undefined;
  if (review.tracking && !review.tracking.isStopped && hasUnsettledWork(review))
    return review.tracking.snapshot;
  const agentFolder = agentFolderOf(store, review);
  const { root, folders, isOpen } = workplaceOf(store, agentFolder ?? review.root);
  // A plan can be opened from anywhere, and the folder that it happens to be in is not for copying.
  const isProject = isOpen || agentFolder !== undefined || holdsRepository(treeRoot(root));
  const wanted = folders.filter((folder) => isProject && folder !== canonicalPath(os.homedir()));
  return wanted.length > 0 ? takeSnapshot(store.blobs, freshLook(store), wanted) : undefined;
}

/** A plan that is revised halfway keeps its snapshot, or the work so far would never be shown. */
function hasUnsettledWork(review: Review): boolean {
  const last = lastDecisionOnChanges(review);
  const activeAt = last?.at ?? review.tracking?.at ?? 0;
  return last?.verdict !== 'approved' && Date.now() - activeAt < STALE_AFTER_MS;
}

/** For a plan that the person approved in the agent's own dialog. */
export async function trackApprovedPlan(live: LiveReview, round: number): Promise<void> {
  if (live.review.focus !== 'documents') return;
  const snapshot = await snapshotFor(live, 'approved');
  live.journal.append((): ReviewEvent[] =>
    snapshot
      ? [{ type: 'tracking-started', snapshot, approvedIn: round, tick: nextTick(live.store.home) }]
      : [],
  );
}
