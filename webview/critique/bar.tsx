import './card-parts';
import type { VNode } from 'preact';
import { RULINGS } from '../../src/core/events';
import { capitalised } from '../../src/core/text/words';
import { activeCard, rulingFilter } from '../state/layout';
import { review } from '../state/review';
import { Icon } from '../ui/icon';

/** The assessments, the newest open, and the findings counted by what the person made of them. */
export function CritiqueBar(): VNode {
  const { critiques = [], threads } = review.value;
  const rulings = threads.flatMap(({ finding }) => finding?.ruling ?? []);
  const filters = [undefined, ...RULINGS].flatMap((ruling) => {
    const count = rulings.filter((each) => (ruling ?? each) === each).length;
    return count > 0 || ruling === rulingFilter.value ? [{ ruling, count }] : [];
  });
  return (
    <section class="critique-bar" aria-label="Critique">
      <div class="assessments">
        {critiques.toReversed().map(({ lens, lensLabel, subject, model, assessment }, index) => (
          <details key={critiques.length - index} class={`lens-${lens}`} open={index === 0}>
            <summary>
              <Icon name="sparkle" /> <strong>{lensLabel}</strong>{' '}
              <span class="muted">
                {subject}, by {model}
              </span>
            </summary>
            <p>{assessment}</p>
          </details>
        ))}
      </div>
      {rulings.length === 0 ? (
        <span class="muted">No findings</span>
      ) : (
        <div class="rulings" role="group" aria-label="Show findings">
          {filters.map(({ ruling, count }) => (
            <button
              key={ruling}
              type="button"
              aria-pressed={rulingFilter.value === ruling}
              onClick={() => {
                activeCard.value = undefined;
                rulingFilter.value = ruling;
              }}
            >
              {ruling ? capitalised(ruling) : 'All'} {count}
            </button>
          ))}
        </div>
      )}
    </section>
  );
}
