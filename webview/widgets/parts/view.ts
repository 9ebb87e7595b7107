import type { Answer, AnswerChange, AnswerEntry } from '../../../src/core/answers';

/** What each widget's `View` is given. */
export interface ViewProps<Spec> {
  spec: Spec;
  answer: Answer;
  /** Changes fields of one item's entry. Give `undefined` for a value that is as the agent had it. */
  set: (id: string, patch: AnswerEntry) => void;
  /** Replaces several entries at once. */
  setAll: (entries: AnswerChange['entries']) => void;
}
