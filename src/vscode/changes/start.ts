import * as vscode from 'vscode';
import { AGENTS } from '../../agents/agents';
import { workplaceOf, type Workplace } from '../../app/changes/folders';
import { openChanges, turnToChanges } from '../../app/changes/open-changes';
import { startTracking, stopTracking } from '../../app/changes/tracking';
import { worksIn, type Work } from '../../app/changes/work';
import { chooseScope } from '../../app/following/change-actions';
import { describeItem } from '../../app/following/describe';
import { LiveReview } from '../../app/live-review';
import { countOf, timeAgo } from '../../core/text/words';
import type { Store } from '../../store/store';
import { requireOpenFolder } from '../folders';
import { asPlainLabel, tell, warn } from '../report';
import { requireTrust } from '../watched-review';
import { activeFile } from './active';
import type { ChangesContext } from './entry';

function thisWorkplace(store: Store): Workplace {
  requireTrust();
  return workplaceOf(store, requireOpenFolder(activeFile()?.file));
}

function busy<T>(title: string, work: () => Promise<T>): Thenable<T> {
  return vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title }, work);
}

function itemOf(work: Work): vscode.QuickPickItem & { work: Work } {
  const { review, session, editedFiles = 0, activeAt } = work;
  const agent = AGENTS.find(({ id }) => id === session?.agent)?.name;
  const state =
    review && review.focus !== 'documents'
      ? describeItem(review)
      : review
        ? 'tracked'
        : `${countOf(editedFiles, 'file')} edited`;
  return {
    label: asPlainLabel(
      review?.title ?? `${agent ?? 'Agent'} session ${session?.session.slice(0, 8)}`,
    ),
    description: [review && agent, state, timeAgo(activeAt, Date.now())]
      .filter(Boolean)
      .join(' · '),
    work,
  };
}

/** `false` if the person cancels, and `undefined` for the uncommitted changes, whoever made them. */
async function chooseWork(works: Work[]): Promise<Work | undefined | false> {
  if (works.length <= 1) return works[0];
  const uncommitted = { label: 'All uncommitted changes', work: undefined };
  const choice = await vscode.window.showQuickPick([...works.map(itemOf), uncommitted], {
    title: 'Review agent changes',
    placeHolder: 'Whose changes? The most recent are first.',
  });
  return choice ? choice.work : false;
}

export async function reviewChanges(context: ChangesContext): Promise<void> {
  const { store, reviews, panels, currentChanges } = context;
  const place = thisWorkplace(store);
  const work = await chooseWork(
    await busy('Looking for agent sessions', () => worksIn(store, place)),
  );
  if (work === false) return;
  const id = await busy('Listing changes', async () => {
    if (work?.review) {
      await reviews.use(work.review.id, (review) => chooseScope(review, {}));
      return work.review.id;
    }
    const live = await openChanges(store, place, work, {});
    await turnToChanges(live);
    return live.review.id;
  });
  currentChanges.offer(id);
  await panels.show(id);
  await (await context.tree()).show();
}

export async function start({ store }: ChangesContext): Promise<void> {
  const { root } = thisWorkplace(store);
  const { problems } = await busy('Taking a snapshot', () => startTracking(store, root));
  const message = `Tracking from now on. When the agent is done, run "Signoff: Review agent changes".`;
  if (problems.length > 0) warn(`${message} Left out: ${problems.join(' ')}`);
  else tell(message);
}

export async function stop({ store, currentChanges }: ChangesContext): Promise<void> {
  const tracked = (await worksIn(store, thisWorkplace(store))).flatMap(({ review }) =>
    review?.work?.isTracked && !review.work.isStopped ? [review.id] : [],
  );
  for (const id of tracked) stopTracking(LiveReview.load(store, id));
  const shown = tracked.find((id) => id === currentChanges.review?.id);
  // Otherwise the tree would go on listing later work. Unsent feedback stays in sight.
  if (shown && store.summary(shown)?.unsent === 0) currentChanges.close();
  tell(
    tracked.length > 0
      ? 'Tracking has stopped. The reviews so far are kept.'
      : 'Nothing is being tracked here.',
  );
}
