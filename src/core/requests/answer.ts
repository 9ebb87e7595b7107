import type { Answer } from '../answers';
import { countOf } from '../text/words';
import { isSwitch } from '../widgets/kinds/form-model';
import { pickedChoices } from '../widgets/kinds/reply-model';
import { fieldFault, fieldsOf, replyTo, valueOf } from './form';
import { itemId, REASON, type AgentRequest, type RequestAnswer } from './model';

export type Fillable = Exclude<AgentRequest, { kind: 'permission' }>;

/** What is still to be done before the answer can go, as a sentence. */
export function whatIsMissing(request: Fillable, typed: Answer): string | undefined {
  if (request.kind === 'form') {
    const faults = fieldsOf(request.schema).flatMap((field) => {
      const fault = fieldFault(field, replyTo(field, typed));
      return fault ? `${field.label}: ${fault}` : [];
    });
    return faults[0];
  }
  const open = request.questions.filter(({ id }) => {
    const { choices = [], text = '' } = typed.get(itemId(id)) ?? {};
    return choices.length === 0 && !text.trim();
  });
  return open.length > 0 ? `${countOf(open.length, 'question')} to answer.` : undefined;
}

export function filledAnswer(request: Fillable, typed: Answer): RequestAnswer {
  if (request.kind === 'form') {
    const values = fieldsOf(request.schema).flatMap((field) => {
      const value = valueOf(field, replyTo(field, typed));
      return value === undefined ? [] : [[field.name, value] as const];
    });
    return { kind: 'form', content: Object.fromEntries(values) };
  }
  return {
    kind: 'questions',
    answers: request.questions.map(({ id }) => {
      const { choices = [], text, note } = typed.get(itemId(id)) ?? {};
      return { id, choices, text: text?.trim() || undefined, note: note?.trim() || undefined };
    }),
  };
}

export function reasonIn(typed: Answer): string | undefined {
  return typed.get(REASON)?.text?.trim() || undefined;
}

/** All that the person has picked or typed, under its labels. */
export function typedFacts(request: AgentRequest, typed: Answer): [string, string][] {
  const said = (id: string, shown = (choices: string[]): string[] => choices): string => {
    const { choices, text, note } = typed.get(itemId(id)) ?? {};
    return [...(choices ? shown(choices) : []), text, note].filter(Boolean).join(', ');
  };
  const facts: [string, string][] =
    request.kind === 'questions'
      ? request.questions.map(({ id, prompt }) => [prompt, said(id)])
      : fieldsOf(request.kind === 'form' && request.schema).map((field) => [
          field.label,
          said(field.name, (choices) =>
            isSwitch(field)
              ? [choices.length > 0 ? 'Yes' : 'No']
              : pickedChoices(field.options, choices).map(({ label }) => label),
          ),
        ]);
  facts.push(['Reason', reasonIn(typed) ?? '']);
  return facts.filter(([, value]) => value);
}
