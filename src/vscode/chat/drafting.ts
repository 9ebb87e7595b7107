import path from 'node:path';
import { taskFiles, tickFiles } from '../../app/discover/chosen';
import { statusOf } from '../../app/drafting/status';
import { openTask } from '../../app/drafting/tasks';
import { costWords, problemsOf } from '../../core/drafting/model';
import { SignoffError } from '../../core/errors';
import { configuredDrafters, draft as run } from '../drafting/run';
import { workspaceUri } from '../editors';
import { folderHere } from '../folders';
import type { ModelContext } from '../model/entry';
import {
  FOLLOW_UPS,
  modelOf,
  offerReview,
  passagesOf,
  say,
  wordsOf,
  type Answered,
  type ChatTurn,
} from './turn';

/** With the configured agents or, if there are none, with the chat's own model. */
export async function draft({ store, window, panels }: ModelContext, turn: ChatTurn): Answered {
  const place = { root: folderHere(), task: wordsOf(turn) };
  if (!place.task)
    throw new SignoffError('usage', 'Say what is to be done, as in "/draft add a rate limit".');
  const attached = passagesOf(turn).flatMap(({ uri, isNamed }) => (isNamed ? uri.fsPath : []));
  tickFiles(store, place, attached, true);
  const [[model, running], configured] = [modelOf(turn), await configuredDrafters()];
  const task = openTask(store, place, configured.length > 0 ? configured : [model]);
  await run(task, window.id, running);

  const { id, turns } = statusOf(task);
  await panels.showArrived(id);
  for (const file of taskFiles(store, place) ?? [])
    if (file.isTicked) turn.stream.reference(workspaceUri(path.join(place.root, file.path)));
  say(turn, `${store.summary(id)?.title} is ready for review: ${costWords(turns.slice(-1))}.`);
  for (const problem of turns.slice(-1).flatMap(problemsOf)) say(turn, problem);
  offerReview(turn, id);
  turn.stream.button({ title: 'Show drafts', command: 'signoff.showDrafts', arguments: [id] });
  return [FOLLOW_UPS.critique];
}
