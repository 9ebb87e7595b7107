import { isBlank, type Choice, type Reply } from './reply-model';

export const FIELD_TYPES = [
  'text',
  'textarea',
  'number',
  'select',
  'checkbox',
  'radio',
  'date',
  'email',
  'url',
] as const;

export interface Field {
  name: string;
  label: string;
  type: (typeof FIELD_TYPES)[number];
  required?: boolean;
  help?: string;
  placeholder?: string;
  options: Choice[];
  /** Absent if the agent gave no default. */
  preset?: Reply;
}

/** The one choice of a checkbox that has no options. */
export const TICKED = 'yes';

export const isSwitch = ({ type, options }: Field): boolean =>
  type === 'checkbox' && options.length === 0;

const FORMS: Partial<Record<Field['type'], [RegExp, string]>> = {
  email: [/^[^\s@]+@[^\s@.]+(?:\.[^\s@.]+)+$/, 'This is not an email address.'],
  url: [/^[a-z][a-z\d+.-]*:\/\/[^\s/]\S*$/i, 'This is not a full URL.'],
  number: [/^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i, 'This is not a number.'],
};

/** What is wrong with a value, as a sentence. The value is kept and sent all the same. */
export function faultOf({ type, required }: Field, reply: Reply): string | undefined {
  if (isBlank(reply)) return required ? 'This field is required.' : undefined;
  const [pattern, fault] = FORMS[type] ?? [];
  return pattern?.test(reply.text.trim()) === false ? fault : undefined;
}
