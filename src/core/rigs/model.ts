import type { Answer, AnswerEntry } from '../answers';
import { choiceNamed, type Choice } from '../widgets/kinds/reply-model';
import { WRITTEN } from './written-out';

export const CONTROL_TYPES = [
  'slider',
  'number',
  'select',
  'toggle',
  'colour',
  'text',
  'easing',
] as const;

export const MOST_CONTROLS = 200;

/** Where in the code a value belongs. */
export interface Spot {
  property?: string;
  selector?: string;
  file?: string;
}

export interface Control extends Spot {
  id: string;
  label: string;
  type: (typeof CONTROL_TYPES)[number];
  /** Like every value of a rig, it is text in its one spelling: `12px`, `on`, `ease-out`. */
  default: string;
  unit: string;
  min?: number;
  max?: number;
  step?: number;
  options: Choice[];
  /** What a toggle is in CSS. */
  on?: string;
  off?: string;
  group?: string;
  advanced?: boolean;
  help?: string;
}

/** By control id. */
export type Values = ReadonlyMap<string, string>;

export interface Preset {
  name: string;
  values: [id: string, value: string][];
}

/** A variant or a screen. What it leaves out is as the rig has it. */
export interface Scene {
  id: string;
  label: string;
  description?: string;
  html?: string;
  css?: string;
  values: Preset['values'];
}

/** A declaration that several controls make up: `0 var(--y) var(--blur) black`. */
export interface Output extends Spot {
  property: string;
  value: string;
}

export interface Rig extends Omit<Spot, 'property'> {
  title: string;
  subtitle?: string;
  intro?: string;
  /** Tells apart rules with the same selector in `file`. */
  line?: number;
  /** Does so even when lines move: it is this one, from 1, of that many. */
  occurrence?: number;
  occurrences?: number;
  controls: Control[];
  presets: Preset[];
  outputs: Output[];
  html: string;
  css: string;
  script: string;
  data?: unknown;
  height?: number;
  replay?: boolean;
  variants: Scene[];
  layout: 'side-by-side' | 'grid';
  screens: Scene[];
}

/** The ids of a rig's answer entries. */
export const ENTRY = {
  /** With a variant: what the person made of a value that the variant has of its own. */
  value: (control: string, variant?: string): string =>
    variant === undefined ? `value ${control}` : `value ${control}\n${variant}`,
  vote: 'vote',
  /** What the preview's script makes of the values. */
  report: 'report',
  written: WRITTEN,
};

export const EASINGS: Record<string, [number, number, number, number]> = {
  linear: [0, 0, 1, 1],
  ease: [0.25, 0.1, 0.25, 1],
  'ease-in': [0.42, 0, 1, 1],
  'ease-out': [0, 0, 0.58, 1],
  'ease-in-out': [0.42, 0, 0.58, 1],
};

const CSS_UNIT =
  /^(|%|px|r?em|r?lh|ch|ex|p[tc]|[cm]m|in|fr|m?s|g?rad|deg|turn|[sld]?v(w|h|min|max)|cq\w{1,3})$/i;
const AMOUNT = /^([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?) ?([^\d\s].*)?$/i;

export function isNumeric({ type }: Pick<Control, 'type'>): boolean {
  return type === 'slider' || type === 'number';
}

export function readAmount(text: string): { number: number; unit: string } | undefined {
  const [, digits, unit = ''] = AMOUNT.exec(text.trim()) ?? [];
  return Number.isFinite(Number(digits)) ? { number: Number(digits), unit } : undefined;
}

/** `12px`, but `12 rows`. */
export function amount(number: number, unit: string): string {
  return `${Number(number.toPrecision(12))}${CSS_UNIT.test(unit) ? '' : ' '}${unit}`;
}

export function curveOf(easing: string): number[] | undefined {
  const word = easing.trim().toLowerCase();
  if (Object.hasOwn(EASINGS, word)) return EASINGS[word];
  const points = /^cubic-bezier\(([^()]*)\)$/
    .exec(word)?.[1]
    ?.split(',')
    .map((part) => (part.trim() ? Number(part) : NaN));
  const isValid =
    points?.length === 4 &&
    points.every(
      (point, index) => Number.isFinite(point) && (index % 2 === 1 || (point >= 0 && point <= 1)),
    );
  return isValid ? points : undefined;
}

export function bezier(points: readonly number[]): string {
  return `cubic-bezier(${points.join(', ')})`;
}

/** A value in its one spelling, or `undefined` if the control cannot have it. */
export function spelled(
  control: Pick<Control, 'type' | 'unit' | 'options'>,
  given: string,
): string | undefined {
  const word = given.trim().toLowerCase();
  switch (control.type) {
    case 'slider':
    case 'number': {
      const read = readAmount(given);
      const fits = read && ['', control.unit.toLowerCase()].includes(read.unit.toLowerCase());
      return fits ? amount(read.number, control.unit) : undefined;
    }
    case 'select':
      return choiceNamed(control.options, given)?.value;
    case 'toggle':
      return /^(true|yes|on|1)$/.test(word)
        ? 'on'
        : /^(false|no|off|0)$/.test(word)
          ? 'off'
          : undefined;
    case 'colour':
      return /^(#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})|[a-z]+|[a-z-]+\([^;{}\n]*\))$/.test(word)
        ? given.trim().replace(/^#.*/, word)
        : undefined;
    case 'easing': {
      const curve = curveOf(word);
      return curve && (Object.hasOwn(EASINGS, word) ? word : bezier(curve));
    }
    case 'text':
      return given;
  }
}

export function defaultsOf({ controls }: Pick<Rig, 'controls'>): Values {
  return new Map(controls.map((control) => [control.id, control.default]));
}

/** An entry counts only against the default that it changed: a new one is the agent's answer to it. */
function tuned(control: Control, start: string, entry: AnswerEntry | undefined): string {
  const { text: stored, was = start } = entry ?? {};
  const fits = stored !== undefined && was === start && spelled(control, stored) === stored;
  return fits ? stored : start;
}

/** The values of each preview that has none of its own. */
export function sharedValues({ controls }: Pick<Rig, 'controls'>, answer: Answer): Values {
  return new Map(
    controls.map((control) => [
      control.id,
      tuned(control, control.default, answer.get(ENTRY.value(control.id))),
    ]),
  );
}

/** A variant's own values, as the person has tuned them while it was chosen. */
export function variantValues(rig: Rig, variant: Scene, answer: Answer): Scene['values'] {
  return variant.values.map(([id, start]) => {
    const control = rig.controls.find((known) => known.id === id);
    return [id, control ? tuned(control, start, answer.get(ENTRY.value(id, variant.id))) : start];
  });
}

export function chosenVariant({ variants }: Rig, answer: Answer): Scene | undefined {
  return variants.find(({ id }) => id === answer.get(ENTRY.vote)?.choice);
}

/** What the controls show, which is what is sent and written. */
export function valuesOf(rig: Rig, answer: Answer): Values {
  const chosen = chosenVariant(rig, answer);
  return new Map([
    ...sharedValues(rig, answer),
    ...(chosen ? variantValues(rig, chosen, answer) : []),
  ]);
}

/** What a reset goes back to. */
export function startValues(rig: Rig, variant: Scene | undefined): Values {
  return new Map([...defaultsOf(rig), ...(variant?.values ?? [])]);
}

/** What the custom property `--<id>` is set to. */
export function cssValue(control: Control, value: string): string {
  if (control.type === 'toggle') return value === 'on' ? (control.on ?? '1') : (control.off ?? '0');
  return isNumeric(control) && !CSS_UNIT.test(control.unit) ? String(parseFloat(value)) : value;
}

/** What a preview's script is given. */
export function scriptValue(control: Control, value: string): string | number | boolean {
  if (control.type === 'toggle') return value === 'on';
  return isNumeric(control) ? parseFloat(value) : value;
}
