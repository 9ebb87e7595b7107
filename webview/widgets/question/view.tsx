import type { VNode } from 'preact';
import type { QuestionSpec } from '../../../src/core/widgets/kinds/question';
import type { ViewProps } from '../parts';
import { QuestionFields } from '../q-and-a/question';

export function View({ spec, answer, set }: ViewProps<QuestionSpec>): VNode {
  const [question] = spec.questions;
  return (
    <QuestionFields
      question={question}
      entry={answer.get(question.id)}
      onChange={(patch) => set(question.id, patch)}
    />
  );
}
