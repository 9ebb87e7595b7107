import type { ReviewEvent } from '../../core/events';
import { pairRenames, type Candidate } from '../../core/files/renames';
import { isCode, visibleThreads } from '../../core/model';
import { statFile } from '../../workspace/file-state';
import type { LiveReview } from '../live-review';
import { renameCandidate, type ChangedFile } from './changed-file';

/** Moves the threads of each file that is gone to the file that it became, if one of `changes` is that. */
export function followRenames(live: LiveReview, changes: readonly ChangedFile[]): void {
  live.journal.append((review): ReviewEvent[] => {
    const lastTexts = new Map<string, string | undefined>();
    for (const { file, anchor, anchoredAfter } of visibleThreads(review)) {
      if (!isCode(review, file) || lastTexts.get(file) !== undefined || statFile(file)) continue;
      lastTexts.set(
        file,
        live.revisionsOf(file, anchoredAfter, Infinity).at(-1) ?? anchor?.revision,
      );
    }
    if (lastTexts.size === 0) return [];

    const moves = new Map<string, string>();
    for (const { oldFile, file } of changes)
      if (oldFile && lastTexts.has(oldFile) && !moves.has(oldFile)) moves.set(oldFile, file);
    // A file that the agent added and then renamed is listed only as added.
    const isDeleted = (from: string): boolean => changes.some(({ file }) => file === from);
    const gone = [...lastTexts]
      .filter(([from]) => !moves.has(from) && !isDeleted(from))
      .map(([path, revision]): Candidate => ({
        path,
        text: () => revision && live.textOf(revision),
      }));
    const added =
      gone.length === 0
        ? []
        : changes.flatMap(({ file, status, after }) =>
            after && status !== 'modified' ? [renameCandidate(file, after)] : [],
          );
    for (const [from, to] of pairRenames(gone, added)) moves.set(from.path, to.path);
    return [...moves].map(([from, to]) => ({ type: 'file-moved', from, to }));
  });
}
