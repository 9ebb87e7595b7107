import type { VNode } from 'preact';
import { isTicked, tallyOfTicks, ticking } from '../../../src/core/checklist/ticks';
import type { checklist } from '../../../src/core/widgets/kinds/checklist';
import type { SpecOf } from '../../../src/core/widgets/widget';
import { addStyles, Meter, NoteField, type ViewProps } from '../parts';
import css from './view.part.css';

addStyles(css);

const PRIORITIES = { low: 'Low', med: 'Medium', medium: 'Medium', high: 'High' };

export function View({ spec: { items }, answer, set }: ViewProps<SpecOf<typeof checklist>>): VNode {
  const tally = tallyOfTicks(items, answer);
  const progress = `${tally.passed} of ${tally.total} done`;
  return (
    <div class="ticks">
      <div class="ticks-progress">
        <Meter tally={tally} text={progress} />
        <span class="muted">{progress}</span>
      </div>
      {items.map((item) => {
        const { id, title, note, owner, due, priority, tags } = item;
        return (
          <div key={id} class="tick">
            <div class="tick-text">
              <label>
                <input
                  type="checkbox"
                  checked={isTicked(item, answer)}
                  onChange={({ currentTarget }) => set(id, ticking(item, currentTarget.checked))}
                />
                <span>{title}</span>
              </label>
              {note && <div class="tick-note muted">{note}</div>}
              <div class="tick-facts muted">
                {priority && <span class={priority}>{PRIORITIES[priority]} priority</span>}
                {owner && <span>{owner}</span>}
                {due && <span>due {due}</span>}
                {tags.map((tag) => (
                  <span class="tick-tag">{tag}</span>
                ))}
              </div>
            </div>
            <NoteField
              about={title}
              value={answer.get(id)?.note}
              onChange={(own) => set(id, { note: own })}
            />
          </div>
        );
      })}
    </div>
  );
}
