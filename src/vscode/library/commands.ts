import * as vscode from 'vscode';
import { markPlan } from '../../app/library/change-plan';
import { writeThreads } from '../../app/library/write-threads';
import { LiveReview } from '../../app/live-review';
import { NO_FILTER, type Plan } from '../../core/library/query';
import type { Marks } from '../../core/planc/marks';
import { canonicalPath } from '../../workspace/paths';
import type { Written } from '../../workspace/write-files';
import { revealFile } from '../editors';
import { tell } from '../report';
import { deletePlans } from './delete-plans';
import type { CommandName } from './entry';
import { handOff } from './hand-off';
import type { Library } from './library';
import {
  askForSearch,
  pickFilter,
  pickLabelsToAdd,
  pickLabelsToRemove,
  pickPlan,
  pickPlansToMerge,
  pickStatus,
} from './pickers';
import { GLOBS_SETTING } from './settings';

/** A menu passes the row that was clicked and, if that is one of several selected, all of those. */
type Command = (library: Library, args: unknown[]) => unknown;

const COMMANDS: Record<CommandName, Command> = {
  open: async ({ index, list, navigator }, [row]) => {
    const plan = typeof row === 'string' ? index.plan(row) : await pickPlan(list.listed);
    if (plan) await navigator.open(plan);
  },
  edit: onOnePlan(({ file }) => revealFile({ file }, vscode.ViewColumn.Active)),
  next: ({ navigator }) => navigator.step(1),
  previous: ({ navigator }) => navigator.step(-1),

  search: async ({ list }) => {
    await list.show();
    askForSearch(list);
  },
  filter: async ({ list, index }) => {
    await list.show();
    await pickFilter(list, index.plans);
  },
  clearFilter: ({ list }) => list.setQuery(NO_FILTER),
  hideDone: ({ list }) => list.setQuery({ hideDone: true }),
  showDone: ({ list }) => list.setQuery({ hideDone: false }),
  sortByTitle: ({ list }) => list.setQuery({ order: 'title' }),
  sortByDate: ({ list }) => list.setQuery({ order: 'date' }),
  showMore: ({ list }) => list.showMore(),
  refresh: ({ watcher }) => watcher.restart(),
  configure: () => vscode.commands.executeCommand('workbench.action.openSettings', GLOBS_SETTING),

  setStatus: onPlans(async (library, plans) => {
    const status = await pickStatus(plans);
    if (!status) return;
    await mark(
      library,
      plans,
      () => ({ status }),
      (some) => `Marked ${some} as ${status}.`,
    );
  }),
  addLabel: onPlans(async (library, plans) => {
    const added = await pickLabelsToAdd(plans, library.index.plans);
    if (!added) return;
    await mark(
      library,
      plans,
      ({ labels }) => ({ labels: [...labels, ...added] }),
      (some) => `Added “${added.join(', ')}” to ${some}.`,
    );
  }),
  removeLabel: onPlans(async (library, plans) => {
    const removed = await pickLabelsToRemove(plans);
    if (!removed) return;
    await mark(
      library,
      plans,
      ({ labels }) => ({ labels: labels.filter((label) => !removed.includes(label)) }),
      (some) => `Removed “${removed.join(', ')}” from ${some}.`,
    );
  }),
  delete: onPlans(({ history }, plans) => deletePlans(history, plans)),
  undo: ({ history }) => history.undo(),
  handOff: onOnePlan(handOff),
  async merge({ index, list, services }, [, selected]) {
    const rows = Array.isArray(selected)
      ? selected.flatMap((row) => index.plan(String(row)) ?? [])
      : list.selection;
    const plans = rows.length > 1 ? rows : await pickPlansToMerge(list.listed, rows);
    if (plans) await (await import('../drafting/commands')).mergePlans(services, plans);
  },
  writeComments,
};

export function runCommand(library: Library, name: CommandName, args: unknown[]): unknown {
  return COMMANDS[name](library, args);
}

function onPlans(run: (library: Library, plans: [Plan, ...Plan[]]) => unknown): Command {
  return async (library, args) => {
    const [first, ...rest] = await plansMeant(library, args);
    if (first) await run(library, [first, ...rest]);
  };
}

function onOnePlan(run: (plan: Plan) => unknown): Command {
  return onPlans(async (_library, plans) => {
    const plan = plans.length > 1 ? await pickPlan(plans) : plans[0];
    if (plan) await run(plan);
  });
}

/** The rows of a menu, else the selection or the plan in the active tab. In doubt, it asks. */
async function plansMeant(
  { index, list, navigator }: Library,
  [clicked, selected]: unknown[],
): Promise<Plan[]> {
  if (typeof clicked === 'string') {
    const rows: unknown[] = Array.isArray(selected) ? selected : [clicked];
    return rows.flatMap((row) => index.plan(String(row)) ?? []);
  }
  const { selection } = list;
  if (selection.length > 1) return selection;
  const active = index.plan(navigator.activeFile() ?? '');
  const likely = [...new Set([active ?? [], selection].flat())];
  const plan =
    likely.length === 1 ? likely[0] : await pickPlan(likely.length > 0 ? likely : list.listed);
  return plan ? [plan] : [];
}

async function mark(
  { history }: Library,
  plans: Plan[],
  change: (marks: Marks) => Partial<Marks>,
  describe: (plans: string) => string,
): Promise<void> {
  await history.change(
    plans.map(({ file }) => file),
    (file) => markPlan(file, change),
    describe,
  );
}

/** From the palette this is for the review in sight, which need not be in the library. */
async function writeComments(library: Library, args: unknown[]): Promise<void> {
  const {
    history,
    navigator,
    services: { store },
  } = library;
  const active = typeof args[0] === 'string' ? undefined : navigator.activeFile();
  const files = active ? [active] : (await plansMeant(library, args)).map(({ file }) => file);
  const writeOne = (listed: string): Written | undefined => {
    const file = canonicalPath(listed);
    const review = store.reviewOfSubject(file);
    return review === undefined ? undefined : writeThreads(LiveReview.load(store, review), file);
  };
  const unchanged = await history.change(
    files,
    writeOne,
    (some) => `Wrote the open threads into ${some}.`,
  );
  if (unchanged === 0 || unchanged < files.length) return;
  tell('There is no open thread that is not in the plan already.');
}
