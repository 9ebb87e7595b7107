import type { Answer } from '../../answers';
import { asString } from '../../json';
import { MEGABYTE } from '../../limits';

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

/** The variable that an entry gives a value. An imported answer may have any ids. */
function variableOf(id: string): string | undefined {
  try {
    return id.startsWith('[') ? asString((JSON.parse(id) as unknown[])[1]) : undefined;
  } catch {
    return undefined;
  }
}

const indexes = new WeakMap<object, Map<string, string>>();

/** Kept with its list, as each variable is looked up in it. */
function indexOf(list: object, pairs: () => [string, string][]): Map<string, string> {
  const index = indexes.get(list) ?? new Map(pairs());
  indexes.set(list, index);
  return index;
}

export function templateOf(tuner: Tuner, answer: Answer): string {
  return answer.get(ENTRY.template)?.text ?? tuner.prompt_template;
}

/** Every variable that is declared, used or given a value, even one that has left the template. */
export function variableNames(tuner: Tuner, answer: Answer): string[] {
  const used = [tuner.prompt_template, templateOf(tuner, answer)].flatMap((template) =>
    template.split(PLACEHOLDER).flatMap((part, index) => (index % 2 ? nameIn(part) : [])),
  );
  const typed = [...answer.keys()].flatMap((id) => variableOf(id) ?? []);
  const given = tuner.samples.flatMap(({ vars }) => vars.map(([name]) => name));
  return [...new Set([...tuner.variables.map(({ name }) => name), ...given, ...used, ...typed])];
}

/** What a variable is until the person changes it in this sample or, with no sample, its default. */
export function givenValue(tuner: Tuner, answer: Answer, name: string, sample?: Sample): string {
  const { variables } = tuner;
  if (sample)
    return indexOf(sample.vars, () => sample.vars).get(name) ?? valueOf(tuner, answer, name);
  return (
    indexOf(variables, () => variables.map((each) => [each.name, each.default ?? ''])).get(name) ??
    ''
  );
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
  // A long value in many places would otherwise fill the memory.
  let room = MEGABYTE;
  return templateOf(tuner, answer)
    .split(PLACEHOLDER)
    .map((text, index): Piece => {
      if (index % 2 === 0) return { text, kind: 'fixed' };
      const value = valueOf(tuner, answer, nameIn(text), sample);
      room -= value.length;
      return value && room >= 0 ? { text: value, kind: 'filled' } : { text, kind: 'unfilled' };
    });
}
