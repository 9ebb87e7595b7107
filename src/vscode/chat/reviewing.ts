import { turnToChanges } from '../../app/changes/open-changes';
import { currentChanges } from '../../app/critique/subjects';
import { describeItem } from '../../app/following/describe';
import { hasUnsent, isDue, type InboxItem } from '../../app/following/inbox';
import { sendFeedback } from '../../app/following/send';
import { SignoffError } from '../../core/errors';
import { outcomeSentence } from '../../core/labels';
import { isMarkdownPath } from '../../core/markdown/title';
import { deliveryOf } from '../../core/model';
import { shownIn } from '../../core/seen';
import { quotedStart } from '../../core/text/quotes';
import { countOf, truncated } from '../../core/text/words';
import { canonicalPath } from '../../workspace/paths';
import { activeMarkdown, plansHere, reviewFile } from '../commands/review-plan';
import { workspaceUri } from '../editors';
import { folderHere } from '../folders';
import type { ModelContext } from '../model/entry';
import { requireTrust } from '../watched-review';
import {
  asWritten,
  FOLLOW_UPS,
  offerReview,
  passagesOf,
  say,
  wordsOf,
  type Answered,
  type ChatTurn,
} from './turn';

/* The chat commands that need no model. */

const MOST_LISTED = 20;
const MAX_BUTTON_TITLE = 40;

export async function plan({ store, panels }: ModelContext, turn: ChatTurn): Answered {
  const typed = wordsOf(turn);
  const attached = passagesOf(turn).find(({ uri, isNamed }) => isNamed || isMarkdownPath(uri.path));
  const name =
    typed && !attached?.isNamed
      ? canonicalPath(quotedStart(typed)?.text ?? typed, folderHere())
      : (attached?.uri.fsPath ?? activeMarkdown()?.fsPath ?? (await plansHere())[0]?.file);
  if (name === undefined)
    throw new SignoffError('not-found', 'No plan was found. Name one, as in /plan docs/plan.md.');
  const file = canonicalPath(name);
  await reviewFile(store, panels, file);
  say(turn, 'Opened for review:', ' ');
  turn.stream.anchor(workspaceUri(file));
  offerReview(turn, store.reviewOfSubject(file) ?? '');
  return [FOLLOW_UPS.critique, FOLLOW_UPS.send];
}

export async function changes(
  { store, panels, currentChanges: shown }: ModelContext,
  turn: ChatTurn,
): Answered {
  requireTrust();
  turn.stream.progress('Listing changes');
  const live = await currentChanges(store, folderHere());
  await turnToChanges(live);
  const { label = '', problem, files = new Map<string, unknown>() } = live.listing ?? {};
  if (problem !== undefined) throw new SignoffError('conflict', problem);
  shown.offer(live.review.id);
  await panels.show(live.review.id);
  say(turn, `${label}: ${files.size > 0 ? countOf(files.size, 'changed file') : 'no changes'}.`);
  for (const file of [...files.keys()].slice(0, MOST_LISTED)) {
    turn.stream.markdown('\n- ');
    turn.stream.anchor(workspaceUri(file));
  }
  if (files.size > MOST_LISTED) turn.stream.markdown(`\n- and ${files.size - MOST_LISTED} more`);
  offerReview(turn, live.review.id);
  return files.size > 0 ? [FOLLOW_UPS.critiqueChanges, FOLLOW_UPS.checklist] : [];
}

/** VS Code folds away all that comes before the last block of text, so the buttons follow one list. */
function listReviews(turn: ChatTurn, items: InboxItem[]): void {
  const listed = items.slice(0, MOST_LISTED);
  const rows = listed.map(
    (item, index) => `${index + 1}. ${asWritten(`${item.title}: ${describeItem(item)}`)}`,
  );
  const more = items.length > MOST_LISTED ? `\n\nand ${items.length - MOST_LISTED} more` : '';
  turn.stream.markdown(rows.join('\n') + more);
  for (const [index, { id, title }] of listed.entries())
    offerReview(turn, id, `Open ${index + 1}. ${truncated(title, MAX_BUTTON_TITLE)}`);
}

/** Requests changes on the review in front, and on no other. Nothing in chat approves. */
export async function send(
  { inbox, panels, reviews, terminals }: ModelContext,
  turn: ChatTurn,
): Answered {
  const view = panels.viewOf(panels.frontId ?? '');
  const offerOthers = (words: string): void => {
    const others = inbox.ownItems().filter((item) => hasUnsent(item) && item.id !== view?.id);
    say(turn, others.length > 0 ? `${words} To send one of these, open it first:` : words);
    if (others.length > 0) listReviews(turn, others);
  };
  if (!view) {
    offerOthers('No review is in front, so nothing was sent.');
    return [];
  }
  const { id, title } = view;
  await reviews.use(id, async (review) => {
    const unsent = await sendFeedback(review, {
      // Chat takes no message while it is still answering this one, so that route is a button.
      routes: terminals.routes.filter(({ name }) => name !== 'chat' && name !== 'clipboard'),
      shown: shownIn(view),
      goesAnyway(critical) {
        const open = countOf(critical, 'critical check is', 'critical checks are');
        say(
          turn,
          `${open} still open, so nothing was sent. You can send it anyway from the review.`,
        );
        return Promise.resolve(false);
      },
    });
    if (unsent?.reason === 'nothing')
      return offerOthers(`${title} has nothing unsent. To approve, use the button in the review.`);
    if (unsent) {
      if (unsent.words !== undefined) say(turn, `${title}: ${unsent.words}`);
      return offerReview(turn, id);
    }
    const last = review.live.review.decisions.at(-1);
    const delivery = last && deliveryOf(last);
    say(
      turn,
      `${title}, round ${last?.round}. ${delivery ? outcomeSentence(delivery) : 'Saved. No other agent is waiting for it.'}`,
    );
    if (!delivery || delivery.outcome === 'failed')
      turn.stream.button({
        title: "Send it to this chat's agent",
        command: 'signoff.sendToChat',
        arguments: [id, last?.round],
      });
  });
  return [];
}

export function status({ inbox, panels }: ModelContext, turn: ChatTurn): Answered {
  const items = inbox.ownItems().filter((item) => isDue(item) || panels.isOpen(item.id));
  if (items.length === 0)
    say(turn, 'No review is open, no agent is waiting and nothing is unsent.');
  else listReviews(turn, items);
  return Promise.resolve(
    items.some(hasUnsent) ? [FOLLOW_UPS.send] : [FOLLOW_UPS.plan, FOLLOW_UPS.changes],
  );
}
