import type { VNode } from 'preact';
import { isOutdated } from '../../src/core/labels';
import { truncated } from '../../src/core/text/words';
import { CardView, type CardParts } from '../comments/card';
import { boxesOn, cards, elementOf, type Card } from '../comments/cards';
import { CommentOnReview } from '../comments/margin';
import { activeCard } from '../state/layout';
import { AnswerCard } from './answer-card';
import type { Commenting } from './commenting';
import type { PageSession } from './session';

const MOST_QUOTE = 400;

function partsOf(card: Card, commenting: Commenting): CardParts | undefined {
  const element = elementOf(card);
  if (!element) return undefined;
  const isLost = commenting.lost.value.includes(card.id);
  const quote = card.thread?.progress?.before ? undefined : element.text;
  const isGone = isLost && (!card.thread || isOutdated(card.thread));
  return {
    where: '',
    goTo: () => commenting.goTo(card.id),
    isLost,
    lostLabel: isGone ? undefined : 'Not in sight',
    excerpt: (
      <>
        <button
          type="button"
          class="where"
          title="Go to it in the page"
          onClick={() => commenting.goTo(card.id)}
        >
          {element.selector}
        </button>
        {quote && <blockquote>{truncated(quote, MOST_QUOTE)}</blockquote>}
      </>
    ),
  };
}

/** Beside a page: what it proposes, and the comments on it. */
export function Side({
  session,
  commenting,
}: {
  session: PageSession;
  commenting: Commenting;
}): VNode {
  const isEmpty = cards.value.length === 0 && session.items.length === 0;
  return (
    <aside class="page-side" aria-label="Comments">
      <AnswerCard session={session} />
      <div class="margin-heading">
        <CommentOnReview />
        {isEmpty && (
          <p class="muted">
            Select text in the page or pick an element to comment on it. What you fill in, submit or
            copy there shows here before it is sent.
          </p>
        )}
      </div>
      {cards.value.map((card) => (
        <CardView
          key={card.id}
          card={card}
          isActive={card.id === activeCard.value}
          boxes={boxesOn(card)}
          parts={partsOf(card, commenting)}
        />
      ))}
    </aside>
  );
}
