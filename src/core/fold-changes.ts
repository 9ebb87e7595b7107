import type { EventOf } from './events';
import type { Review } from './model';

type ChangesEvent = EventOf<
  | 'tracking-started'
  | 'tracking-stopped'
  | 'changes-opened'
  | 'file-viewed'
  | 'file-moved'
  | 'change-reverted'
  | 'revert-undone'
>;

/** The part of the fold that is about changed files. */
export function applyChangesEvent(review: Review, event: ChangesEvent, at: number): void {
  const roundsEnded = review.decisions.length;
  switch (event.type) {
    case 'tracking-started': {
      const { snapshot, approvedIn, tick } = event;
      if (review.tracking?.snapshot === snapshot && !review.tracking.isStopped) {
        review.tracking.approvedIn = approvedIn;
      } else {
        review.tracking = { snapshot, approvedIn, at, tick, startedAfter: roundsEnded };
        review.changes = undefined;
      }
      return;
    }
    case 'tracking-stopped':
      if (review.tracking) review.tracking.isStopped = true;
      return;
    case 'changes-opened': {
      const { scope, base, since, folders, session } = event;
      const { branches = review.changes?.branches, isClaimed = review.changes?.isClaimed } = event;
      review.changes = {
        scope,
        base,
        since,
        folders,
        branches,
        isClaimed,
        openedAfter: roundsEnded,
      };
      review.session = session ?? review.session;
      return;
    }
    case 'file-viewed':
      if (event.version === undefined) review.viewed.delete(event.file);
      else review.viewed.set(event.file, event.version);
      return;
    case 'file-moved':
      return moveFile(review, event);
    case 'change-reverted':
      review.reverts.push({ ...event, receipts: [] });
      for (const { file, laterReverts } of review.threads.values())
        if (file === event.file) laterReverts.push(event.revert);
      review.roundOpen = true;
      return;
    case 'revert-undone':
      review.reverts = review.reverts.filter(({ revert }) => revert !== event.revert);
  }
}

/** A file's threads and its history go on under its new name. */
export function moveFile(review: Review, { from, to }: Record<'from' | 'to', string>): void {
  for (const thread of review.threads.values()) if (thread.file === from) thread.file = to;
  const edits = review.edits.get(from);
  if (edits && !review.edits.has(to)) review.edits.set(to, edits).delete(from);
  for (const { revisions } of review.decisions) {
    if (revisions[from] !== undefined) revisions[to] = revisions[from];
  }
}
