/* A form's JSON Schema as fields to fill in, and what was filled in as typed values. */
import type { Answer } from '../answers';
import { countOf } from '../text/words';
import { faultOf, isSwitch, TICKED, type Field } from '../widgets/kinds/form-model';
import { isBlank, NO_REPLY, replyIn, type Choice, type Reply } from '../widgets/kinds/reply-model';
import { itemId } from './model';
import { matchesPattern } from './pattern';

type Schema = Record<string, unknown>;
type Value = string | number | boolean | string[];

export interface FormField extends Field {
  schema: Schema;
}

const TYPES_BY_FORMAT: Record<string, Field['type']> = { email: 'email', date: 'date' };
const MOST_RADIO_BUTTONS = 6;
const URI = /^[a-z][a-z\d+.-]*:\S+$/i;
const DATE_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[-+]\d\d:\d\d)$/i;

const asSchema = (value: unknown): Schema =>
  typeof value === 'object' && value !== null ? (value as Schema) : {};
const asList = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const asText = (value: unknown): string | undefined =>
  ['string', 'number'].includes(typeof value) ? String(value) : undefined;
const isNumeric = ({ type }: Schema): boolean => type === 'number' || type === 'integer';

function optionsOf({ enum: values, enumNames, oneOf, anyOf }: Schema): Choice[] {
  const titled = asList(oneOf ?? anyOf).map(asSchema);
  const named = asList(values).map((value, at) => ({ const: value, title: asList(enumNames)[at] }));
  return [...titled, ...named].flatMap((option) => {
    const value = asText(option.const);
    return value === undefined ? [] : { value, label: asText(option.title) ?? value };
  });
}

function typeOf(schema: Schema, options: Choice[]): Field['type'] {
  if (schema.type === 'boolean') return 'checkbox';
  if (schema.type === 'array') return options.length > 0 ? 'checkbox' : 'textarea';
  if (options.length > 0) return options.length > MOST_RADIO_BUTTONS ? 'select' : 'radio';
  if (isNumeric(schema)) return 'number';
  const format = asText(schema.format) ?? '';
  return Object.hasOwn(TYPES_BY_FORMAT, format) ? (TYPES_BY_FORMAT[format] ?? 'text') : 'text';
}

function presetOf({ default: given }: Schema, options: Choice[]): Reply | undefined {
  if (typeof given === 'boolean') return { choices: given ? [TICKED] : [], text: '' };
  const values = [given].flat().flatMap((value) => asText(value) ?? []);
  if (values.length === 0) return undefined;
  const offered = new Set(options.map(({ value }) => value));
  return options.length > 0
    ? { choices: values.filter((value) => offered.has(value)), text: '' }
    : { choices: [], text: values.join('\n') };
}

export function fieldsOf(form: unknown): FormField[] {
  const { properties, required } = asSchema(form);
  const needed = new Set(asList(required));
  return Object.entries(asSchema(properties)).map(([name, given]) => {
    const schema = asSchema(given);
    const options = optionsOf(schema.type === 'array' ? asSchema(schema.items) : schema);
    const type = typeOf(schema, options);
    return {
      name,
      schema,
      type,
      options,
      label: asText(schema.title) ?? name,
      help: asText(schema.description),
      placeholder: type === 'textarea' ? 'One on each line' : undefined,
      // A switch that is off has a value too.
      required: schema.type !== 'boolean' && needed.has(name),
      preset: presetOf(schema, options),
    };
  });
}

/** Whether every field is one of MCP's: a text, a number, a switch, or a list of texts. */
export function isFlat(form: unknown): boolean {
  return fieldsOf(form).every(
    ({ schema: { type, items } }) =>
      type !== 'object' && (type !== 'array' || (asSchema(items).type ?? 'string') === 'string'),
  );
}

export function replyTo({ name, preset }: Field, answer: Answer): Reply {
  return replyIn(answer.get(itemId(name))) ?? preset ?? NO_REPLY;
}

/** `undefined` for a field that is left out. */
export function valueOf(field: FormField, reply: Reply): Value | undefined {
  const { choices, text } = reply;
  if (isSwitch(field)) return choices.length > 0;
  if (isBlank(reply)) return undefined;
  if (field.schema.type === 'array')
    return field.options.length > 0 ? choices : text.split('\n').filter((line) => line.trim());
  const given = choices[0] ?? (field.type === 'text' ? text : text.trim());
  return isNumeric(field.schema) ? Number(given) : given;
}

/** What keeps a field from being sent, as a sentence. */
export function fieldFault(field: FormField, reply: Reply): string | undefined {
  const [{ schema }, value] = [field, valueOf(field, reply)];
  const outside = (
    size: number,
    least: unknown,
    most: unknown,
    unit?: string,
  ): string | undefined => {
    const amount = (bound: number): string => (unit ? countOf(bound, unit) : String(bound));
    if (typeof least === 'number' && size < least) return `The least is ${amount(least)}.`;
    return typeof most === 'number' && size > most ? `The most is ${amount(most)}.` : undefined;
  };
  const fault = faultOf(field, reply);
  if (fault !== undefined || value === undefined || typeof value === 'boolean') return fault;
  if (Array.isArray(value))
    return (
      outside(value.length, schema.minItems, schema.maxItems, 'item') ??
      patternFault(field.options.length > 0 ? [] : value, asSchema(schema.items))
    );
  if (typeof value === 'number') {
    if (!Number.isFinite(value)) return 'This is not a number.';
    if (schema.type === 'integer' && !Number.isSafeInteger(value))
      return Number.isInteger(value)
        ? 'This number is too large to send exactly.'
        : 'This is not a whole number.';
    const { exclusiveMinimum: above, exclusiveMaximum: below } = schema;
    if (typeof above === 'number' && value <= above) return `It must be more than ${above}.`;
    if (typeof below === 'number' && value >= below) return `It must be less than ${below}.`;
    return outside(value, schema.minimum, schema.maximum);
  }
  if (schema.format === 'uri' && !URI.test(value)) return 'This is not a full address.';
  if (schema.format === 'date-time' && !DATE_TIME.test(value))
    return 'Write it as 2030-01-31T09:00:00Z.';
  return (
    outside(Array.from(value).length, schema.minLength, schema.maxLength, 'character') ??
    patternFault(field.options.length > 0 ? [] : [value], schema)
  );
}

/** A pattern that cannot be checked holds nothing back: whoever asked will check it. */
function patternFault(texts: string[], { pattern }: Schema): string | undefined {
  if (typeof pattern !== 'string') return undefined;
  return texts.some((text) => matchesPattern(pattern, text) === false)
    ? `It must match the pattern ${pattern}`
    : undefined;
}
