import type { Answer } from '../../answers';

export interface Sample {
  id: string;
  name: string;
  vars: [name: string, value: string][];
}

export interface Tuner {
  prompt_template: string;
  variables: { name: string; default?: string }[];
  samples: Sample[];
}

/** The ids of an answer's entries. A sample's own entry says whether it is preferred. */
export const ENTRY = {
  template: 'template',
  sample: ({ id }: Sample): string => JSON.stringify([id]),
  /** With no sample, the variable's default. */
  value: (name: string, sample?: Sample): string => JSON.stringify([sample?.id ?? null, name]),
};

const PLACEHOLDER = /(\{\{[^{}\n]+\}\})/;
const nameIn = (placeholder: string): string => placeholder.slice(2, -2).trim();

export function templateOf(tuner: Tuner, answer: Answer): string {
  return answer.get(ENTRY.template)?.text ?? tuner.prompt_template;
}

/** Every variable that is declared, used or given a value, even one that has left the template. */
export function variableNames(tuner: Tuner, answer: Answer): string[] {
  const used = [tuner.prompt_template, templateOf(tuner, answer)].flatMap((template) =>
    template.split(PLACEHOLDER).flatMap((part, index) => (index % 2 ? nameIn(part) : [])),
  );
  const typed = [...answer.keys()].flatMap((id) =>
    id.startsWith('[') ? ((JSON.parse(id) as [unknown, string?])[1] ?? []) : [],
  );
  const given = tuner.samples.flatMap(({ vars }) => vars.map(([name]) => name));
  return [...new Set([...tuner.variables.map(({ name }) => name), ...given, ...used, ...typed])];
}

/** What a variable is until the person changes it in this sample or, with no sample, its default. */
export function givenValue(tuner: Tuner, answer: Answer, name: string, sample?: Sample): string {
  if (!sample) return tuner.variables.find((variable) => variable.name === name)?.default ?? '';
  return sample.vars.find(([known]) => known === name)?.[1] ?? valueOf(tuner, answer, name);
}

export function valueOf(tuner: Tuner, answer: Answer, name: string, sample?: Sample): string {
  return answer.get(ENTRY.value(name, sample))?.text ?? givenValue(tuner, answer, name, sample);
}

export interface Piece {
  text: string;
  kind: 'fixed' | 'filled' | 'unfilled';
}

/** The template with a sample's values. A value is never read for placeholders of its own. */
export function filledPieces(tuner: Tuner, answer: Answer, sample: Sample): Piece[] {
  return templateOf(tuner, answer)
    .split(PLACEHOLDER)
    .map((text, index): Piece => {
      if (index % 2 === 0) return { text, kind: 'fixed' };
      const value = valueOf(tuner, answer, nameIn(text), sample);
      return value ? { text: value, kind: 'filled' } : { text, kind: 'unfilled' };
    });
}
