import parseValue, { type Node } from 'postcss-value-parser';
import { curveOf, readAmount } from '../../core/rigs/model';
import type { Span } from '../../core/text/span';

/** A part of a value that a control can stand for, with that control's fields. */
export interface Tunable extends Span {
  control: { type: string; default: string; min?: number; max?: number; step?: number };
}

const COLOUR_FUNCTION = /^(rgba?|hsla?|hwb|(ok)?l(ab|ch)|color)$/i;
/** The common ones. A rare name is left as it is. */
const COLOUR_NAME =
  /^(black|white|gr[ae]y|silver|red|maroon|crimson|tomato|coral|salmon|orange|gold|yellow|olive|lime|green|teal|aqua|cyan|turquoise|blue|navy|indigo|purple|violet|fuchsia|magenta|pink|brown|tan|beige|ivory|gainsboro|whitesmoke|rebeccapurple|(light|dark|dim|slate|steel|sky|royal|dodger|sea|forest|hot)(gr[ae]y|blue|green|red|orange|pink))$/i;
/** Here a word is a name of the author's own, whatever it spells. */
const NAMING = /^(font(-family)?|animation(-name)?|grid.*|container.*|counter.*|content)$/;
const MAY_BE_NEGATIVE =
  /margin|inset|top|right|bottom|left|shadow|translate|transform|rotate|offset|spacing|indent/;
/** Also within a name, as in `scroll-padding-top` and `--card-padding-left`. */
const NEVER_NEGATIVE =
  /(^|-)(padding|gap|radius)(-|$)|^((min|max)-)?(width|height|(inline|block)-size)$|^(border|outline(-width)?$|(font-size|line-height|flex-basis)$)|-duration$/;

/** Whether a browser would drop the declaration for a negative amount. `calc()` clamps one instead. */
export function isWronglyNegative(property: string, value: string): boolean {
  return (
    NEVER_NEGATIVE.test(property) &&
    parseValue(value).nodes.some(
      (node) => node.type === 'word' && (readAmount(node.value)?.number ?? 0) < 0,
    )
  );
}

/** The least range of a slider, and its step. */
const SCALES: [RegExp, number, number][] = [
  [/^(px|pt)$/, 32, 1],
  [/^(r?em|ch|ex)$/, 2, 0.05],
  [/^(%|[sld]?v(w|h|min|max))$/, 100, 1],
  [/^ms$/, 1000, 10],
  [/^s$/, 1, 0.01],
  [/^deg$/, 180, 1],
];
const PLAIN_NUMBERS: Record<string, [number, number, number]> = {
  opacity: [0, 1, 0.01],
  'line-height': [0.8, 3, 0.05],
  'font-weight': [100, 900, 100],
};

function slider(property: string, word: string): Tunable['control'] | undefined {
  const { number = 0, unit: written = '?' } = readAmount(word) ?? {};
  // Alone, a zero may as well be a length. In a list it more often says "none" or "auto".
  const unit =
    written.toLowerCase() ||
    (number === 0 && /^(padding|margin|gap|border-(.*-)?radius|letter-spacing)/.test(property)
      ? 'px'
      : '');
  const plain =
    unit === '' && Object.hasOwn(PLAIN_NUMBERS, property) ? PLAIN_NUMBERS[property] : undefined;
  if (plain)
    return {
      type: 'slider',
      default: String(number),
      min: Math.min(plain[0], number),
      max: Math.max(plain[1], number),
      step: plain[2],
    };
  const [, least, step] = SCALES.find(([units]) => units.test(unit)) ?? [];
  if (least === undefined || step === undefined) return undefined;
  const max = Math.max(
    least,
    Math.ceil((unit === '%' || (unit === 'px' && number >= 999) ? 1 : 3) * Math.abs(number)),
  );
  const isSigned =
    number < 0 ||
    (MAY_BE_NEGATIVE.test(property) && !NEVER_NEGATIVE.test(property) && !unit.endsWith('s'));
  const isOnStep = Math.abs(number / step - Math.round(number / step)) < 1e-9;
  const finer = 10 ** -(String(number).split('.')[1]?.length ?? 0);
  return {
    type: 'slider',
    default: `${number}${unit}`,
    min: isSigned ? -max : 0,
    max,
    step: isOnStep ? step : Math.min(step, finer),
  };
}

function controlFor(property: string, node: Node, written: string): Tunable['control'] | undefined {
  if (/^(transition|animation|--)/.test(property) && curveOf(written))
    return { type: 'easing', default: written };
  const isColour =
    node.type === 'function'
      ? COLOUR_FUNCTION.test(node.value) && /^[a-z]+\([^()$@#]*\)$/i.test(written)
      : /^#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i.test(written) ||
        (COLOUR_NAME.test(written) && !NAMING.test(property));
  if (isColour) return { type: 'colour', default: written };
  return node.type === 'word' ? slider(property, written) : undefined;
}

/** The lengths, colours, durations and easings of a declaration, in order. */
export function tunablesIn(property: string, value: string): Tunable[] {
  const found: Tunable[] = [];
  parseValue(value).walk((node) => {
    const span = { start: node.sourceIndex, end: node.sourceEndIndex };
    const control = controlFor(property, node, value.slice(span.start, span.end));
    if (control) found.push({ ...span, control });
    // A fallback in `var()` is seldom what shows.
    return !control && !/^(var|url|env)$/i.test(node.value);
  });
  return found;
}
