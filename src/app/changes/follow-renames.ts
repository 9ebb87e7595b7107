import type { ReviewEvent } from '../../core/events';
import { pairRenames, type Candidate } from '../../core/files/renames';
import { isCode, lastDecisionOnChanges, visibleThreads } from '../../core/model';
import { statFile } from '../../workspace/file-state';
import type { LiveReview } from '../live-review';
import { renameCandidate, versionOfChange, type ChangedFile } from './changed-file';

/** Moves the viewed mark of each file that is gone to the file that has the very same content. */
export function followViewed(live: LiveReview, changes: readonly ChangedFile[]): void {
  live.journal.append(({ viewed }): ReviewEvent[] => {
    const holders = new Map<string, string[]>();
    for (const [file, version] of viewed)
      holders.set(version, [...(holders.get(version) ?? []), file]);
    const [earlier, taken] = [live.listing?.files, new Set<string>()];
    return changes.flatMap((change): ReviewEvent[] => {
      const { file, oldFile, after } = change;
      const version = viewed.size > 0 && after ? versionOfChange(change) : '';
      if (viewed.get(file) === version) return [];
      // What was listed beside it is another file, however alike the two are.
      const from = holders
        .get(version)
        ?.find(
          (name) =>
            (name === oldFile || !earlier?.has(file)) && !taken.has(name) && !statFile(name),
        );
      if (from === undefined) return [];
      taken.add(from);
      return [
        { type: 'file-viewed', file: from },
        { type: 'file-viewed', file, version },
      ];
    });
  });
}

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
    // A file that came and went since the last verdict is in no baseline, so only its text can tell.
    const lastRound = lastDecisionOnChanges(review);
    const mayHaveMoved = (from: string): boolean =>
      !moves.has(from) &&
      lastRound?.revisions[from] === undefined &&
      !changes.some(({ file }) => file === from) &&
      !review.reverts.some(({ file }) => file === from);
    const earlier = live.listing?.files;
    for (const [from, revision] of lastTexts) {
      if (!revision || !mayHaveMoved(from)) continue;
      // What was listed beside it is another file, however alike the two are.
      const added = changes.flatMap(({ file, status, after }) =>
        after && status === 'added' && !earlier?.has(file) ? [renameCandidate(file, after)] : [],
      );
      const gone: Candidate = { path: from, text: () => live.textOf(revision) };
      const to = pairRenames([gone], added).get(gone);
      if (to) moves.set(from, to.path);
    }
    return [...moves].map(([from, to]) => ({ type: 'file-moved', from, to }));
  });
}
