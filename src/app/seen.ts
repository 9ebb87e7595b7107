import { SignoffError } from '../core/errors';
import type { Verdict } from '../core/model';
import type { CallInput } from '../core/protocol';
import { countOf } from '../core/text/words';
import { displayPath } from '../workspace/paths';
import { outgrownApproval } from './approved-documents';
import { textsOf, versionOfChange } from './changes/changed-file';
import { shownFiles } from './changes/view';
import type { LiveDocument } from './live-document';
import type { LiveReview } from './live-review';
import { leadsTo } from './own-edits';

export type Seen = CallInput<'decide'>['seen'] & {
  /** The files whose unsaved edits were saved for the verdict, after the page was drawn. */
  edited?: string[];
};

export const NEWER_NOTICE =
  'A later version of Signoff wrote a part of this review. Update to see all of this review, and to approve it.';

export function conflictNotice({ path }: LiveDocument): string {
  return `${path} has changed on disk, and you are shown your editor's unsaved text instead. Save it there to compare the two, or revert it.`;
}

/** What the person typed themselves needs no showing, and may be a keystroke ahead of the page. */
function isShown(live: LiveReview, document: LiveDocument, seen: Seen): boolean {
  const { file, saved, unsaved } = document;
  if (document.hasConflict) return false;
  if ([saved, unsaved].some((version) => version && seen.revisions.includes(version.revision)))
    return true;
  return seen.revisions.some((revision) => leadsTo(live, file, revision, saved.revision));
}

/** An approval of changes covers the documents as they are, so a change of one must be in the list. */
function unlistedDocuments(live: LiveReview, { edited }: Seen): string[] {
  const { listing } = live;
  if (!listing || listing.problem) return [];
  return live.documents.flatMap(({ file, path, saved, onDisk }) => {
    if (!onDisk || edited?.includes(file) || !outgrownApproval(live, file, saved)) return [];
    const listed = listing.files.get(file);
    return listed && (!listed.after?.bytes || textsOf(listed).after === saved.text) ? [] : path;
  });
}

/** The names of what a verdict given now would be about, and the page has not shown as it is. */
function unseen(live: LiveReview, seen: Seen): string[] {
  const { focus, checklist, root } = live.review;
  if ((seen.focus ?? focus) !== focus) return ['What is under review'];
  switch (focus) {
    case 'documents':
      return live.documents
        .filter((document) => !isShown(live, document, seen))
        .map(({ path }) => path);
    case 'checklist':
      return seen.revisions.includes(checklist?.revision ?? '') ? [] : ['The checklist'];
    case 'changes': {
      const [versions, files] = [new Set(seen.revisions), shownFiles(live)];
      const names = files
        .filter(
          (change) => !versions.has(versionOfChange(change)) && !seen.edited?.includes(change.file),
        )
        .map(({ file }) => displayPath(root, file));
      if (names.length === 0) names.push(...unlistedDocuments(live, seen));
      const isListed = live.listing !== undefined || live.listingProblem !== undefined;
      const isSameList = isListed && (seen.fileCount ?? files.length) === files.length;
      return names.length > 0 || isSameList || seen.edited?.length
        ? names
        : ['The list of changes'];
    }
  }
}

/**
 * Refuses an approval of anything that the page has not shown, and a request for changes that
 * would answer a later request for other text. Call it inside the append that stores the verdict.
 */
export function requireSeen(live: LiveReview, verdict: Verdict, seen: Seen | undefined): void {
  if (verdict === 'approved' && live.journal.isNewer)
    throw new SignoffError('conflict', NEWER_NOTICE);
  if (verdict === 'dismissed' || !seen) return;
  // A verdict has saved every editor that it could, so what is still unsaved hides a newer text.
  const hidden = live.sources.find(
    ({ unsaved, saved }) => unsaved && unsaved.revision !== saved.revision,
  );
  if (verdict === 'approved' && hidden)
    throw new SignoffError('conflict', `Nothing was approved. ${conflictNotice(hidden)}`);
  if (verdict !== 'approved' && seen.requestedAt === live.review.request?.at) return;
  const [first, ...more] = unseen(live, seen);
  if (first === undefined) return;
  const what =
    more.length > 0 ? `${first} and ${countOf(more.length, 'other file')} have` : `${first} has`;
  throw new SignoffError(
    'conflict',
    `${what} changed since you saw it, so nothing was ${verdict === 'approved' ? 'approved' : 'sent'}. Look at it again.`,
  );
}
