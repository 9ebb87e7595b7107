import type { Submitted } from '../../core/fold-submissions';
import { hashOf } from '../../store/blobs';
import type { LiveReview } from '../live-review';
import { scopeVersion } from '../submissions';
import { versionOfChange } from './changed-file';
import type { ScopeChoice } from './open-changes';

/** The changes as they were last listed. Another caller may have chosen a scope since this one `wanted` its own. */
export function submittedChanges({ listing }: LiveReview, wanted: ScopeChoice = {}): Submitted {
  if (!listing) return {};
  const { scope, base, since } = listing.subject;
  const versions = [...listing.files.values()].map((file) => [file.file, versionOfChange(file)]);
  return {
    scope: scopeVersion({ scope: wanted.scope ?? scope, base: wanted.base ?? base, since }),
    files: hashOf(JSON.stringify(versions)),
  };
}
