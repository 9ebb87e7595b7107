import { setTimeout as sleep } from 'node:timers/promises';
import { planOf } from './plans';
import { limitRow } from './report';

const REVIEWS = 50;
const IDLE_MS = 20_000;

/** What the extension host holds after 50 reviews, against what it held before them. */
export async function leakRows({ sandbox, window, askHelper, execute, clear }) {
  const openAndClose = async (name, open) => {
    await open(sandbox.write(name, planOf(name, 500)));
    await window.frameWith('h1', name);
    await execute('workbench.action.closeAllEditors');
  };
  const heldAfter = async (batch, count, open) => {
    for (let number = 0; number < count; number++)
      await openAndClose(`${batch}-${number}.md`, open);
    await clear();
    return askHelper('held');
  };
  const review = (file) => execute('signoff.reviewPlan', file);
  // The first ones load the code, and have it compiled.
  const before = await heldAfter('warming', 25, review);
  const after = await heldAfter('leaking', REVIEWS, review);
  // Shows that the counts do see what a review holds.
  await review(sandbox.write('open.md', planOf('open.md', 500)));
  await window.panel('open.md');
  const whileOpen = await askHelper('held');
  const gained = (key) => after[key] - before[key];
  const counted = (name, key) => ({
    name: `The same: its ${name}`,
    measured: `${before[key]} before, ${after[key]} after; ${whileOpen[key]} with one open`,
    target: 'no more',
    met: gained(key) <= 0,
  });
  const megabytes = (bytes) => (bytes / 2 ** 20).toFixed(1);
  return [
    {
      name: `Opening and closing ${REVIEWS} reviews: the extension host's heap`,
      measured: `${megabytes(before.heap)} MB before, ${megabytes(after.heap)} after`,
      target: '≤ 1.02×',
      met: after.heap / before.heap <= 1.02,
    },
    counted('file watchers', 'watchers'),
    counted('timers', 'timers'),
  ];
}

/** The sampled time in which Signoff's code was on the stack, in milliseconds. */
function timeInSignoff({ nodes, samples, timeDeltas }) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const ours = new Set();
  const visit = ({ id, callFrame, children = [] }, isUnderOurs) => {
    const isOurs = isUnderOurs || callFrame.url.includes('signoff.signoff');
    if (isOurs) ours.add(id);
    for (const child of children) visit(byId.get(child), isOurs);
  };
  visit(nodes[0], false);
  return samples.reduce((sum, id, at) => sum + (ours.has(id) ? timeDeltas[at] : 0), 0) / 1000;
}

/** In the page: how often it changed or heard from its host. */
function countActivity(_article, ms) {
  let count = 0;
  const options = { subtree: true, childList: true, attributes: true, characterData: true };
  new MutationObserver(() => count++).observe(document, options);
  addEventListener('message', () => count++);
  return new Promise((resolve) =>
    setTimeout(() => resolve(count + document.getAnimations().length), ms),
  );
}

export async function idleRows({ sandbox, window, askHelper, execute, clear }) {
  const share = async () =>
    (100 * timeInSignoff(await askHelper('profile', { ms: IDLE_MS }))) / IDLE_MS;
  await clear();
  const closed = await share();
  await execute('signoff.reviewPlan', sandbox.write('idle.md', planOf('idle.md', 500)));
  const panel = await window.panel('idle.md');
  await sleep(3000);
  const [open, activity] = await Promise.all([
    share(),
    panel.document.evaluate(countActivity, IDLE_MS),
  ]);
  return [
    limitRow("An idle window: Signoff's share of a core", closed, '%', 0.2),
    limitRow('The same with a review open', open, '%', 0.2),
    {
      name: "That panel's changes and messages in 20 s",
      measured: String(activity),
      target: 'none',
      met: activity === 0,
    },
  ];
}
