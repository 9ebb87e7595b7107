import * as z from 'zod/mini';
import type { AnswerEntry } from '../../answers';
import { distinct, flag, header, label, listOf, oneOf, shown, text } from '../fields';
import { defineWidget } from '../widget';
import { joined, named } from '../words';
import { choiceList, replyFrom } from './asking-fields';
import { complain } from './cross-references';
import {
  instruction,
  noteOnly,
  plainFact,
  plainItem,
  plainLines,
  plainQuote,
  replyWords,
  strong,
} from './asking-words';
import { faultOf, FIELD_TYPES, isSwitch, TICKED, type Field } from './form-model';
import { isBlank, isSameReply, NO_REPLY, pickedChoices, replyIn, type Reply } from './reply-model';

type GivenField = Omit<Field, 'type' | 'preset'> & { type?: Field['type']; default?: unknown };

function fieldOf({ default: given, ...rest }: GivenField, context: z.core.ParsePayload): Field {
  const type = rest.type ?? (rest.options.length > 0 ? 'select' : 'text');
  const isPicked = ['select', 'radio', 'checkbox'].includes(type);
  const field = { ...rest, type };
  if (isPicked && type !== 'checkbox' && field.options.length === 0)
    complain(context, ['options'], `is missing. A ${type} field needs some`);
  if (shown(given) === '') return field;
  if (isSwitch(field)) {
    const { data: isOn } = z.safeParse(flag, given);
    if (isOn === undefined) complain(context, ['default'], 'must be true or false');
    return { ...field, preset: { choices: isOn ? [TICKED] : [], text: '' } };
  }
  const preset = replyFrom(given, isPicked ? field.options : []);
  if (isPicked && preset.text && field.options.length > 0) {
    // A default that is not listed is an option all the same.
    const options = [...field.options, { value: preset.text, label: preset.text }];
    return { ...field, options, preset: { choices: [...preset.choices, preset.text], text: '' } };
  }
  if (type !== 'checkbox' && preset.choices.length > 1)
    complain(context, ['default'], 'must be one option. For several, use the type checkbox');
  return { ...field, preset };
}

const switchWord = ({ choices }: Reply): string => (choices.length > 0 ? 'yes' : 'no');

function pointsOn(field: Field, entry: AnswerEntry = {}): string[] {
  const { preset } = field;
  const [name, reply] = [named(field.label, field.name), replyIn(entry)];
  if (!reply || (isBlank(reply) && !preset))
    return noteOnly(`${name}: left as it was.`, entry.note);
  const words = (given: Reply): ReturnType<typeof replyWords> =>
    isSwitch(field) ? [switchWord(given)] : replyWords(field.options, given);
  const againstDefault = !preset
    ? []
    : isSameReply(reply, preset)
      ? ['Your default is confirmed.']
      : ['Your default was', ...words(preset), '.'];
  const fault = faultOf(field, reply);
  return [
    instruction(
      [`Set ${name} to`, ...words(reply), '.', ...againstDefault, fault && `(${fault})`],
      entry.note,
    ),
  ];
}

function plainField(field: Field, entry: AnswerEntry = {}): string {
  const own = replyIn(entry);
  const reply = own ?? field.preset ?? NO_REPLY;
  const labels = pickedChoices(field.options, reply.choices).map((choice) => choice.label);
  const value = isSwitch(field) ? switchWord(reply) : joined(', ', labels, reply.text);
  return plainItem(
    joined(
      ' ',
      `${strong(field.label)}${field.required ? ' (required)' : ''}:`,
      plainLines(value) || '*empty*',
      !own && field.preset && '(default)',
    ),
    field.help,
    plainFact('Options', field.options.map((option) => option.label).join(', ')),
    plainFact('Note', entry.note),
  );
}

export const form = defineWidget({
  name: 'form',
  use: 'Settings or details that you need as typed values: text, numbers, dates, addresses, options.',
  schema: z.lazy(() =>
    z.object({
      ...header,
      intro: z.optional(text),
      /** Unused: the verdict sends the form. */
      submit_label: z.optional(text),
      fields: listOf(
        z.pipe(
          z.object({
            name: label,
            label,
            type: z.optional(oneOf(...FIELD_TYPES)),
            required: z.optional(flag),
            help: z.optional(text),
            placeholder: z.optional(text),
            default: z.optional(z.unknown()),
            options: choiceList(),
          }),
          z.transform(fieldOf),
        ),
        1,
      ).check(distinct<Field>('name', ({ name }) => name)),
    }),
  ),
  example: `title: Staging environment
intro: These go into \`deploy/staging.env\`.
fields:
  - { name: origin, label: Public address, type: url, required: true, placeholder: "https://" }
  - { name: alerts, label: Send alerts to, type: email, help: A shared inbox is best. }
  - { name: replicas, label: Replicas, type: number, default: 2 }
  - { name: region, label: Region, type: select, options: [Frankfurt, Oregon, Tokyo] }
  - { name: size, label: Database size, type: radio, options: [Small, Large], default: Small }
  - { name: seed, label: Fill it with sample data, type: checkbox }
  - { name: until, label: Tear it down on, type: date }`,
  heading: ({ title, subtitle }) => ({ title, subtitle }),
  feedback: ({ fields }, answer) =>
    fields.flatMap((field) => pointsOn(field, answer.get(field.name))),
  plain: ({ intro, fields }, answer) =>
    joined(
      '\n\n',
      plainQuote(intro),
      fields.map((field) => plainField(field, answer.get(field.name))),
    ),
});
