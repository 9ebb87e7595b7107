import { useSignalEffect } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { LENSES } from '../../src/core/events';
import { dependOnDocument } from '../document/dom';
import { INKS, paint, type Mark } from '../document/marks';
import { model, mountedEnd } from '../document/model';
import { openDraft, type OpenDraft } from '../state/drafts';
import { activeCard, levelCard, width } from '../state/layout';
import { ToolButton } from '../ui/button';
import { inkOf } from './author';
import { CardView } from './card';
import { CardLayout } from './card-layout';
import { boxesOn, cards, offsetOf, type Card } from './cards';
import { KIND_MARKS } from './kinds';

export function commentOnReview(): void {
  openDraft({ type: 'thread', kind: 'comment' });
}

export function CommentOnReview(): VNode {
  return (
    <ToolButton
      icon="add"
      label="Comment on the whole review"
      labelled
      shortcut="g"
      onClick={commentOnReview}
    />
  );
}

/** In a later round, striking through or colouring a passage would pass for the agent's change. */
const isFromEarlier = (thread: Card['thread']): boolean => thread?.progress !== undefined;

/** Draws a card again only when something about it has changed. */
function StableCard({
  card,
  isActive,
  boxes,
}: {
  card: Card;
  isActive: boolean;
  boxes: OpenDraft[];
}): VNode {
  return useMemo(
    () => <CardView card={card} isActive={isActive} boxes={boxes} />,
    [card.thread, card.draft, isActive, boxes.map(({ id }) => id).join()],
  );
}

/** The comments: beside their text where there is room, and as a list where there is not. */
export function Margin(): VNode {
  const column = useRef<HTMLElement>(null);
  const layout = useRef<CardLayout | undefined>(undefined);
  const isBeside = width.value !== 'narrow';
  const shown = cards.value.filter((card) => offsetOf(card) < mountedEnd.value);
  const [active, level] = [activeCard.value, levelCard.value];

  useLayoutEffect(() => {
    layout.current = isBeside && column.current ? new CardLayout(column.current) : undefined;
    return () => layout.current?.dispose();
  }, [isBeside]);
  useLayoutEffect(() => layout.current?.forgetPositions(), [model.value]);
  useLayoutEffect(() => layout.current?.update(shown, level));

  useSignalEffect(() => {
    dependOnDocument();
    const open = cards.value.filter(({ thread }) => !thread?.resolved);
    const markOf = ({ kind, thread }: Card): Mark | undefined =>
      thread?.finding
        ? thread.finding.ruling === 'rejected'
          ? undefined
          : thread.finding.lens
        : (inkOf(thread?.messages[0]?.author) ??
          KIND_MARKS[
            isFromEarlier(thread) && kind !== 'concern' && kind !== 'explain' ? 'comment' : kind
          ]);
    for (const mark of new Set([...Object.values(KIND_MARKS), ...LENSES, ...INKS])) {
      paint(
        mark,
        open.flatMap((card) => (card.place && markOf(card) === mark ? [card.place] : [])),
      );
    }
  });
  useSignalEffect(() => {
    dependOnDocument();
    paint(
      'active',
      cards.value.flatMap(({ id, place }) => (id === activeCard.value && place ? [place] : [])),
    );
  });

  return (
    <aside ref={column} class="margin" aria-label="Comments">
      <div class="margin-heading">
        <CommentOnReview />
        {cards.value.length === 0 && (
          <p class="muted">
            Select text in the document to comment on it, or press <kbd>j</kbd> to pick a block and{' '}
            <kbd>c</kbd> to comment. <kbd>?</kbd> lists the keys.
          </p>
        )}
      </div>
      {shown.map((card) => (
        <StableCard key={card.id} card={card} isActive={card.id === active} boxes={boxesOn(card)} />
      ))}
    </aside>
  );
}
