import type { VNode } from 'preact';
import { countOf } from '../../src/core/text/words';
import { all, elements, firstInView } from '../document/dom';
import { model } from '../document/model';
import { mountUpTo } from '../document/scrolling';
import { compareRounds, comparison, isSideBySide, wantsSideBySide } from '../state/comparison';
import { call } from '../state/host';
import { width } from '../state/layout';
import { attempt } from '../state/notices';
import { shownDocument, shownFile } from '../state/review';
import { ToolButton } from '../ui/button';

/** Where a change that is gone to ends up, below the top of the view. */
const LANDING_PX = 80;
const NOW = 'now';

export async function stepChange(step: 1 | -1): Promise<void> {
  await mountUpTo(Infinity);
  const changes = all('[data-change]').filter(
    (change) => !change.closest('.sides > :first-child') || change.dataset.change === 'removed',
  );
  const index =
    step > 0 ? firstInView(changes, LANDING_PX + 2) : firstInView(changes, LANDING_PX - 2) - 1;
  const [change, { scroller }] = [changes[index] ?? changes.at(step > 0 ? 0 : -1), elements];
  if (!change || !scroller) return;
  scroller.scrollTop +=
    change.getBoundingClientRect().top - scroller.getBoundingClientRect().top - LANDING_PX;
  change.tabIndex = -1;
  change.focus({ preventScroll: true });
}

interface RoundChoiceProps {
  label: string;
  value: number | undefined;
  rounds: (number | undefined)[];
  onChange: (round: number | undefined) => void;
}

function RoundChoice({ label, value, rounds, onChange }: RoundChoiceProps): VNode {
  return (
    <select
      aria-label={label}
      value={value ?? NOW}
      onChange={({ currentTarget }) =>
        onChange(currentTarget.value === NOW ? undefined : Number(currentTarget.value))
      }
    >
      {rounds.map((round) => (
        <option key={round ?? NOW} value={round ?? NOW}>
          {round === undefined ? 'Now' : `Round ${round}`}
        </option>
      ))}
    </select>
  );
}

/** Which two rounds are compared, and how. */
export function CompareBar(): VNode | null {
  if (!comparison.value) return null;
  const { from, to } = comparison.value;
  const rounds = shownDocument.value?.rounds.map(({ round }) => round) ?? [];
  const count = model.value.changeCount ?? 0;
  return (
    <div class="compare-bar" role="region" aria-label="Compared rounds">
      <RoundChoice
        label="Changes from"
        value={from}
        rounds={rounds}
        onChange={(round = from) =>
          attempt(compareRounds(round, to !== undefined && to > round ? to : undefined))
        }
      />
      <span class="muted">to</span>
      <RoundChoice
        label="Changes to"
        value={to}
        rounds={[...rounds.filter((round) => round > from), undefined]}
        onChange={(round) => attempt(compareRounds(from, round))}
      />
      <span class="change-count muted" role="status">
        {count > 0 ? countOf(count, 'change') : 'No changes'}
      </span>
      <ToolButton
        icon="arrowUp"
        label="Previous change"
        shortcut="["
        onClick={() => attempt(stepChange(-1))}
      />
      <ToolButton
        icon="arrowDown"
        label="Next change"
        shortcut="]"
        onClick={() => attempt(stepChange(1))}
      />
      {width.value !== 'narrow' && (
        <ToolButton
          icon="splitHorizontal"
          label="Side by side"
          pressed={isSideBySide.value}
          onClick={() => (wantsSideBySide.value = !wantsSideBySide.value)}
        />
      )}
      <ToolButton
        icon="diff"
        label="Open in the diff editor"
        needsEditor
        onClick={() => attempt(call('openDiff', { file: shownFile.value, from, to }))}
      />
    </div>
  );
}
