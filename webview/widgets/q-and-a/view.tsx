import type { VNode } from 'preact';
import type { qAndA } from '../../../src/core/widgets/kinds/q-and-a';
import type { SpecOf } from '../../../src/core/widgets/widget';
import type { ViewProps } from '../parts';
import { QuestionFields } from './question';

export function View({ spec, answer, set }: ViewProps<SpecOf<typeof qAndA>>): VNode {
  return (
    <div class="rows">
      {spec.questions.map((question) => (
        <div key={question.id}>
          <strong>
            {question.prompt
              .split(/`([^`]+)`/)
              .map((part, index) => (index % 2 ? <code>{part}</code> : part))}
          </strong>
          <QuestionFields
            question={question}
            entry={answer.get(question.id)}
            onChange={(patch) => set(question.id, patch)}
          />
        </div>
      ))}
    </div>
  );
}
