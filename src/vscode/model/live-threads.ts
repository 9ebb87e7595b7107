import { askThread } from '../../app/model/ask-thread';
import { Cancelled } from '../../app/model/model';
import { attempt, explain } from '../report';
import type { WatchedReview } from '../watched-review';
import type { WatchedReviews } from '../watched-reviews';
import { currentModel, mayEdit, timeoutMs } from './models';

/** Each step of a growing reply sends the panel a whole snapshot. */
const SHOW_MS = 120;

/** By thread. A reply that comes while the model is answering is sent after that. */
const running = new Map<string, { stop: AbortController; isFollowed: boolean }>();

async function askOnce(review: WatchedReview, thread: string, signal: AbortSignal): Promise<void> {
  const { live } = review;
  let timer: NodeJS.Timeout | undefined;
  let model = '';
  const show = (text: string): void => {
    live.asking.set(thread, { model, text });
    timer ??= setTimeout(() => {
      timer = undefined;
      review.refresh(true);
    }, SHOW_MS);
  };
  show('');
  try {
    const chosen = await currentModel({
      preferred: live.review.threads.get(thread)?.conversation?.model,
      needsTools: mayEdit(),
    });
    model = chosen.name;
    show('');
    await askThread(live, thread, chosen, {
      signal,
      timeoutMs: timeoutMs(),
      mayEdit: mayEdit(),
      onText: show,
    });
    live.asking.delete(thread);
  } catch (error) {
    if (error instanceof Cancelled) live.asking.delete(thread);
    else live.asking.set(thread, { model, text: '', problem: explain(error) });
  } finally {
    clearTimeout(timer);
    review.refresh(true);
  }
}

/** It holds the review, so the reply is stored even if the panel is closed meanwhile. */
export function askNow(reviews: WatchedReviews, id: string, thread: string): void {
  const known = running.get(thread);
  if (known) return void (known.isFollowed = true);
  const run = { stop: new AbortController(), isFollowed: true };
  running.set(thread, run);
  const converse = async (review: WatchedReview): Promise<void> => {
    while (run.isFollowed && !run.stop.signal.aborted) {
      run.isFollowed = false;
      await askOnce(review, thread, run.stop.signal);
    }
  };
  void attempt(() => reviews.use(id, converse).finally(() => running.delete(thread)));
}

/** Also takes away the notice of a reply that failed. */
export function stopAsking(review: WatchedReview, thread: string): void {
  running.get(thread)?.stop.abort();
  review.live.asking.delete(thread);
  review.refresh(true);
}
