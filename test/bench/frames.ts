import { setTimeout as sleep } from 'node:timers/promises';
import { sandboxFrame } from '../support/frames';
import { largeReview } from './opening';
import { planOf } from './plans';
import { limitRow, median, percentile } from './report';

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
  let stride = 120;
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
        // Back and forth, as a short plan ends within 200 steps.
        const { scrollTop, scrollHeight, clientHeight } = scroller;
        if (scrollTop < 1) stride = 120;
        if (scrollTop + clientHeight > scrollHeight - 1) stride = -120;
        scroller.scrollTop += stride;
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

/** The middle of five passes' 95th percentiles, as a busy second on the machine decides one pass. */
async function usualP95(element, kind) {
  const passes = [];
  for (let pass = 0; pass < 5; pass++)
    passes.push(percentile(await element.evaluate(timeFrames, kind), 0.95));
  return median(passes);
}

export async function frameRows({ sandbox, window, clear, execute }) {
  await clear();
  await execute('bench.emptyWebview');
  const box = (await window.frameWith('h1', 'Empty')).locator('textarea');
  await box.click();
  const empty = await usualP95(box, 'keystroke');
  const rows = [
    { name: 'A keystroke in an empty webview, p95', measured: `${empty.toFixed(1)} ms` },
  ];
  const cases = {
    '500 lines': (name) => sandbox.write(name, planOf(name, 500)),
    '5,000 lines with 500 comments': (name) => largeReview(sandbox, name),
  };
  for (const [size, write] of Object.entries(cases)) {
    const name = `frames-${rows.length}.md`;
    await clear();
    await execute('signoff.reviewPlan', await write(name));
    const panel = await window.panel(name);
    await panel.root.locator('article[aria-busy="false"]').waitFor();
    await panel.select('flag 10 off');
    await panel.begin('Comment');
    await sleep(1000);
    for (const kind of ['keystroke', 'scroll']) {
      const ms = await usualP95(panel.document, kind);
      rows.push(limitRow(`A ${kind} in ${size}, p95`, ms, 'ms', 16));
    }
  }
  return rows;
}

const RIG = `\`\`\`signoff:rig
title: Bench
template: component
script: |
  window.arrivals = [];
  addEventListener('signoff:values', () => {
    getComputedStyle(document.querySelector('.card')).borderRadius;
    arrivals.push(performance.timeOrigin + performance.now());
  });
\`\`\`

`;

/** In the page: when each step of a slider began, and the main thread's time to the end of its frame. */
async function moveSlider(slider) {
  const steps = [];
  for (let step = 0; step < 200; step++) {
    await new Promise((resolve) => requestAnimationFrame(resolve));
    const began = performance.now();
    slider.value = String(10 + (step % 20));
    slider.dispatchEvent(new Event('input', { bubbles: true }));
    await new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = resolve;
      port2.postMessage(0);
    });
    steps.push({ at: performance.timeOrigin + began, took: performance.now() - began });
    await new Promise((resolve) => setTimeout(resolve, 30));
  }
  return steps;
}

export async function sliderRows({ sandbox, window, clear, execute }) {
  const rows = [];
  const cases = {
    '500 lines': async () => sandbox.write('slider.md', RIG + planOf('slider.md', 500)),
    '5,000 lines with 500 comments': () => largeReview(sandbox, 'slider-large.md', RIG),
  };
  for (const [name, write] of Object.entries(cases)) {
    await clear();
    await execute('signoff.reviewPlan', await write());
    const panel = await window.panel('Bench');
    await panel.root.locator('article[aria-busy="false"]').waitFor();
    const frame = await sandboxFrame(panel.root, 'Preview of Bench');
    await sleep(1000);
    const steps = await panel.root
      .getByRole('slider', { name: 'Corner radius' })
      .evaluate(moveSlider);
    const arrivals = (await frame.evaluate('arrivals')).slice(-steps.length);
    const delays = steps.map(({ at }, index) => arrivals[index] - at);
    rows.push(
      limitRow(
        `A slider to its preview's style in ${name}, p95`,
        percentile(delays, 0.95),
        'ms',
        16,
      ),
      limitRow(
        `The panel's frame for that slider, p95`,
        percentile(
          steps.map(({ took }) => took),
          0.95,
        ),
        'ms',
        16,
      ),
    );
  }
  return rows;
}
