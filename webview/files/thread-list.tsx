import type { VNode } from 'preact';
import { countOf } from '../../src/core/text/words';
import { activeCard } from '../state/layout';
import { ToolButton } from '../ui/button';
import { codeCards, groupedBy, hasBox, isListed, pathOf, type CodeCard } from './cards';
import { CodeCardView, jumpTo } from './code-card';
import { showsList } from './model';
import { WhileNear } from './near';

const USUAL_CARD_HEIGHT_PX = 150;

function isInUse(card: CodeCard): boolean {
  return hasBox(card) || card.id === activeCard.value;
}

function CardsByFile({ cards }: { cards: CodeCard[] }): VNode {
  return (
    <>
      {[...groupedBy(cards, ({ file }) => file)].map(([file, own]) => (
        <div key={file ?? ''} class="thread-group">
          {file !== undefined && (
            <h3>
              {pathOf(file)} {!isListed(file) && <span class="muted">not among these changes</span>}
            </h3>
          )}
          {own.map((card) => (
            <WhileNear key={card.id} estimate={USUAL_CARD_HEIGHT_PX} isPinned={isInUse(card)}>
              <div class="listed-card">
                <CodeCardView card={card} />
                {file !== undefined && (
                  <ToolButton
                    icon={isListed(file) ? 'diff' : 'goToFile'}
                    label={isListed(file) ? 'Show in the diff' : 'Open in the editor'}
                    onClick={() => jumpTo(card)}
                  />
                )}
              </div>
            </WhileNear>
          ))}
        </div>
      ))}
    </>
  );
}

/** Every thread on code, each with its lines, and the remarks on the whole review. */
export function ThreadList(): VNode {
  return (
    <section class="thread-list all" aria-label="All comments">
      <h2 class="unseen">All comments</h2>
      {codeCards.value.length === 0 && (
        <p class="placeholder">
          There are no comments on code yet.{' '}
          <button type="button" class="link" onClick={() => (showsList.value = false)}>
            Go to the files
          </button>{' '}
          and click a line number.
        </p>
      )}
      <CardsByFile cards={codeCards.value} />
    </section>
  );
}

/** Above the files: what is on none of them, if the next packet holds it or it is being written. */
export function OtherThreads(): VNode | null {
  const others = codeCards.value.filter(({ file }) => !isListed(file));
  const shown = others.filter((card) => card.thread?.due === true || isInUse(card));
  const rest = others.filter((card) => !card.thread?.resolved && !shown.includes(card)).length;
  if (shown.length + rest === 0) return null;
  return (
    <section class="thread-list" aria-label="Other comments">
      <h2 class="unseen">Other comments</h2>
      <CardsByFile cards={shown} />
      {rest > 0 && (
        <button type="button" class="link" onClick={() => (showsList.value = true)}>
          Show {countOf(rest, 'earlier comment')} on other files
        </button>
      )}
    </section>
  );
}
