import type { Answer } from '../answers';
import {
  cssValue,
  defaultsOf,
  ENTRY,
  valuesOf,
  type Control,
  type Rig,
  type Spot,
  type Values,
} from './model';

/** One thing to set. Without a `property`, it is known by its control. */
export interface Change extends Spot {
  control?: Control;
  value: string;
  was: string;
}

const VARIABLE = /var\(\s*--([\p{L}\p{M}\p{N}_-]+)\s*\)/gu;

export function variablesIn(value: string): string[] {
  return [...value.matchAll(VARIABLE)].map(([, id = '']) => id);
}

/** Everything that a rig can set, with these values and with its defaults. */
function settings(rig: Rig, values: Values): Change[] {
  const defaults = defaultsOf(rig);
  const controls = new Map(rig.controls.map((control) => [control.id, control]));
  const spotOf = ({ property, selector = rig.selector, file = rig.file }: Spot): Spot => ({
    property,
    selector,
    file,
  });
  const filled = (pattern: string, from: Values): string =>
    pattern.replace(VARIABLE, (written, id: string) => {
      const control = controls.get(id);
      return control ? cssValue(control, from.get(id) ?? '') : written;
    });
  const inOutputs = new Set(rig.outputs.flatMap(({ value }) => variablesIn(value)));
  const own = rig.controls
    .filter(({ id, property }) => property !== undefined || !inOutputs.has(id))
    .map((control): Change => {
      const isCss = control.property !== undefined && (control.on ?? control.off) !== undefined;
      const word = (value = ''): string => (isCss ? cssValue(control, value) : value);
      return {
        ...spotOf(control),
        control,
        value: word(values.get(control.id)),
        was: word(control.default),
      };
    });
  const composed = rig.outputs.map((output) => ({
    ...spotOf(output),
    value: filled(output.value, values),
    was: filled(output.value, defaults),
  }));
  return [...own, ...composed];
}

export function changesOf(rig: Rig, values: Values): Change[] {
  return settings(rig, values).filter(({ value, was }) => value !== was);
}

/** A declaration in a style sheet, which Signoff can write itself. */
export interface Declaration extends Required<Spot> {
  value: string;
  was: string;
  /** What Signoff last wrote there. */
  written?: string;
}

const STYLE_SHEET = /\.(css|scss|less|pcss|postcss|vue|svelte|astro|html?)$/i;

const keyOf = ({ file, selector, property }: Spot): string =>
  JSON.stringify([file, selector, property]);

function writtenValues(answer: Answer): Map<string, string> {
  const { choices = [] } = answer.get(ENTRY.written) ?? {};
  return new Map(
    choices.map((pair) => [pair.slice(0, pair.indexOf('\n')), pair.slice(pair.indexOf('\n') + 1)]),
  );
}

/** The entry's `choices` once `declarations` are in their files, and nothing else is at the spots `undone`. */
export function withWritten(
  answer: Answer,
  declarations: Declaration[],
  undone: Spot[] = [],
): string[] {
  const gone = new Set(undone.map(keyOf));
  const all = new Map([
    ...[...writtenValues(answer)].filter(([key]) => !gone.has(key)),
    ...declarations.map((each) => [keyOf(each), each.value] as const),
  ]);
  return [...all].map((pair) => pair.join('\n'));
}

export function isWritten(answer: Answer, change: Change): boolean {
  return writtenValues(answer).get(keyOf(change)) === change.value;
}

/** What the answer says is in the style sheets. */
export function writtenDeclarations(rig: Rig, answer: Answer): Declaration[] {
  const known = writtenValues(answer);
  return settings(rig, defaultsOf(rig)).flatMap(({ file, selector, property, was }) => {
    const value = known.get(keyOf({ file, selector, property }));
    return file && selector && property && value !== undefined
      ? [{ file, selector, property, value, was }]
      : [];
  });
}

/** What the style sheets lack: changes, and what was written and has since been reset. */
export function unwritten(rig: Rig, answer: Answer): Declaration[] {
  const known = writtenValues(answer);
  return settings(rig, valuesOf(rig, answer)).flatMap(
    ({ file = '', selector, property, value, was }) => {
      const written = known.get(keyOf({ file, selector, property }));
      const isDue = STYLE_SHEET.test(file) && value !== (written ?? was);
      return isDue && selector && property
        ? [{ file, selector, property, value, was, written }]
        : [];
    },
  );
}
