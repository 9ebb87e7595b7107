import { SignoffError } from '../core/errors';
import type { CallInput } from '../core/protocol';
import { versionOfChange } from './changes/changed-file';
import type { LiveReview } from './live-review';

function isCurrent(
  live: LiveReview,
  { revisions, requestedAt }: CallInput<'decide'>['seen'],
): boolean {
  const { focus, checklist, request } = live.review;
  switch (focus) {
    case 'documents':
      // An editor's unsaved text is the person's own, and may be a keystroke ahead of the page.
      return live.documents.every(
        ({ unsaved, current }) => unsaved !== undefined || revisions.includes(current.revision),
      );
    case 'checklist':
      return revisions.includes(checklist?.revision ?? '');
    case 'changes': {
      // Not by the files alone, or nothing could be approved while a build writes some.
      if (requestedAt === request?.at) return true;
      const [seen, files] = [new Set(revisions), live.listing?.files.values()];
      return files !== undefined && [...files].every((file) => seen.has(versionOfChange(file)));
    }
  }
}

/** A page can be behind, as after a broken connection, and must not approve what it has not shown. */
export function requireSeen(live: LiveReview, { verdict, seen }: CallInput<'decide'>): void {
  if (verdict !== 'approved' || isCurrent(live, seen)) return;
  throw new SignoffError(
    'conflict',
    'This has changed since you saw it, so nothing was approved. Look at it again.',
  );
}
