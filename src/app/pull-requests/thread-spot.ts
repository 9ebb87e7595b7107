import type { Thread } from '../../core/model';
import type { DiffSide } from '../../core/pull-requests/patch';
import type { DiffSpot, Passage } from '../../core/pull-requests/placing';
import type { Standing } from '../../core/pull-requests/wording';
import type { LiveReview } from '../live-review';
import type { DiffTexts } from './diff-texts';
import type { ChangedFile } from './github';

export type ThreadSpot = (Standing & { spot: DiffSpot }) | { reason: string };

/** Where in a pull request's diff a thread's lines are, or why they are not there. */
export async function spotOfThread(
  live: LiveReview,
  thread: Thread,
  changed: ChangedFile,
  texts: DiffTexts,
): Promise<ThreadSpot> {
  if (!changed.patch) return { reason: 'GitHub shows no diff of the file' };
  let reason = 'its lines are not in the pull request as they are here';
  for (const [passage, takesSuggestion] of passagesOf(live, thread)) {
    const right = await texts.sideOf(changed, 'RIGHT');
    // What is old among uncommitted changes is what the pull request has as new.
    const isOld = thread.side === 'old' && passage.lines.text !== right.whole;
    for (const side of (isOld ? ['LEFT', 'RIGHT'] : ['RIGHT']) satisfies DiffSide[]) {
      const spot = (await texts.sideOf(changed, side)).find(passage);
      if (typeof spot === 'object')
        return { spot, passage, takesSuggestion: takesSuggestion && side === 'RIGHT' };
      if (spot === 'not in the diff') reason = 'its lines are not in the diff';
    }
  }
  return { reason };
}

/** As it was written on and as it is now, each with whether a replacement still fits it. */
function passagesOf(live: LiveReview, thread: Thread): [Passage, boolean][] {
  const { file = '', anchor, side } = thread;
  const lines = anchor && live.linesOf(file, anchor.revision);
  if (!anchor || !lines) return [];
  const written: [Passage, boolean] = [{ lines, start: anchor.start, end: anchor.end }, true];
  const [{ place, quote }, source] = [live.place(thread), live.source(file)];
  if (side || !place || !source) return [written];
  const isSame = quote === lines.text.slice(anchor.start, anchor.end);
  return [written, [{ lines: source.lines, start: place.start, end: place.end }, isSame]];
}
