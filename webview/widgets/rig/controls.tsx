import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Control, Values } from '../../../src/core/rigs/model';
import { memo } from '../../ui/hooks';
import { addStyles, ToolButton } from '../parts';
import css from './controls.part.css';
import { EasingInput } from './easing';
import { ColourInput, NumberInput, type InputProps } from './inputs';

addStyles(css);

const INPUTS: Record<Control['type'], (props: InputProps) => VNode> = {
  slider: NumberInput,
  number: NumberInput,
  colour: ColourInput,
  easing: EasingInput,
  toggle: ({ name, value, onChange }) => (
    <input
      type="checkbox"
      role="switch"
      aria-label={name}
      checked={value === 'on'}
      onChange={({ currentTarget }) => onChange(currentTarget.checked ? 'on' : 'off')}
    />
  ),
  select: ({ name, control, value, onChange }) => (
    <select
      aria-label={name}
      value={value}
      onChange={({ currentTarget }) => onChange(currentTarget.value)}
    >
      {control.options.map((option) => (
        <option key={option.value} value={option.value}>
          {option.label}
        </option>
      ))}
    </select>
  ),
  text: ({ name, value, onChange }) => (
    <input
      type="text"
      aria-label={name}
      value={value}
      onInput={({ currentTarget }) => onChange(currentTarget.value)}
    />
  ),
};

interface Setter {
  onChange: (control: string, value: string) => void;
}

const Row = memo(function Row({
  control,
  name,
  value,
  setter,
}: {
  control: Control;
  name: string;
  value: string;
  setter: Setter;
}): VNode {
  const Input = INPUTS[control.type];
  const isChanged = value !== control.default;
  const onChange = (next: string): void => setter.onChange(control.id, next);
  const focusInput = ({ currentTarget }: { currentTarget: Element }): void => {
    const input = currentTarget.parentElement?.querySelector<HTMLElement>('input, select');
    input?.focus();
    if (control.type === 'toggle') input?.click();
  };
  return (
    <div class={`rig-control is-${control.type}${isChanged ? ' changed' : ''}`}>
      <span class="rig-label" title={control.property} onClick={focusInput}>
        {control.label}
      </span>
      {isChanged && (
        <ToolButton
          icon="discard"
          label={`Reset ${name} to ${control.default || 'nothing'}`}
          onClick={() => onChange(control.default)}
        />
      )}
      <Input control={control} name={name} value={value} onChange={onChange} />
      {control.help && <small class="muted">{control.help}</small>}
    </div>
  );
});

/** In groups, in the order in which each first comes. Advanced ones are folded. */
export function Controls({
  controls,
  values,
  onChange,
}: { controls: Control[]; values: Values } & Setter): VNode {
  // One object for good, so that a row is drawn again only for its own value.
  const [setter] = useState({ onChange });
  setter.onChange = onChange;
  const groups = new Map<string, Control[]>();
  for (const control of controls) {
    const isMixed = controls.some(({ group, advanced }) => group === control.group && !advanced);
    const heading =
      control.advanced && (isMixed || !control.group) ? 'Advanced' : (control.group ?? '');
    groups.set(heading, [...(groups.get(heading) ?? []), control]);
  }
  const isFolded = (members: Control[]): boolean => members.every(({ advanced }) => advanced);
  return (
    <div class="rig-controls">
      {[...groups]
        .sort(
          ([a, first], [b, second]) =>
            Number(isFolded(first)) - Number(isFolded(second)) ||
            Number(b === '') - Number(a === ''),
        )
        .map(([heading, members]) => {
          const rows = members.map((control) => {
            const isAmbiguous = controls.some(
              (other) => other !== control && other.label === control.label,
            );
            const name = isAmbiguous
              ? `${control.group ?? control.id}: ${control.label}`
              : control.label;
            return (
              <Row
                key={control.id}
                control={control}
                name={name}
                value={values.get(control.id) ?? ''}
                setter={setter}
              />
            );
          });
          const changed = members.filter(
            (control) => values.get(control.id) !== control.default,
          ).length;
          return isFolded(members) ? (
            <details key={heading} class="rig-group">
              <summary>
                {heading} {changed > 0 && <span class="muted">· {changed} changed</span>}
              </summary>
              {rows}
            </details>
          ) : (
            <div key={heading} class="rig-group" role="group" aria-label={heading || undefined}>
              {heading && <div class="rig-heading">{heading}</div>}
              {rows}
            </div>
          );
        })}
    </div>
  );
}
