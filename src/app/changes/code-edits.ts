import { unsentReverts } from '../../core/outbox/items';
import { hashOf } from '../../store/blobs';
import { readFile, statFile } from '../../workspace/file-state';
import type { LiveReview } from '../live-review';

/** The person saved a file. If that only put back what a revert took, as Undo in the editor does, it is no edit. */
export function recordCodeEdit(live: LiveReview, file: string, before: string): void {
  const state = statFile(file);
  const bytes = state && readFile(file, state).bytes;
  const own = unsentReverts(live.review).filter((revert) => revert.file === file);
  const first = own.findLastIndex(
    ({ writes }) => bytes && writes[0]?.before?.blob === hashOf(bytes),
  );
  if (first < 0) return live.recordEdit(file, before);
  live.journal.append(() =>
    own.slice(first).map(({ revert }) => ({ type: 'revert-undone', revert })),
  );
}
