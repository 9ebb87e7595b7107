import type { VNode } from 'preact';
import { capitalised } from '../../src/core/text/words';
import { Meter, ToolButton } from '../widgets/parts';
import { step } from './actions';
import { filter, FILTERS, narrowTo, query, showsCoverage, tally } from './model';
import { leaveBox } from './notes';

function onSearchKey(event: KeyboardEvent): void {
  if (event.key === 'Enter' && !event.isComposing) step(1);
  else leaveBox(event);
}

/** The filters, which are the counts too; the search; the way to the coverage; and the progress. */
export function ChecklistBar(): VNode {
  const counts = { ...tally.value, all: tally.value.total };
  return (
    <div class="checks-bar">
      <div class="checks-filters" role="group" aria-label="Filter">
        {FILTERS.map((name) => (
          <button
            type="button"
            class="tool"
            aria-pressed={filter.value === name && !showsCoverage.value}
            onClick={() => narrowTo({ filter: name })}
          >
            {capitalised(name)} <b>{counts[name]}</b>
          </button>
        ))}
      </div>
      <input
        class="checks-search"
        type="text"
        aria-label="Search the checks"
        placeholder="Search"
        value={query.value}
        onInput={({ currentTarget }) => narrowTo({ query: currentTarget.value })}
        onKeyDown={onSearchKey}
      />
      <ToolButton
        icon="diffMultiple"
        label="Coverage"
        labelled
        shortcut="v"
        pressed={showsCoverage.value}
        onClick={() => (showsCoverage.value = !showsCoverage.value)}
      />
      <Meter tally={tally.value} />
    </div>
  );
}
