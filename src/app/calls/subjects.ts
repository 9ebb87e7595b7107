import type { Submitted } from '../../core/fold-submissions';
import type { Decision, Focus, Scope } from '../../core/model';
import { countOf, withoutControls } from '../../core/text/words';
import type { Store } from '../../store/store';
import { workplaceOf } from '../changes/folders';
import { listChanges } from '../changes/listing';
import { isOtherScope, openChanges } from '../changes/open-changes';
import { submittedChanges } from '../changes/submitted';
import { findWork } from '../changes/work';
import { LiveReview } from '../live-review';
import { withdrawOthers } from '../open';
import { isAnothers } from '../ownership';
import { openOwnReview, standingFor } from '../submissions';
import type { Caller } from './caller';

export interface Opened {
  live: LiveReview;
  subject: Focus;
  submitted: Submitted;
  /** The verdicts that already answer the request. */
  standing: Decision[];
}

/** A review with its changed files, if it has any, as they are now. */
export async function loadReview(store: Store, id: string): Promise<LiveReview> {
  const live = LiveReview.load(store, id);
  await listChanges(live);
  return live;
}

/** `piped` has the revision of each file that stands for a caller's input, which another may overwrite at any moment. */
export function openedDocuments(caller: Caller, names: string[], piped: Submitted = {}): Opened {
  const { store, cwd, requester } = caller;
  const { live, submitted, earlier } = openOwnReview(store, names, cwd, requester, piped);
  withdrawOthers(live, names, cwd);
  for (const id of new Set(earlier)) {
    if (id === live.review.id || !store.summary(id)?.threads) continue;
    caller.warn(
      `One of these files has threads in review ${id}, and they stay there. Run \`signoff show ${id}\` for them.`,
    );
  }
  const standing = standingFor(live, requester, 'documents', submitted);
  return { live, subject: 'documents', submitted, standing };
}

export async function openedChanges(
  caller: Caller,
  wanted: { scope?: Scope; base?: string },
): Promise<Opened> {
  const { store, cwd, requester } = caller;
  const subject = 'changes';
  const place = workplaceOf(store, cwd);
  const work = await findWork(store, place, requester);
  if (work?.review?.unconfirmed) {
    const decided = await loadReview(store, work.review.id);
    const standing = standingFor(decided, requester, subject);
    // An approval of some changes says nothing of others.
    const isBeside =
      standing.at(-1)?.verdict === 'approved' && isOtherScope(decided.review, wanted);
    if (standing.length > 0 && !isBeside)
      return { live: decided, subject, submitted: {}, standing };
  }
  const live = await openChanges(store, place, work, wanted);
  if (live.review.decisions.length === 0) warnOfOtherBranches(caller, live);
  const { label = '', files, problem } = live.listing ?? {};
  const count = files?.size ? countOf(files.size, 'changed file') : 'no changes';
  if (!problem) caller.warn(withoutControls(`${label}: ${count}.`));
  return { live, subject, submitted: submittedChanges(live, wanted), standing: [] };
}

/** An agent that makes a branch in the middle of a review gets a new one, and the old one's threads stay behind. */
function warnOfOtherBranches({ store, requester, warn }: Caller, { review }: LiveReview): void {
  for (const { id, root, work, threads, verdict } of store.list()) {
    if (
      id === review.id ||
      root !== review.root ||
      !work ||
      threads === 0 ||
      verdict === 'approved'
    )
      continue;
    const other = LiveReview.load(store, id);
    if (other.isOffBranch && !isAnothers(store, other.review, requester))
      warn(
        `Review ${id} of another branch has threads, and they stay there. Run \`signoff show ${id}\` for them.`,
      );
  }
}
