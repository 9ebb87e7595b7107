import { plannotatorRemarks, type PlannotatorShare } from '../../core/import/plannotator';
import { findPageTitle, findTitle } from '../../core/markdown/title';
import { hashOf } from '../../store/blobs';
import type { Store } from '../../store/store';
import type { Imported } from '../export/import';
import { fileNameFor } from '../export/names';
import { LiveReview } from '../live-review';
import { openReview, workspaceRoot } from '../open';
import { addRemarks } from './add-remarks';
import { keepStandIn, likeness, SAME_DOCUMENT } from './documents';

/** Each costs the reading of a journal and a file. */
const MOST_CANDIDATES = 50;

/** The link names no file, so its document is known by its text. */
export function importPlannotator(
  store: Store,
  share: PlannotatorShare,
  cwd: string,
  into?: LiveReview,
): Imported {
  const { text, isHtml } = share;
  const title = isHtml ? findPageTitle(text) : findTitle(text);
  const root = workspaceRoot(store, cwd);
  const candidates = into
    ? [into]
    : store
        .list()
        .filter(
          (review) => review.files.length > 0 && (review.title === title || review.root === root),
        )
        .sort((a, b) => Number(b.root === root) - Number(a.root === root))
        .slice(0, MOST_CANDIDATES)
        .map(({ id }) => LiveReview.load(store, id));
  const [best] = candidates
    .flatMap((live) =>
      live.review.documents.map(({ file }) => ({ live, file, score: scoreOf(live, file, text) })),
    )
    .filter(({ score }) => into ?? score >= SAME_DOCUMENT)
    .sort((a, b) => b.score - a.score);
  const name = `${fileNameFor(title ?? 'plan')}.${isHtml ? 'html' : 'md'}`;
  const file = best?.file ?? keepStandIn(store, text, name, text);
  const remarks = plannotatorRemarks(share, file, store.blobs.putText(text));
  const live = best?.live ?? openReview(store, [file], cwd, into?.review.id);
  return { live, comments: addRemarks(live, remarks), answers: 0 };
}

function scoreOf(live: LiveReview, file: string, text: string): number {
  if (live.revisionsOf(file, 0, Infinity).includes(hashOf(text))) return 1;
  return likeness(live.document(file)?.current.text ?? '', text);
}
