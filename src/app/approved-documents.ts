import type { Decision } from '../core/model';
import { saysTheSame } from './bookkeeping';
import type { Version } from './live-document';
import type { LiveReview } from './live-review';

/**
 * The last approval of a document, if the file no longer says what was approved. An approval of
 * changes counts too, as their list has each such document. A checklist shows none. `now` is absent if
 * the file is gone.
 */
export function outgrownApproval(
  live: LiveReview,
  file: string,
  now: Version | undefined,
): Decision | undefined {
  const { decisions, tracking } = live.review;
  // A plan that is approved in the agent's own dialog has its round dismissed here.
  const isApproval = ({ verdict, round }: Decision): boolean =>
    verdict === 'approved' || round === tracking?.approvedIn;
  const approval = decisions.findLast(
    (decision) =>
      isApproval(decision) && decision.focus !== 'checklist' && file in decision.revisions,
  );
  if (!approval) return undefined;
  return now && saysTheSame(live, file, approval.revisions[file], now) ? undefined : approval;
}

export function changedSince({ round }: Pick<Decision, 'round'>): string {
  return `changed since you approved it in round ${round}`;
}
