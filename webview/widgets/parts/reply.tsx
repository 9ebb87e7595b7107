import type { ComponentChildren, VNode } from 'preact';
import { useId } from 'preact/hooks';
import type { AnswerEntry } from '../../../src/core/answers';
import {
  isSameReply,
  replyIn,
  UNANSWERED,
  withWithdrawn,
  type Choice,
  type Reply,
} from '../../../src/core/widgets/kinds/reply-model';
import { Toggle } from './decision';
import { Prose } from './prose';

interface OptionListProps {
  label: string;
  choices: readonly Choice[];
  picked: readonly string[];
  isMultiple: boolean;
  /** The id of its help. */
  describedBy?: string;
  /** What to show after a choice's label. */
  marksOf?: (choice: Choice) => ComponentChildren;
  onChange: (picked: string[]) => void;
}

/** Radio buttons or checkboxes, for choices that may be long. */
export function OptionList(props: OptionListProps): VNode {
  const { label, choices, picked, isMultiple, describedBy, marksOf, onChange } = props;
  const group = useId();
  const toggled = (value: string): string[] =>
    picked.includes(value) ? picked.filter((other) => other !== value) : [...picked, value];
  return (
    <div
      class="option-list"
      role={isMultiple ? 'group' : 'radiogroup'}
      aria-label={label}
      aria-describedby={describedBy}
    >
      {withWithdrawn(choices, picked).map((choice, index) => (
        <div key={choice.value} class="option-item">
          <label>
            <input
              type={isMultiple ? 'checkbox' : 'radio'}
              name={group}
              checked={picked.includes(choice.value)}
              aria-describedby={choice.description && `${group}-${index}`}
              // Not `change`: to press the default, which is checked already, is a decision too.
              onClick={() => onChange(isMultiple ? toggled(choice.value) : [choice.value])}
            />
            <span>
              {choice.label} {marksOf?.(choice)}
            </span>
          </label>
          {choice.description && (
            <div id={`${group}-${index}`} class="option-why">
              <Prose text={choice.description} />
            </div>
          )}
        </div>
      ))}
    </div>
  );
}

/** A radio button cannot be unchecked by itself. */
export function ClearChoice({ about, onClick }: { about: string; onClick: () => void }): VNode {
  return (
    <button type="button" class="tool" aria-label={`Clear choice: ${about}`} onClick={onClick}>
      Clear choice
    </button>
  );
}

interface ConfirmDefaultProps {
  about: string;
  preset: Reply;
  entry: AnswerEntry | undefined;
  onChange: (patch: AnswerEntry) => void;
}

/** Makes the agent's default the person's own answer. It is there only while that is what is shown. */
export function ConfirmDefault({
  about,
  preset,
  entry,
  onChange,
}: ConfirmDefaultProps): VNode | null {
  const own = replyIn(entry);
  if (own && !isSameReply(own, preset)) return null;
  return (
    <Toggle
      label="Confirm default"
      about={about}
      isOn={own !== undefined}
      // The value and not a flag, which would go on to confirm whatever a revision makes the default.
      onChange={(isOn) => onChange(isOn ? preset : UNANSWERED)}
    />
  );
}
