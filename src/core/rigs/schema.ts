import * as z from 'zod/mini';
import {
  distinct,
  flag,
  header,
  itemsWithIds,
  label,
  listOf,
  number,
  numberFrom,
  oneOf,
  shown,
  text,
} from '../widgets/fields';
import { choiceList } from '../widgets/kinds/asking-fields';
import { complain } from '../widgets/kinds/cross-references';
import { variablesIn } from './changes';
import { controlOf, wantedOf } from './read-control';
import { previewSlips } from './slips';
import {
  CONTROL_TYPES,
  MOST_CONTROLS,
  spelled,
  type Control,
  type Preset,
  type Rig,
  type Scene,
} from './model';

/** Each is a frame of its own. */
const MOST_SCENES = 12;

const SAME_TYPES = new Map([
  ['color', 'colour'],
  ['range', 'slider'],
  ['checkbox', 'toggle'],
  ['boolean', 'toggle'],
  ['curve', 'easing'],
  ['easing-curve', 'easing'],
]);

const spot = {
  selector: z.optional(label),
  file: z.optional(label),
};

const controlFields = z.lazy(() =>
  z.object({
    id: label,
    label: z.optional(label),
    type: z.optional(
      z.pipe(
        z.transform((given: unknown) => SAME_TYPES.get(shown(given).trim().toLowerCase()) ?? given),
        oneOf(...CONTROL_TYPES),
      ),
    ),
    default: z.optional(z.unknown()),
    unit: z.optional(text),
    min: z.optional(text),
    max: z.optional(text),
    step: z.optional(text),
    options: choiceList(),
    on: z.optional(text),
    off: z.optional(text),
    property: z.optional(label),
    ...spot,
    group: z.optional(label),
    advanced: z.optional(flag),
    help: z.optional(text),
    /** Makes one control for each item of this list in `data`. */
    each: z.optional(label),
  }),
);

type GivenValues = Record<string, unknown>;

function checkedValues(
  controls: Control[],
  given: GivenValues,
  path: PropertyKey[],
  context: z.core.ParsePayload,
): Preset['values'] {
  return Object.entries(given).flatMap(([name, written]): Preset['values'] => {
    const meant = name.replace(/^--/, '').normalize();
    const control = controls.find(({ id }) => id.normalize() === meant);
    const value = control && spelled(control, shown(written));
    if (control && value !== undefined) return [[control.id, value]];
    complain(
      context,
      [...path, 'values', name],
      control ? `must be ${wantedOf(control)}` : 'is not the id of a control',
    );
    return [];
  });
}

export const rigSchema: z.ZodMiniType<Rig> = z.lazy(() => {
  const values = z._default(z.record(z.string(), z.unknown()), {});
  const scenes = z._default(
    itemsWithIds(
      z.object({
        id: z.optional(label),
        label,
        description: z.optional(text),
        html: z.optional(text),
        css: z.optional(text),
        values,
      }),
      (scene) => scene.label,
      0,
    ),
    [],
  );
  const fields = z.object({
    ...header,
    title: z._default(label, 'Tuning rig'),
    intro: z.optional(text),
    /** The name of a rig whose fields this one starts from. */
    template: z.optional(label),
    data: z.optional(z.unknown()),
    ...spot,
    line: z.optional(number),
    occurrence: z.optional(number),
    occurrences: z.optional(number),
    controls: z._default(
      listOf(z.pipe(controlFields, z.transform(controlOf)), 0, MOST_CONTROLS).check(
        distinct<Control>('id', ({ id }) => id),
      ),
      [],
    ),
    presets: z._default(
      listOf(z.object({ name: label, values })).check(
        distinct<{ name: string }>('name', ({ name }) => name),
      ),
      [],
    ),
    outputs: z._default(listOf(z.object({ property: label, value: label, ...spot })), []),
    html: z._default(text, ''),
    css: z._default(text, ''),
    script: z._default(text, ''),
    height: z.optional(numberFrom(40)),
    replay: z.optional(flag),
    variants: scenes,
    layout: z._default(oneOf('side-by-side', 'grid'), 'side-by-side'),
    screens: scenes,
  });
  const completed = z.transform((given: z.output<typeof fields>, context): Rig => {
    const { controls, html, script } = given;
    const scenesOf = (field: 'variants' | 'screens'): Scene[] => {
      if (given[field].length > MOST_SCENES)
        complain(context, [field], `may have at most ${MOST_SCENES} items`);
      return given[field].map((scene, index) => {
        if (!html && !script && !scene.html)
          complain(context, [field, index, 'html'], 'is missing');
        return { ...scene, values: checkedValues(controls, scene.values, [field, index], context) };
      });
    };
    const [variants, screens] = [scenesOf('variants'), scenesOf('screens')];
    if (variants.length > 0 && screens.length > 0)
      complain(
        context,
        ['screens'],
        'cannot be in a rig with variants. Give them a rig of their own',
      );
    if (!html && !script && controls.length + variants.length + screens.length === 0)
      complain(context, ['controls'], 'is missing. Give controls and html, or name a template');
    for (const [index, { value }] of given.outputs.entries()) {
      if (!variablesIn(value).some((name) => controls.some(({ id }) => id === name)))
        complain(
          context,
          ['outputs', index, 'value'],
          'has no control in it. Write one as var(--id)',
        );
    }
    for (const [field, message] of previewSlips(given)) complain(context, [field], message);
    const presets = given.presets.map((preset, index) => ({
      ...preset,
      values: checkedValues(controls, preset.values, ['presets', index], context),
    }));
    return { ...given, presets, variants, screens };
  });
  return z.pipe(fields, completed);
});
