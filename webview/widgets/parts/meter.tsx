import type { VNode } from 'preact';
import { RESULTS, tallyWords, type Tally } from '../../../src/core/checklist/model';
import { addStyles } from '../../ui/styles';
import css from './meter.part.css';

addStyles(css);

/** How far a checklist is. Each result has a pattern as well as a colour. */
export function Meter({ tally, text }: { tally: Tally; text?: string }): VNode {
  return (
    <div
      class="meter"
      role="progressbar"
      aria-label="Progress"
      aria-valuemax={tally.total}
      aria-valuenow={tally.total - tally.open}
      aria-valuetext={text ?? tallyWords(tally)}
    >
      {RESULTS.map((result) => (
        <span
          class={`fill ${result}`}
          style={{ width: `${(100 * tally[result]) / tally.total}%` }}
        />
      ))}
    </div>
  );
}
