import type * as z from 'zod/mini';
import { capitalised } from '../text/words';
import { shown } from '../widgets/fields';
import { complain } from '../widgets/kinds/cross-references';
import { curveOf, isNumeric, readAmount, spelled, type Control } from './model';

type Bound = 'min' | 'max' | 'step';

type GivenControl = Omit<Partial<Control>, 'default' | Bound> &
  Pick<Control, 'id' | 'options'> &
  Partial<Record<Bound, string>> & { default?: unknown };

/** What a control's value must be, to follow "must be". */
export function wantedOf({
  type,
  unit,
  options,
}: Pick<Control, 'type' | 'unit' | 'options'>): string {
  switch (type) {
    case 'slider':
    case 'number':
      return unit ? `a number of ${unit}` : 'a number';
    case 'select':
      return `one of ${options.map(({ value }) => value).join(', ')}`;
    case 'toggle':
      return 'true or false';
    case 'colour':
      return 'a CSS colour, in quotes if it starts with #';
    case 'easing':
      return 'linear, ease, ease-in, ease-out, ease-in-out or cubic-bezier(a, b, c, d)';
    case 'text':
      return 'text';
  }
}

function likelyType({ options, default: given, max }: GivenControl): Control['type'] {
  if (options.length > 0) return 'select';
  if (typeof given === 'boolean') return 'toggle';
  if (max !== undefined) return 'slider';
  if (/^(#[\da-f]{3,8}$|(rgb|hsl|oklch|oklab)a?\()/i.test(shown(given))) return 'colour';
  if (curveOf(shown(given))) return 'easing';
  return typeof given === 'number' || /^-?[\d.]+(px|r?em|m?s|%|deg)$/.test(shown(given))
    ? 'number'
    : 'text';
}

/** About a hundred steps of a round size, and fine enough to reach the default. */
function stepFor(range: number, initial: number, unit: string): number {
  const round = 10 ** Math.floor(Math.log10(range / 20));
  const isWhole = Number.isInteger(initial) && range >= 4 && !/^(r?em|s)$/.test(unit);
  const decimals = String(initial).split('.')[1]?.length;
  return isWhole ? Math.max(1, round) : Math.min(round, decimals ? 10 ** -decimals : round);
}

/** Fills in what a control leaves out, and complains of what does not fit together. */
export function controlOf(given: GivenControl, context: z.core.ParsePayload): Control {
  const id = given.id.replace(/^--/, '');
  if (!/^[\p{L}\p{M}\p{N}_-]+$/u.test(id))
    complain(
      context,
      ['id'],
      'may have only letters, digits, - and _, as it names a CSS custom property',
    );
  const type = given.type ?? likelyType(given);
  const written =
    type === 'easing' && Array.isArray(given.default)
      ? `cubic-bezier(${shown(given.default)})`
      : shown(given.default);
  const unit = isNumeric({ type }) ? (given.unit?.trim() ?? readAmount(written)?.unit ?? '') : '';
  const [min, max, step] = (['min', 'max', 'step'] as const).map((bound) => {
    const value =
      given[bound] === undefined
        ? undefined
        : spelled({ type: 'number', unit, options: [] }, given[bound]);
    if (given[bound] !== undefined && value === undefined)
      complain(context, [bound], `must be ${wantedOf({ type: 'number', unit, options: [] })}`);
    return value === undefined ? undefined : parseFloat(value);
  });
  const label = given.label ?? capitalised(id.replace(/[-_]+/g, ' ').trim());
  const control: Control = { ...given, id, label, type, unit, min, max, step, default: '' };

  const implied: Partial<Record<Control['type'], string>> = {
    select: given.options[0]?.value,
    toggle: 'off',
    text: '',
  };
  const initial = given.default === undefined ? implied[type] : spelled(control, written);
  if (type === 'select' && given.options.length === 0)
    complain(context, ['options'], 'is missing. A select needs some');
  else if (initial === undefined)
    complain(
      context,
      ['default'],
      `${given.default === undefined ? 'is missing. It ' : ''}must be ${wantedOf(control)}`,
    );
  control.default = initial ?? '';

  const start = parseFloat(control.default);
  if (step !== undefined && step <= 0) complain(context, ['step'], 'must be more than 0');
  if (type === 'slider') {
    control.min ??= Math.min(0, 4 * start);
    control.max ??= Math.max(4 * Math.abs(start), start === 0 ? 32 : 0);
    control.step ??= stepFor(control.max - control.min, start, unit);
  }
  const [least, most] = [control.min ?? -Infinity, control.max ?? Infinity];
  if (least >= most) complain(context, ['max'], 'must be more than min');
  else if (isNumeric(control) && (start < least || start > most))
    complain(context, ['default'], 'must be between min and max');
  return control;
}
