import * as vscode from 'vscode';
import { critique } from '../../app/critique/critique';
import {
  changesSubject,
  currentChanges,
  lastReplySubject,
  type Subject,
} from '../../app/critique/subjects';
import { linkedFile } from '../../app/links';
import { writeChecklist, writeRig, type Written } from '../../app/model/write';
import { threadViews } from '../../app/view';
import { readWish } from '../../core/critique/wish';
import { SignoffError } from '../../core/errors';
import { titleOf } from '../../core/model';
import { countOf } from '../../core/text/words';
import { workspaceUri } from '../editors';
import { folderHere } from '../folders';
import type { ModelContext } from '../model/entry';
import {
  activePassage,
  exhibitOf,
  openReviewId,
  subjectOf,
  workExhibits,
} from '../model/surroundings';
import { requireTrust } from '../watched-review';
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

/* The chat commands in which the model makes something. */

async function subjectFor(
  context: ModelContext,
  turn: ChatTurn,
  named: string | undefined,
): Promise<Subject> {
  const { store } = context;
  const open = store.summary(openReviewId(context) ?? '');
  const [attached, active] = [passagesOf(turn).find(({ isNamed }) => isNamed), activePassage()];
  if (named === 'last-reply') return lastReplySubject(store, folderHere());
  if (
    named === 'changes' ||
    (named === undefined && !attached && !active && open?.focus === 'changes')
  ) {
    requireTrust();
    return changesSubject(await currentChanges(store, folderHere()));
  }
  const file = named ?? ((attached ?? active) ? undefined : open?.files[0]);
  const passage = file === undefined ? (attached ?? active) : { uri: workspaceUri(file) };
  if (passage) return subjectOf(store, passage);
  throw new SignoffError(
    'usage',
    'Open or attach a file to critique, or write "/critique changes" or "/critique last reply".',
  );
}

export async function critiqueIn(context: ModelContext, turn: ChatTurn): Answered {
  const root = folderHere();
  const { subject: named, lens } = readWish(
    wordsOf(turn),
    (word) => linkedFile({ file: `${root}/chat`, roots: [root] }, word)?.file,
  );
  const subject = await subjectFor(context, turn, named);
  const [model, running] = modelOf(turn);
  const {
    live,
    critique: made,
    threads,
  } = await critique(model, subject, { ...running, lens, cwd: root });
  await context.panels.showArrived(live.review.id);

  say(turn, made.assessment);
  for (const { finding, file, place, messages } of threadViews(live).filter(({ id }) =>
    threads.includes(id),
  )) {
    turn.stream.markdown(`**${finding?.label}** `);
    if (file !== undefined)
      turn.stream.anchor(
        place
          ? new vscode.Location(workspaceUri(file), new vscode.Position(place.startLine - 1, 0))
          : workspaceUri(file),
      );
    say(turn, ` ${finding?.severity}, ${finding?.type}: ${messages[0]?.text}`);
  }
  say(
    turn,
    threads.length > 0
      ? 'Decide on each in the review, or here: @review [accept C1] [reject C2: reason]'
      : 'No findings.',
  );
  offerReview(turn, live.review.id);
  return [];
}

async function showWritten(
  { panels }: ModelContext,
  turn: ChatTurn,
  { live, shortened }: Written,
  words: string,
): Answered {
  await panels.show(live.review.id);
  say(turn, words);
  if (shortened.length > 0) say(turn, `The model saw only the start of: ${shortened.join('; ')}.`);
  offerReview(turn, live.review.id);
  return [FOLLOW_UPS.send];
}

export async function checklist(context: ModelContext, turn: ChatTurn): Answered {
  requireTrust();
  const [model, running] = modelOf(turn);
  const attached = passagesOf(turn)
    .filter(({ isNamed }) => isNamed)
    .map((passage) => exhibitOf(context.store, passage));
  const written = await writeChecklist(context.store, model, {
    ...running,
    wish: wordsOf(turn),
    cwd: folderHere(),
    exhibits: [...attached, ...(await workExhibits(context))],
  });
  const { title = '', checks = [] } = written.live.review.checklist ?? {};
  return showWritten(context, turn, written, `${title}: ${countOf(checks.length, 'check')}.`);
}

export async function rig(context: ModelContext, turn: ChatTurn): Answered {
  const [model, running] = modelOf(turn);
  const named = passagesOf(turn).filter(({ isNamed }) => isNamed);
  const passages = named.length > 0 ? named : [activePassage() ?? []].flat();
  for (const { uri } of passages) turn.stream.reference(uri);
  const exhibits = passages.map((passage) => exhibitOf(context.store, passage));
  const written = await writeRig(context.store, model, {
    ...running,
    wish: wordsOf(turn),
    cwd: folderHere(),
    exhibits,
  });
  return showWritten(context, turn, written, `${titleOf(written.live.review)} is ready to tune.`);
}
