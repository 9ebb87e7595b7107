import { describeError, SignoffError } from '../../core/errors';
import type { ReviewEvent } from '../../core/events';
import {
  reversed,
  withRescued,
  writeFiles,
  type FileWrite,
  type Written,
} from '../../workspace/write-files';
import type { LiveReview } from '../live-review';

/** Writes files and tells the journal, or does neither: the agent must hear of just what was done. */
export function writeAndRecord(
  live: LiveReview,
  writes: FileWrite[],
  events: ReviewEvent[],
): Written {
  const written = writeFiles(writes);
  try {
    live.journal.append(() => events);
  } catch (error) {
    let outcome = 'Nothing was changed.';
    try {
      written.rescued.push(...writeFiles(reversed(written.writes)).rescued);
    } catch (failure) {
      outcome = `The change was made, but the agent will not be told. ${describeError(failure)}`;
    }
    throw new SignoffError('store', withRescued(`${describeError(error)} ${outcome}`, written));
  }
  return written;
}
