import noteSvg from '@vscode/codicons/src/icons/note.svg';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { choiceNamed } from '../../../src/core/widgets/kinds/reply-model';
import { ToolButton } from '../../ui/button';
import { addIcon } from '../../ui/styles';

const NOTE_ICON = addIcon('note', noteSvg);

export type Tone = 'green' | 'red' | 'yellow' | 'blue' | 'purple' | 'plain';

const TONES_BY_WORD: [RegExp, Tone][] = [
  [/green|approv|accept|pass|yes|keep|success|done/i, 'green'],
  [/red|reject|fail|^no$|delet|drop|urgent|block/i, 'red'],
  [/yellow|orange|amber|warn|hold|skip|later/i, 'yellow'],
  [/purple|violet|pink/i, 'purple'],
  [/gr[ae]y|slate/i, 'plain'],
];
/** Up to each hue, in degrees. */
const TONES_BY_HUE: [number, Tone][] = [
  [18, 'red'],
  [70, 'yellow'],
  [170, 'green'],
  [255, 'blue'],
  [335, 'purple'],
  [360, 'red'],
];

/** The theme's colour that is nearest to a document's own, or else that suits a word. Use it as the class `tone-…`. */
export function toneOf(colour: string | undefined, word = ''): Tone {
  const hex = /^#([\da-f]{6}|[\da-f]{3})/i.exec(colour?.trim() ?? '')?.[1];
  if (!hex) return TONES_BY_WORD.find(([words]) => words.test(colour ?? word))?.[1] ?? 'blue';
  const [red = 0, green = 0, blue = 0] = (hex.match(hex.length === 3 ? /./g : /../g) ?? []).map(
    (digits) => parseInt(digits.padEnd(2, digits), 16),
  );
  if (Math.max(red, green, blue) - Math.min(red, green, blue) < 48) return 'plain';
  const hue =
    ((Math.atan2(Math.sqrt(3) * (green - blue), 2 * red - green - blue) * 180) / Math.PI + 360) %
    360;
  return TONES_BY_HUE.find(([upTo]) => hue <= upTo)?.[1] ?? 'blue';
}

interface ChoiceRowProps {
  /** What is being decided, for a screen reader. */
  label: string;
  choices: readonly { value: string; label: string; color?: string }[];
  value: string | undefined;
  suggested?: string;
  /** Pressing the chosen one again gives `undefined`. */
  onChange: (value: string | undefined) => void;
}

/** A few short choices side by side, of which none need be made. */
export function ChoiceRow({ label, choices, value, suggested, onChange }: ChoiceRowProps): VNode {
  const advised = choiceNamed(choices, suggested);
  return (
    <div class="choice-row" role="group" aria-label={label}>
      {choices.map((choice) => (
        <button
          key={choice.value}
          type="button"
          class={`choice tone-${toneOf(choice.color, choice.value)}`}
          // With its item first, so that "Approve" here is never taken for the verdict.
          aria-label={`${label}: ${choice.label}${choice === advised ? ', suggested' : ''}`}
          aria-pressed={choice.value === value}
          onClick={() => onChange(choice.value === value ? undefined : choice.value)}
        >
          {choice.label}
          {choice === advised && <small> suggested</small>}
        </button>
      ))}
    </div>
  );
}

interface TextFieldProps {
  label: string;
  value: string;
  placeholder?: string;
  isCode?: boolean;
  /** It is a remark to the agent, and not a value. */
  isNote?: boolean;
  takesFocus?: boolean;
  onChange: (value: string) => void;
}

/** A box that grows with its text. */
export function TextField({
  label,
  value,
  placeholder,
  isCode,
  isNote,
  takesFocus,
  onChange,
}: TextFieldProps): VNode {
  const [focusOnce] = useState(
    () =>
      (element: HTMLTextAreaElement | null): void =>
        takesFocus ? element?.focus() : undefined,
  );
  return (
    <textarea
      ref={focusOnce}
      class={`text-field${isCode ? ' mono' : ''}${isNote ? ' is-note' : ''}`}
      rows={1}
      aria-label={label}
      placeholder={placeholder}
      value={value}
      onInput={({ currentTarget }) => onChange(currentTarget.value)}
    />
  );
}

interface NoteFieldProps {
  /** What the note is on. */
  about: string;
  value: string | undefined;
  onChange: (note: string) => void;
}

/** A quiet button until there is a note. In a wrapping flex row, the box takes a line of its own. */
export function NoteField({ about, value = '', onChange }: NoteFieldProps): VNode {
  const [opened, setOpened] = useState<'asked' | 'edited' | undefined>(undefined);
  if (!opened && !value)
    return (
      <ToolButton
        icon={NOTE_ICON}
        label={`Add a note on ${about}`}
        onClick={() => setOpened('asked')}
      />
    );
  const change = (note: string): void => {
    setOpened(opened ?? 'edited');
    onChange(note);
  };
  return (
    <TextField
      label={`Note on ${about}`}
      placeholder="A note for the agent"
      value={value}
      isNote
      takesFocus={opened === 'asked'}
      onChange={change}
    />
  );
}

export function Facts({
  facts,
}: {
  facts: readonly (readonly [string, string])[] | undefined;
}): VNode | null {
  if (!facts?.length) return null;
  return (
    <div class="facts">
      {facts.map(([name, value]) => (
        <span key={name}>
          <span class="muted">{name}</span> {value}
        </span>
      ))}
    </div>
  );
}
