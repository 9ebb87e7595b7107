import { askThread } from '../model/ask-thread';
import { Cancelled } from '../model/model';
import type { FollowedReview } from './followed-review';
import type { FollowedReviews } from './followed-reviews';

/** Each step of a growing reply sends the panel a whole snapshot. */
const SHOW_MS = 120;

/** By thread. A reply that comes while the model is answering is sent after that. */
const running = new Map<string, { stop: AbortController; isFollowed: boolean }>();

async function askOnce(review: FollowedReview, thread: string, signal: AbortSignal): Promise<void> {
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
    const models = await review.frontEnd.models();
    const chosen = await models.currentModel({
      preferred: live.review.threads.get(thread)?.conversation?.model,
      needsTools: models.mayEdit(),
    });
    model = chosen.name;
    show('');
    await askThread(live, thread, chosen, {
      signal,
      timeoutMs: models.timeoutMs(),
      mayEdit: models.mayEdit(),
      onText: show,
    });
    live.asking.delete(thread);
  } catch (error) {
    if (error instanceof Cancelled) live.asking.delete(thread);
    else live.asking.set(thread, { model, text: '', problem: review.frontEnd.explain(error) });
  } finally {
    clearTimeout(timer);
    review.refresh(true);
  }
}

/** It holds the review, so the reply is stored even if the panel is closed meanwhile. */
export function askNow(reviews: FollowedReviews, id: string, thread: string): void {
  const known = running.get(thread);
  if (known) return void (known.isFollowed = true);
  const hold = reviews.hold(id);
  const run = { stop: new AbortController(), isFollowed: true };
  running.set(thread, run);
  const converse = async (): Promise<void> => {
    while (run.isFollowed && !run.stop.signal.aborted) {
      run.isFollowed = false;
      await askOnce(hold.review, thread, run.stop.signal);
    }
  };
  void converse()
    .catch(hold.review.frontEnd.report)
    .finally(() => {
      running.delete(thread);
      hold.dispose();
    });
}

/** Also takes away the notice of a reply that failed. */
export function stopAsking(review: FollowedReview, thread: string): void {
  running.get(thread)?.stop.abort();
  review.live.asking.delete(thread);
  review.refresh(true);
}
