import { SignoffError } from '../../core/errors';
import type { Review } from '../../core/model';
import type { Preview } from '../../core/pull-requests/preview';
import { isRunning } from '../../store/presence';
import type { LiveReview } from '../live-review';

/** A window's process outlives its posting, and an id can be another process's by now. */
const LONGEST_POSTING_MS = 10 * 60_000;

/** What the person chose in a preview. */
export interface Choice {
  /** The indexes of the items that are to stay here. */
  skipped?: readonly number[];
  approves?: boolean;
}

/** Something to post, which can only be had together with its preview. */
export interface Proposal {
  preview: Preview;
  /** Answers with a sentence on what was done. */
  post(choice?: Choice): Promise<string>;
}

export function isSameProposal(a: Proposal, b: Proposal): boolean {
  return JSON.stringify(a.preview) === JSON.stringify(b.preview);
}

function isPosting({ posting }: Review): boolean {
  const { pid, at = 0 } = posting ?? {};
  return pid !== undefined && Date.now() - at < LONGEST_POSTING_MS && isRunning(pid);
}

/**
 * To be called before the pull request's comments are read. What it returns runs a posting, unless
 * another has been at work since: both would find the same things missing, and post them twice.
 */
export function postingTurn({
  journal,
}: LiveReview): (run: () => Promise<string>) => Promise<string> {
  const [wasBusy, count] = [isPosting(journal.review), journal.review.posting?.count];
  return async (run) => {
    journal.append(({ posting }) => {
      if (!wasBusy && posting?.count === count)
        return [{ type: 'posting-changed', pid: process.pid }];
      throw new SignoffError(
        'conflict',
        'Another command has been posting from this review, so nothing was posted. Try again when it is done.',
      );
    });
    try {
      return await run();
    } finally {
      journal.append(() => [{ type: 'posting-changed' }]);
    }
  };
}
