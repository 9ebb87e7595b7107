import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { slideDeck } from '../../../src/core/widgets/kinds/slide-deck';
import type { SpecOf } from '../../../src/core/widgets/widget';
import { addStyles, ToolButton, type ViewProps } from '../parts';
import { Pager } from '../parts/pager';
import { Slide } from './slide';
import css from './slide-deck.part.css';

addStyles(css);

const SWIPE_PX = 48;

export function View({ spec: { slides, theme } }: ViewProps<SpecOf<typeof slideDeck>>): VNode {
  const [wanted, setWanted] = useState(0);
  const [showsAll, setShowsAll] = useState(false);
  const stage = useRef<HTMLDivElement>(null);
  const touchedAt = useRef(0);
  const last = slides.length - 1;
  const current = Math.min(wanted, last);
  const turnTo = (index: number): void => setWanted(Math.max(0, Math.min(last, index)));

  const onKeyDown = (event: KeyboardEvent): void => {
    const target = event.target as Element;
    const next = { ArrowLeft: current - 1, ArrowRight: current + 1, Home: 0, End: last }[event.key];
    // With Shift the arrows select words, and a wide table scrolls by them.
    const isTaken = event.shiftKey || event.altKey || target.matches('.table-frame');
    if (next === undefined || showsAll || isTaken) return;
    event.preventDefault();
    event.stopPropagation();
    // What has the focus is about to be hidden.
    if (stage.current?.contains(target)) stage.current.focus({ preventScroll: true });
    turnTo(next);
  };
  const onPointerUp = ({ pointerType, clientX }: PointerEvent): void => {
    const distance = touchedAt.current - clientX;
    if (pointerType === 'touch' && !showsAll && Math.abs(distance) > SWIPE_PX)
      turnTo(current + Math.sign(distance));
  };

  return (
    <div class={showsAll ? 'deck all' : 'deck'} onKeyDown={onKeyDown}>
      <div class="deck-bar">
        <Pager unit="slide" index={current} count={showsAll ? 1 : slides.length} onTurn={turnTo}>
          {showsAll ? `${slides.length} slides` : `Slide ${current + 1} of ${slides.length}`}
        </Pager>
        {last > 0 && (
          <ToolButton
            icon="unfold"
            label="All slides"
            labelled
            pressed={showsAll}
            onClick={() => setShowsAll(!showsAll)}
          />
        )}
      </div>
      <div
        ref={stage}
        class="deck-stage"
        role="group"
        aria-label="Slides"
        tabIndex={0}
        onPointerDown={({ clientX }) => (touchedAt.current = clientX)}
        onPointerUp={onPointerUp}
      >
        {slides.map((slide, index) => (
          <div
            class={index === current ? 'deck-page current' : 'deck-page'}
            role="group"
            aria-label={`Slide ${index + 1}`}
          >
            <Slide slide={slide} theme={theme} />
            {slide.notes && (
              <div class="slide-notes">
                <span class="muted">Notes</span> {slide.notes}
              </div>
            )}
          </div>
        ))}
      </div>
    </div>
  );
}
