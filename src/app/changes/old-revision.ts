import { hashOf } from '../../store/blobs';
import type { LiveReview } from '../live-review';
import { textsOf } from './changed-file';

/** The revision on the old side of a file's diff, in the scope on show. */
export function oldRevisionOf({ listing }: LiveReview, file: string): string | undefined {
  const change = listing?.files.get(file);
  const text = change && textsOf(change).before;
  return text === undefined ? undefined : hashOf(text);
}
