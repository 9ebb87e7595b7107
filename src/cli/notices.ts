import { damageNotices } from '../app/damage';
import type { LiveReview } from '../app/live-review';
import { withoutControls } from '../core/text/words';
import { encodingNotice } from '../workspace/text-file';
import { warn } from './streams';

/** Says on stderr what a reader of the output should know: a guess, a missing file, damage. */
export function warnOfNotices(live: LiveReview): void {
  const notices = live.documents.flatMap(({ path, problem, onDisk }) => {
    const guessed = onDisk?.guessedEncoding;
    return problem ?? (guessed ? encodingNotice(path, guessed) : []);
  });
  const { problem = [], notices: leftOut = [] } = live.listing ?? {};
  for (const notice of [notices, problem, leftOut, damageNotices(live)].flat())
    warn(withoutControls(notice));
}
