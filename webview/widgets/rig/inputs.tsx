import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { amount, spelled, type Control } from '../../../src/core/rigs/model';

export interface InputProps {
  control: Control;
  /** Its label, made unique in the rig. */
  name: string;
  value: string;
  onChange: (value: string) => void;
}

interface TypedProps extends InputProps {
  type: 'text' | 'number';
  /** How the value reads in the box. */
  shown?: string;
  isValid?: (text: string) => boolean;
}

/**
 * A box whose text counts whenever it is a value. While it is none, the value from before the typing
 * stands: the 1 on the way from 16 to an empty box was never meant.
 */
export function TypedValue({
  control,
  name,
  value,
  shown = value,
  type,
  isValid,
  onChange,
}: TypedProps): VNode {
  const [typed, setTyped] = useState<{ text: string; value: string; before: string }>();
  const read = (text: string): string | undefined =>
    isValid?.(text) === false ? undefined : spelled(control, text);
  const text = typed?.value === value ? typed.text : shown;
  const kind =
    type === 'number'
      ? { type, step: control.step ?? 'any', min: control.min, max: control.max }
      : { type, spellcheck: false };
  return (
    <input
      class="rig-typed"
      aria-label={name}
      title={value}
      aria-invalid={read(text) === undefined}
      {...kind}
      value={text}
      onInput={({ currentTarget }) => {
        const before = typed?.value === value ? typed.before : value;
        const next = read(currentTarget.value) ?? before;
        setTyped({ text: currentTarget.value, value: next, before });
        if (next !== value) onChange(next);
      }}
      onBlur={() => setTyped(undefined)}
    />
  );
}

/** A typed number may lie outside the slider's range: the person knows what they want. */
export function NumberInput(props: InputProps): VNode {
  const { control, name, value, onChange } = props;
  const { type, min, max, step, unit } = control;
  const number = parseFloat(value);
  return (
    <>
      <span class="rig-amount">
        <TypedValue
          {...props}
          type="number"
          name={type === 'slider' ? `${name}, as a number` : name}
          shown={String(number)}
        />
        <span class="muted">{unit}</span>
      </span>
      {type === 'slider' && (
        <input
          type="range"
          aria-label={name}
          aria-valuetext={value}
          min={min}
          max={max}
          step={step}
          value={number}
          onInput={({ currentTarget }) => onChange(amount(currentTarget.valueAsNumber, unit))}
        />
      )}
    </>
  );
}

let canvas: CanvasRenderingContext2D | null | undefined;

/** Any CSS colour as the six digits that a picker takes, and its opacity as two more if it has any. */
function hexOf(colour: string): { solid: string; alpha: string } {
  canvas ??= document.createElement('canvas').getContext('2d', { willReadFrequently: true });
  if (!canvas) return { solid: '#000000', alpha: '' };
  canvas.clearRect(0, 0, 1, 1);
  canvas.fillStyle = '#000';
  canvas.fillStyle = colour;
  canvas.fillRect(0, 0, 1, 1);
  const [red, green, blue, alpha = ''] = [...canvas.getImageData(0, 0, 1, 1).data].map((byte) =>
    byte.toString(16).padStart(2, '0'),
  );
  return { solid: `#${red}${green}${blue}`, alpha: alpha === 'ff' || alpha === '00' ? '' : alpha };
}

export function ColourInput(props: InputProps): VNode {
  const { name, value, onChange } = props;
  const { solid, alpha } = hexOf(value);
  return (
    <span class="rig-colour">
      <input
        type="color"
        aria-label={name}
        value={solid}
        onInput={({ currentTarget }) => onChange(currentTarget.value + alpha)}
      />
      <TypedValue
        {...props}
        type="text"
        name={`${name}, as text`}
        isValid={(text) => CSS.supports('color', text)}
      />
    </span>
  );
}
