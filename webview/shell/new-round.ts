import { useRef } from 'preact/hooks';
import { useSignalEffect } from '@preact/signals';
import { forgetPositions } from '../document/scrolling';
import { review } from '../state/review';

/** Goes back to the top when a request opens a new round, unless the person is typing. */
export function useTopOfNewRound(): void {
  const asked = useRef({ round: review.peek().round, at: review.peek().requestedAt });
  useSignalEffect(() => {
    const { round, requestedAt: at } = review.value;
    const before = asked.current;
    if (at === before.at) return;
    asked.current = { round, at };
    const isTyping = document.hasFocus() && document.activeElement?.matches('textarea, input');
    if (round === before.round || isTyping) return;
    forgetPositions();
    for (const scroller of document.querySelectorAll(
      '.scroller, .files-scroller, .checks-scroller',
    ))
      scroller.scrollTop = 0;
  });
}
