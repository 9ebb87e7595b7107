import * as vscode from 'vscode';
import { NoPullRequest } from '../../app/pull-requests/checkout';
import { proposeResults } from '../../app/pull-requests/post-results';
import type { Proposal } from '../../app/pull-requests/proposal';
import { pull, pulledSentence } from '../../app/pull-requests/pull';
import { proposePush } from '../../app/pull-requests/push';
import type { Wish } from '../../app/pull-requests/which-review';
import { pullRequestNumber } from '../../core/pull-requests/addresses';
import { isInside, repositoryRoot } from '../../workspace/paths';
import { activeFile } from '../changes/active';
import { requireOpenFolder } from '../folders';
import type { Panels } from '../panel/panels';
import { asPlainLabel, tell } from '../report';
import type { Services } from '../services';
import { requireTrust } from '../watched-review';
import { throughGhOrSignIn } from './connect';
import { showPreview } from './preview-panel';

type Subject = Omit<Wish, 'connect'>;
type Work<Result> = (wish: Wish, signal: AbortSignal) => Promise<Result>;

/** The repository of the file in sight if the review is about it, else the review's or the window's. */
function subjectOf({ store }: Services, review: string | undefined): Subject {
  requireTrust();
  const file = activeFile()?.file ?? '';
  const folder = store.summary(review ?? '')?.root ?? requireOpenFolder(file);
  return { store, review, cwd: (isInside(folder, file) && repositoryRoot(file)) || folder };
}

function askForNumber({ reason }: NoPullRequest): Thenable<string | undefined> {
  return vscode.window.showInputBox({
    title: 'Which pull request?',
    prompt: asPlainLabel(reason),
    placeHolder: 'Its number',
    validateInput: (text) => (pullRequestNumber(text) ? undefined : 'Type a number, such as 12.'),
  });
}

/** `undefined` if the person cancels. A number that they give is kept in `subject`. */
async function reading<Result>(subject: Subject, work: Work<Result>): Promise<Result | undefined> {
  const stop = new AbortController();
  const { signal } = stop;
  const location = vscode.ProgressLocation.Notification;
  try {
    return await vscode.window.withProgress(
      { location, title: 'Reading the pull request', cancellable: true },
      (_, token) => {
        token.onCancellationRequested(() => stop.abort());
        return work({ ...subject, connect: throughGhOrSignIn(signal) }, signal);
      },
    );
  } catch (error) {
    if (signal.aborted) return undefined;
    if (!(error instanceof NoPullRequest)) throw error;
    subject.number = pullRequestNumber((await askForNumber(error)) ?? '');
    return subject.number === undefined ? undefined : reading(subject, work);
  }
}

async function preview(
  { extensionUri }: Services,
  subject: Subject,
  propose: Work<Proposal>,
): Promise<void> {
  const proposal = await reading(subject, propose);
  if (!proposal) return;
  const same = { ...subject, review: proposal.preview.review.id };
  showPreview(extensionUri, proposal, () => reading(same, propose));
}

export async function pullCommand(services: Services, panels: Panels): Promise<void> {
  const subject = subjectOf(services, panels.activeId ?? services.currentChanges.review?.id);
  const pulled = await reading({ ...subject, review: undefined, inSight: subject.review }, pull);
  if (!pulled) return;
  await panels.show(pulled.review);
  tell([pulledSentence(pulled), ...pulled.notices].join(' '));
}

export function pushCommand(services: Services, panels: Panels): Promise<void> {
  const subject = subjectOf(services, panels.activeId ?? services.currentChanges.review?.id);
  return preview(services, subject, (wish) => proposePush(wish));
}

export function postChecklistCommand(services: Services, panels: Panels): Promise<void> {
  const review = [panels.activeId, services.currentChanges.review?.id].find(
    (id) => services.store.summary(id ?? '')?.checklist,
  );
  return preview(services, subjectOf(services, review), proposeResults);
}
