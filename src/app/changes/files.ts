import { SignoffError } from '../../core/errors';
import type { FileTexts } from '../../core/files/view';
import { displayPath } from '../../workspace/paths';
import type { LiveReview } from '../live-review';
import { textsOf, versionOfChange } from './changed-file';
import type { ListedFile } from './listing';

/** With `version`, only if the file is still listed as that. */
export function listedFile(live: LiveReview, file: string, version?: string): ListedFile {
  const change = live.listing?.files.get(file);
  const path = displayPath(live.review.root, file);
  if (!change) throw new SignoffError('not-found', `${path} is not among the changes now.`);
  if (version === undefined || version === versionOfChange(change)) return change;
  throw new SignoffError('conflict', `${path} has changed again. Look at it first.`);
}

/** Both sides of a change. They go into the store, so that a comment on either can always be placed. */
export function readChange(live: LiveReview, file: string): FileTexts {
  const { before, after } = textsOf(listedFile(live, file));
  const stored = (text: string | undefined): FileTexts['before'] =>
    text === undefined
      ? undefined
      : { text, revision: live.store.blobs.putBytes(Buffer.from(text)) };
  // Threads are placed in an editor's unsaved text, so that is the one to show them in.
  const unsaved = live.sources.find((source) => source.file === file)?.unsaved?.text;
  return {
    before: stored(before),
    after: stored(after === undefined ? undefined : (unsaved ?? after)),
  };
}

export function markViewed(
  live: LiveReview,
  files: { file: string; version: string }[],
  viewed: boolean,
): void {
  live.journal.append((review) =>
    files.flatMap(({ file, version }) =>
      (review.viewed.get(file) === version) === viewed
        ? []
        : [{ type: 'file-viewed', file, version: viewed ? version : undefined }],
    ),
  );
}
