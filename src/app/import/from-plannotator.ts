import { plannotatorRemarks, type PlannotatorShare } from '../../core/import/plannotator';
import { findPageTitle, findTitle } from '../../core/markdown/title';
import type { Store } from '../../store/store';
import type { Imported } from '../export/import';
import { fileNameFor } from '../export/names';
import type { LiveReview } from '../live-review';
import { openReview, workspaceRoot } from '../open';
import { addRemarks, checkThreadCount } from './add-remarks';
import { isStandIn, keepStandIn, standInPath } from './documents';
import { closestDocument, reviewedVersionOf, unreviewedVersionOf } from './versions';

/** The link names no file, so its document is known by its text. */
export async function importPlannotator(
  store: Store,
  share: PlannotatorShare,
  { cwd, into, mayRunGit }: { cwd: string; into?: LiveReview; mayRunGit: boolean },
): Promise<Imported> {
  const { text, isHtml } = share;
  checkThreadCount(share.annotations.length);
  const title = isHtml ? findPageTitle(text) : findTitle(text);
  const near = { root: workspaceRoot(store, cwd), title, mayRunGit };
  const match = into ? closestDocument([into], text) : reviewedVersionOf(store, text, near);
  const unreviewed = (into ?? match) ? undefined : await unreviewedVersionOf(text, near);
  const name = `${fileNameFor(title ?? 'plan')}.${isHtml ? 'html' : 'md'}`;
  const file = match?.file ?? unreviewed ?? standInPath(store, text, name);
  const live =
    match && !isStandIn(store, file)
      ? match.live
      : openReview(store, [unreviewed ?? keepStandIn(file, text)], cwd, into?.review.id);
  const remarks = plannotatorRemarks(share, file, store.blobs.putText(text));
  return { live, comments: addRemarks(live, remarks), answers: 0 };
}
