import { setTimeout as sleep } from 'node:timers/promises';
import { largeReview } from './opening';
import { limitRow, percentile } from './report';

/** In the page: the main thread's time from each event until its frame has been drawn. */
async function timeFrames(article, kind) {
  const scroller = article.closest('.scroller');
  const nextFrame = () => new Promise((resolve) => requestAnimationFrame(resolve));
  const drawn = () =>
    new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = resolve;
      port2.postMessage(0);
    });
  const begin = {
    async keystroke(step) {
      await nextFrame();
      const began = performance.now();
      document.execCommand('insertText', false, step % 6 === 5 ? ' ' : 'x');
      return began;
    },
    scroll: () =>
      new Promise((resolve) => {
        addEventListener('scroll', () => resolve(performance.now()), { capture: true, once: true });
        scroller.scrollTop += 120;
      }),
  };
  const times = [];
  for (let step = 0; step < 200; step++) {
    const began = await begin[kind](step);
    await drawn();
    times.push(performance.now() - began);
    await new Promise((resolve) => setTimeout(resolve, 30));
  }
  return times;
}

export async function frameRows({ sandbox, window, clear, execute }) {
  await clear();
  await execute('signoff.reviewPlan', await largeReview(sandbox, 'frames.md'));
  const panel = await window.panel('frames.md');
  await panel.root.locator('article[aria-busy="false"]').waitFor();
  await panel.select('flag 100 off');
  await panel.begin('Comment');
  await sleep(1000);
  const rows = [];
  for (const kind of ['keystroke', 'scroll']) {
    const times = await panel.document.evaluate(timeFrames, kind);
    rows.push(limitRow(`A ${kind} in that large review, p95`, percentile(times, 0.95), 'ms', 16));
  }
  return rows;
}
