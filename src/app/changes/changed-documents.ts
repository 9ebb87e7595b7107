import path from 'node:path';
import { SignoffError } from '../../core/errors';
import { hunksBetween } from '../../core/files/hunks';
import { splitLines } from '../../core/text/line-edits';
import { editBytes } from '../../workspace/edit-bytes';
import type { ReadFile } from '../../workspace/file-state';
import { displayPath, innermostFolder, repositoryRoot } from '../../workspace/paths';
import { changedSince, outgrownApproval } from '../approved-documents';
import { versionOf } from '../live-document';
import type { LiveReview } from '../live-review';
import { textsOf, withRenames, type ChangedFile } from './changed-file';
import type { Difference } from './compare';
import { Budget, type Contents } from './contents';

/** A revision is text with LF line ends. This is that text in the encoding and line ends of the file. */
function asBytesOf(now: ReadFile | null, text: string): Buffer {
  if (!now?.bytes) return Buffer.from(text);
  const lines = splitLines(text);
  try {
    const bytes = editBytes(now.bytes, '', (present) =>
      hunksBetween(text, present).map(({ before, beforeEnd, after, afterEnd }) => ({
        at: after,
        remove: afterEnd - after,
        insert: lines.slice(before, beforeEnd),
      })),
    );
    if (textsOf({ before: null, after: { ...now, bytes } }).after === text) return bytes;
  } catch (error) {
    if (!(error instanceof SignoffError)) throw error;
  }
  return Buffer.from(text);
}

/** The documents that no longer say what was approved, each against that text. No scope changes this. */
function changedDocuments(
  live: LiveReview,
  contents: Contents,
  roots: readonly string[],
): Difference[] {
  const budget = new Budget();
  return live.review.documents.flatMap(({ file }): Difference[] => {
    const after = contents.onDisk(file, budget);
    const now = textsOf({ before: null, after }).after;
    const approval = outgrownApproval(live, file, now === undefined ? undefined : versionOf(now));
    // Nothing records that a document was gone already when its changes were approved.
    if (!approval || (!after && approval.focus === 'changes')) return [];
    const mode = after?.mode === 'executable' ? 'executable' : 'file';
    const text = live.textOf(approval.revisions[file] ?? '');
    const repository = repositoryRoot(path.dirname(file));
    const root =
      repository !== undefined && roots.includes(repository)
        ? repository
        : (innermostFolder(roots, file) ?? path.dirname(file));
    return [
      {
        file,
        root,
        path: displayPath(root, file),
        before:
          text === undefined ? { mode, unread: 'lost' } : { mode, bytes: asBytesOf(after, text) },
        after,
        approvedIn: approval.round,
        remark: changedSince(approval),
      },
    ];
  });
}

/** The changes with the changed documents, which come first under their root. */
export function withDocuments(
  live: LiveReview,
  changes: ChangedFile[],
  contents: Contents,
  roots: readonly string[],
): ChangedFile[] {
  const documents = changedDocuments(live, contents, roots).filter(
    ({ file }) => !changes.some((change) => change.file === file || change.oldFile === file),
  );
  if (documents.length === 0) return changes;
  const all = [...withRenames(documents), ...changes];
  const order = [...new Set(all.map(({ root }) => root))];
  return all.sort((a, b) => order.indexOf(a.root) - order.indexOf(b.root));
}
