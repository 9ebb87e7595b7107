import type { ComponentChildren, VNode } from 'preact';
import type { Action } from '../../../src/core/widgets/actions';
import { withSuggested } from '../../../src/core/widgets/kinds/reply-model';
import { Icon } from '../../ui/icon';
import { ChoiceRow, NoteField, type Tone } from './controls';
import type { ViewProps } from './view';

interface DecisionProps extends Pick<ViewProps<unknown>, 'answer' | 'set'> {
  id: string;
  /** The item's name, for a screen reader. */
  about: string;
  actions: readonly Action[];
  /** One of the actions, or words of the agent's own. */
  suggested?: string;
}

/** What to do with one item of a list, and a note on it. */
export function Decision({ id, about, actions, suggested, answer, set }: DecisionProps): VNode {
  const { choice, note } = answer.get(id) ?? {};
  return (
    <div class="row-controls decision-controls">
      <ChoiceRow
        label={about}
        choices={withSuggested(actions, suggested)}
        value={choice}
        suggested={suggested}
        onChange={(picked) => set(id, { choice: picked })}
      />
      <NoteField about={about} value={note} onChange={(words) => set(id, { note: words })} />
    </div>
  );
}

interface ToggleProps {
  label: string;
  /** Follows the label for a screen reader, which meets many such buttons. */
  about?: string;
  isOn: boolean;
  onChange: (isOn: boolean) => void;
}

/** A choice that stands alone. */
export function Toggle({ label, about, isOn, onChange }: ToggleProps): VNode {
  return (
    <button
      type="button"
      class="choice toggle-choice tone-blue"
      aria-label={about && `${label}: ${about}`}
      aria-pressed={isOn}
      onClick={() => onChange(!isOn)}
    >
      {isOn && <Icon name="check" />}
      {label}
    </button>
  );
}

/** A word or two in a coloured outline. */
export function ToneLabel({ tone, children }: { tone: Tone; children: ComponentChildren }): VNode {
  return <span class={`tone-label tone-${tone}`}>{children}</span>;
}
