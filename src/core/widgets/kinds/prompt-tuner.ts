import * as z from 'zod/mini';
import type { Answer } from '../../answers';
import { fenced } from '../../packet';
import { distinct, facts, header, itemsWithIds, label, listOf, text } from '../fields';
import { defineWidget } from '../widget';
import { joined, named, quoted } from '../words';
import { passage } from './asking-fields';
import {
  instruction,
  noteOnly,
  plainFact,
  plainFacts,
  plainItem,
  plainQuote,
  strong,
} from './asking-words';
import {
  ENTRY,
  filledPieces,
  givenValue,
  templateOf,
  valueOf,
  variableNames,
  type Sample,
  type Tuner,
} from './prompt-tuner-model';

const filled = (tuner: Tuner, answer: Answer, sample: Sample): string =>
  filledPieces(tuner, answer, sample)
    .map((piece) => piece.text)
    .join('');

function templatePoints(tuner: Tuner, answer: Answer): string[] {
  const [old, now] = [tuner.prompt_template, templateOf(tuner, answer)];
  const { note } = answer.get(ENTRY.template) ?? {};
  return now === old
    ? noteOnly('On the template.', note)
    : [instruction(['Replace the template', quoted(old), 'with', quoted(now), '.'], note)];
}

/** The changed values of a sample or, with none, the changed defaults. */
function valuePoints(tuner: Tuner, answer: Answer, sample?: Sample): string[] {
  return variableNames(tuner, answer).flatMap((name) => {
    const old = givenValue(tuner, answer, name, sample);
    const now = valueOf(tuner, answer, name, sample);
    if (now === old) return [];
    const lead = sample
      ? `In the sample ${named(sample.name, sample.id)}, change ${named(name)}`
      : `Change the default of ${named(name)}`;
    return [instruction([lead, 'from', quoted(old), 'to', quoted(now), '.'])];
  });
}

function preferencePoints(tuner: Tuner, answer: Answer, sample: Sample): string[] {
  const { flag: isPreferred, note } = answer.get(ENTRY.sample(sample)) ?? {};
  const name = `the sample ${named(sample.name, sample.id)}`;
  if (!isPreferred) return noteOnly(`On ${name}.`, note);
  const prompt = quoted(filled(tuner, answer, sample));
  return [instruction([`I prefer ${name}, which reads`, prompt, '.'], note)];
}

export const promptTuner = defineWidget({
  name: 'prompt-tuner',
  use: 'A prompt template with {{variables}}, to be edited while samples show it filled in.',
  schema: z.lazy(() =>
    z.object({
      ...header,
      title: z.optional(label),
      description: z.optional(text),
      prompt_template: passage,
      variables: z._default(
        listOf(
          z.pipe(
            z.transform((given: unknown) => (typeof given === 'string' ? { name: given } : given)),
            z.object({ name: label, default: z.optional(text) }),
          ),
        ).check(distinct<{ name: string }>('name', ({ name }) => name)),
        [],
      ),
      samples: itemsWithIds(
        z.object({ id: z.optional(label), name: label, vars: z._default(facts, []) }),
        ({ name }) => name,
      ).check(z.maxLength(6)),
    }),
  ),
  example: `title: Prompt for release notes
prompt_template: |
  Describe this change for {{reader}} in {{length}}:
  {{change}}
variables:
  - { name: reader, default: people who use the app }
  - { name: length, default: one sentence }
  - { name: change }
samples:
  - name: A fix
    vars: { change: Dates no longer shift by a day in exports. }
  - name: A breaking change
    vars: { change: The v1 API is gone., reader: developers }`,
  heading: ({ title = 'Prompt tuner', subtitle }) => ({ title, subtitle }),

  feedback: (tuner, answer) => [
    ...templatePoints(tuner, answer),
    ...valuePoints(tuner, answer),
    ...tuner.samples.flatMap((sample) => [
      ...valuePoints(tuner, answer, sample),
      ...preferencePoints(tuner, answer, sample),
    ]),
  ],

  plain(tuner, answer) {
    const defaults = variableNames(tuner, answer)
      .map((name) => [name, valueOf(tuner, answer, name)] as const)
      .filter(([, value]) => value);
    const template = templateOf(tuner, answer);
    return joined(
      '\n\n',
      plainQuote(tuner.description),
      strong(template === tuner.prompt_template ? 'Template' : 'Template (edited)'),
      fenced(template),
      plainFact('Note', answer.get(ENTRY.template)?.note),
      defaults.length > 0 && `${strong('Defaults')} · ${plainFacts(defaults)}`,
      ...tuner.samples.map((sample) => {
        const { flag: isPreferred, note } = answer.get(ENTRY.sample(sample)) ?? {};
        return plainItem(
          joined(' ', strong(sample.name), isPreferred && '(preferred)'),
          fenced(filled(tuner, answer, sample)),
          plainFact('Note', note),
        );
      }),
    );
  },
});
