import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { PlanIndex } from '../../src/app/library/plan-index';
import { EVERY_PLAN, selectPlans } from '../../src/core/library/query';
import { STATUSES } from '../../src/core/planc/marks';
import { planOf } from './plans';
import { baseline, interleaved, limitRow, ratioRow } from './report';

const [FEW, MANY] = [500, 5000];
/** VS Code starts a watcher a moment after it is asked to. */
const WATCHER_START_MS = 1000;

const planText = (title, number) =>
  `---\nstatus: ${STATUSES[number % 4]}\nlabels: team-${number % 20}\n---\n${planOf(title, 200)}`;

/** The library in VS Code. Cursor's plan folder is a link, turned to one set of plans at a time. */
export async function libraryRows({ sandbox, window, execute, clear }) {
  const folderOf = (count) => path.join(sandbox.root, `plans-${count}`);
  for (const count of [0, FEW, MANY]) {
    fs.mkdirSync(folderOf(count));
    for (let number = 0; number < count; number++)
      sandbox.write(`${folderOf(count)}/${number}.md`, planText(`Plan ${number}`, number));
  }
  const link = path.join(sandbox.home, '.cursor', 'plans');
  fs.mkdirSync(path.dirname(link), { recursive: true });
  const shows = (selector, text) =>
    window.page.waitForFunction(
      ([selector, text]) =>
        [...document.querySelectorAll(selector)].some(({ textContent }) => textContent === text),
      [selector, text],
    );
  const turnTo = (count) => {
    fs.rmSync(link, { force: true });
    fs.symlinkSync(folderOf(count), link);
    return execute('signoff.library.refresh');
  };
  const list = (count) => async () => {
    await turnTo(0);
    await window.page.getByText('No plans yet').waitFor();
    const began = await turnTo(count);
    await shows('.pane-header .description', `${count}`);
    await window.page.locator('.pane [role=treeitem]', { hasText: 'Plan ' }).first().waitFor();
    return Date.now() - began;
  };
  const change = (count) => async (round) => {
    await turnTo(count);
    await sleep(WATCHER_START_MS);
    const title = `Plan changed in round ${round} of ${count}`;
    const began = Date.now();
    sandbox.write(`${folderOf(count)}/7.md`, planText(title, 7));
    await shows('.pane .label-name', title);
    return Date.now() - began;
  };

  await clear();
  await execute('signoff.plans.focus');
  const listing = await interleaved(5, { few: list(FEW), many: list(MANY) });
  const changing = await interleaved(5, { few: change(FEW), many: change(MANY) });
  await turnTo(0);
  return [
    baseline('Listing 500 plans', listing.few),
    ratioRow('Listing 5,000 plans', listing.many, ['500', listing.few], 12),
    baseline('A changed file to its row, 500 plans', changing.few),
    ratioRow('The same, 5,000 plans', changing.many, ['500', changing.few], 12),
    limitRow('A keystroke of search in 5,000 plans', await searchTime(folderOf(MANY)), 'ms', 16),
  ];
}

/** Filtering and sorting alone, in this process. */
async function searchTime(root) {
  const index = new PlanIndex();
  await index.scan([{ root, segments: ['*'] }]);
  const { search } = await interleaved(21, {
    search() {
      const began = performance.now();
      selectPlans(index.plans, { ...EVERY_PLAN, search: 'plan' });
      return performance.now() - began;
    },
  });
  return search;
}
