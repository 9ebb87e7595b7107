import type { VNode } from 'preact';
import type { Answer, AnswerEntry } from '../../src/core/answers';
import { fieldFault, fieldsOf } from '../../src/core/requests/form';
import { itemId, type FormRequest, type Question } from '../../src/core/requests/model';
import { NO_REPLY } from '../../src/core/widgets/kinds/reply-model';
import { FormField } from '../widgets/form/field';
import { OptionList, Prose } from '../widgets/parts';
import { QuestionFields } from '../widgets/q-and-a/question';
import { Verbatim } from './tool-call';

interface Typing {
  typed: Answer;
  set: (item: string, patch: AnswerEntry) => void;
}

export function Questions({ questions, typed, set }: Typing & { questions: Question[] }): VNode {
  return (
    <>
      {questions.map(({ id, prompt, header, options, multiple: isMultiple, allowsText }) => {
        const choices = options.map((option) => ({ ...option, value: option.label }));
        const entry = typed.get(itemId(id));
        const onChange = (patch: AnswerEntry): void => set(itemId(id), patch);
        return (
          <div key={id}>
            <p class="request-prompt">
              <strong>{prompt}</strong> {header && <span class="muted">{header}</span>}
            </p>
            {allowsText ? (
              <QuestionFields
                question={{ id, prompt, choices, isMultiple, preset: NO_REPLY }}
                {...{ entry, onChange }}
              />
            ) : (
              <OptionList
                label={prompt}
                picked={entry?.choices ?? []}
                onChange={(picked) => onChange({ choices: picked })}
                {...{ choices, isMultiple }}
              />
            )}
          </div>
        );
      })}
    </>
  );
}

export function FormFields({ request, typed, set }: Typing & { request: FormRequest }): VNode {
  const fields = fieldsOf(request.schema);
  return (
    <>
      <Prose text={request.message} />
      {request.url && (
        <div>
          <p class="request-prompt">Check this address, and open it in your browser:</p>
          <Verbatim text={request.url} />
        </div>
      )}
      {fields.length > 0 && (
        <div class="form-fields">
          {fields.map((field) => (
            <FormField
              key={field.name}
              field={field}
              entry={typed.get(itemId(field.name))}
              onChange={(patch) => set(itemId(field.name), patch)}
              findFault={(reply) => fieldFault(field, reply)}
              isSentWhole
            />
          ))}
        </div>
      )}
    </>
  );
}
