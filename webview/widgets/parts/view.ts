import type { Answer, AnswerChange, AnswerEntry } from '../../../src/core/answers';
import type { Span } from '../../../src/core/text/span';
import type { AnswerTarget } from '../../state/answers';

/** What each widget's `View` is given. */
export interface ViewProps<Spec> {
  spec: Spec;
  answer: Answer;
  /** Whose answer it is, and where in the document its block stands. */
  target: AnswerTarget;
  span: Span;
  /** Changes fields of one item's entry. Give `undefined` for a value that is as the agent had it. */
  set: (id: string, patch: AnswerEntry) => void;
  /** Replaces several entries at once. */
  setAll: (entries: AnswerChange['entries']) => void;
}
