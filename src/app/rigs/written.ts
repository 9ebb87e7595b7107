import { changesOf, isWritten, withWritten, type Declaration } from '../../core/rigs/changes';
import { ENTRY, valuesOf, type Rig } from '../../core/rigs/model';
import { valuesStamp } from '../../core/rigs/written-out';
import { saveAnswer, widgetsOf } from '../answers';
import type { LiveReview } from '../live-review';

export interface RigPlace {
  file: string;
  key: string;
}

/** Records that `written` are in their style sheets, and that nothing else is at the spots `undone`. */
export function saveWritten(
  live: LiveReview,
  { file, key }: RigPlace,
  written: Declaration[],
  undone?: Declaration[],
): void {
  const answer = new Map(live.review.answers.get(key)?.entries);
  const choices = withWritten(answer, written, undone);
  answer.set(ENTRY.written, { choices });
  const block = widgetsOf(live, file).find((each) => each.key === key && each.name === 'rig');
  const rig = block?.spec as Rig | undefined;
  const isAll =
    rig &&
    !answer.has(ENTRY.vote) &&
    changesOf(rig, valuesOf(rig, answer)).every((change) => isWritten(answer, change));
  const entry = { choices, about: isAll ? valuesStamp(answer) : undefined };
  saveAnswer(live, {
    file,
    key,
    revision: live.document(file)?.current.revision,
    entries: [[ENTRY.written, choices.length > 0 ? entry : null]],
  });
}
