import type { Store } from '../../store/store';
import { stillRuns } from '../../workspace/processes';
import { LiveReview } from '../live-review';
import { stopAllowing } from './answer';

/** With `ifGone`, only if the agent's process has ended, which no hook reports when it is killed. */
export function endAllowances(store: Store, id: string, { ifGone = false } = {}): void {
  const live = LiveReview.load(store, id);
  const { session, requests } = live.review;
  const runner = session && store.sessions.get(session)?.runner;
  if (!ifGone || (runner && !stillRuns(runner)))
    stopAllowing(live, [...(requests?.allowedTools ?? [])]);
}
