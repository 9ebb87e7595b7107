import { computed } from '@preact/signals';
import type { PageElement, Ruling, ThreadKind } from '../../src/core/model';
import type { Place, ThreadView } from '../../src/core/view';
import { model } from '../document/model';
import { rendered, reveal } from '../document/scrolling';
import { comparison, shownRevision, shownThreads } from '../state/comparison';
import { drafts, openDraft, type OpenDraft } from '../state/drafts';
import { call } from '../state/host';
import { activateCard, activeCard, narrowTab, passesFilter, width } from '../state/layout';
import { attempt, showToast } from '../state/notices';
import { review, shownFile } from '../state/review';
import { isCodeFile } from '../state/tabs';

/** A thread, or a box that is to become one. */
export interface Card {
  id: string;
  kind: ThreadKind;
  place?: Place;
  /** Where it goes in the margin when its text is gone. */
  near?: number;
  thread?: ThreadView;
  draft?: OpenDraft;
}

/** -1 for a card that is on no text. Text that is gone stood before what is there now. */
export function offsetOf({ place, near }: Card): number {
  return place?.start ?? (near === undefined ? -1 : near - 0.5);
}

export function elementOf({ thread, draft }: Card): PageElement | undefined {
  return draft?.target.type === 'thread' ? draft.target.element : thread?.element;
}

/** The boxes that are open on a card's thread. */
export function boxesOn({ id }: Card): OpenDraft[] {
  return drafts.value.filter(({ target }) => target.type !== 'thread' && target.thread === id);
}

/** The host places a draft in the present text, which is not the one on show in an earlier round. */
function draftPlace({ target, placed }: OpenDraft): Pick<Card, 'place' | 'near'> {
  if (comparison.value?.to === undefined) return { place: placed.place, near: placed.near };
  const anchor = target.type === 'thread' ? target.anchor : undefined;
  if (anchor?.revision !== shownRevision.value) return {};
  return { place: { start: anchor.start, end: anchor.end, ...model.value.lines.rangeOf(anchor) } };
}

/** The cards of the shown document in reading order, after those that are not on any text. */
export const cards = computed<Card[]>(() => {
  const [threads, { documents }] = [shownThreads.value, review.value];
  const isElsewhere = (file?: string): boolean =>
    isCodeFile(file) ||
    (file !== shownFile.value && documents.some((known) => known.file === file));
  const ofThreads = threads
    .filter((thread) => !isElsewhere(thread.file) && passesFilter(thread))
    .map((thread): Card => ({
      id: thread.id,
      kind: thread.kind,
      place: thread.place,
      near: thread.near,
      thread,
    }));
  const ofDrafts = drafts.value.flatMap((draft): Card[] => {
    const { id, target } = draft;
    if (target.type === 'thread')
      return isElsewhere(target.file)
        ? []
        : [{ id, kind: target.kind, ...draftPlace(draft), draft }];
    // A reply whose thread was deleted meanwhile still needs somewhere to be seen.
    return threads.some((thread) => thread.id === target.thread)
      ? []
      : [{ id, kind: 'comment', draft }];
  });
  return [...ofThreads, ...ofDrafts].sort((a, b) => offsetOf(a) - offsetOf(b));
});

export function cardElement(id: string): HTMLElement | null {
  return document.querySelector(`[data-card="${CSS.escape(id)}"]`);
}

/** The narrowest open thread or draft on an offset. */
export function cardAt(offset: number): Card | undefined {
  const length = ({ place }: Card): number => (place ? place.end - place.start : 0);
  return cards.value
    .filter(
      ({ place, thread }) =>
        place && !thread?.resolved && place.start <= offset && offset <= place.end,
    )
    .sort((a, b) => length(a) - length(b))[0];
}

export async function goToCard({ id, place, near }: Card): Promise<void> {
  activateCard(id);
  const span = place ?? (near === undefined ? undefined : { start: near, end: near + 1 });
  if (span) await reveal(span);
  else if (width.value === 'narrow') narrowTab.value = 'comments';
  await rendered();
  cardElement(id)?.focus({ preventScroll: span !== undefined });
}

export function stepCard(step: 1 | -1): void {
  const list = cards.value;
  const index = list.findIndex(({ id }) => id === activeCard.value);
  const next = list.at(index < 0 ? Math.min(0, step) : (index + step) % list.length);
  if (next) attempt(goToCard(next));
  else showToast({ text: 'There are no comments yet. Select some text to add one.' });
}

export function toggleResolved({ id, resolved }: ThreadView): void {
  attempt(call('resolveThread', { thread: id, resolved: !resolved }));
}

/** Revising or questioning a finding takes words. Accepting or rejecting it again takes that back. */
export function rule({ id, finding }: ThreadView, ruling: Ruling): void {
  if (!finding) return;
  if (ruling === 'revised' || ruling === 'questioned')
    openDraft({ type: 'reply', thread: id, ruling });
  else
    attempt(
      call('ruleOnFinding', {
        thread: id,
        ruling: ruling === finding.ruling ? 'undecided' : ruling,
      }),
    );
}

export function askNow({ id }: ThreadView): void {
  attempt(call('askNow', { thread: id }));
}

export function sendAgain({ id }: ThreadView): void {
  attempt(call('resendThread', { thread: id }));
}

export function deleteThread({ id }: ThreadView): void {
  const setDeleted = (deleted: boolean): Promise<unknown> =>
    call('deleteThread', { thread: id, deleted });
  attempt(
    setDeleted(true).then(() =>
      showToast({
        text: review.value.isExport ? 'Deleted the thread.' : `Deleted ${id}.`,
        undo: () => attempt(setDeleted(false)),
      }),
    ),
  );
}
