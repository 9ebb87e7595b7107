import { isSameEntry, sentEntries, type AnswerEntry } from '../answers';
import type { Review } from '../model';
import { checklistAnswer, checklistTally, isChecklistDue, outdatedChecks } from './fold';
import { OVERALL } from './keys';
import { bareCheck, resultOf, storedChecklist, type Check, type Tally } from './model';

/** The checks themselves are the text of `revision`, and their results are among the answers. */
export interface ChecklistView {
  revision: string;
  /** What its paths are relative to. */
  root: string;
  /** The file that it was read from. */
  file?: string;
  tally: Tally;
  /** Whether a verdict given now is about it. */
  isDue: boolean;
  /** The passes that an earlier round settled. */
  standing: string[];
  /** The checks that changed after their result was given, and before it was sent. */
  outdated: string[];
  /** What was last sent of each check that has come back. */
  earlier: [id: string, { round: number; entry: AnswerEntry }][];
  /** Checks that the agent took out before it heard what was said of them. */
  removed: Check[];
}

export type TextOf = (revision: string) => string | undefined;

function removedChecks(review: Review, textOf: TextOf): Check[] {
  const answer = checklistAnswer(review);
  const [{ entries }, sent] = [answer, sentEntries(answer)];
  const present = new Set([OVERALL, ...(review.checklist?.checks ?? []).map(({ id }) => id)]);
  const gone = [...entries].filter(
    ([id, entry]) => !present.has(id) && !isSameEntry(entry, sent.get(id)),
  );
  const known = new Map<string, Check>();
  for (const revision of review.checklist?.earlierRevisions.toReversed() ?? []) {
    if (gone.every(([id]) => known.has(id))) break;
    for (const item of storedChecklist(textOf(revision))?.items ?? [])
      if (!known.has(item.id)) known.set(item.id, item);
  }
  return gone.map(([id]) => known.get(id) ?? bareCheck(id));
}

export function checklistView(review: Review, textOf: TextOf): ChecklistView | undefined {
  const { checklist, root, roundOpen } = review;
  if (!checklist) return undefined;
  const answer = checklistAnswer(review);
  const [{ entries }, sent] = [answer, sentEntries(answer)];
  const stands = (id: string): boolean =>
    resultOf(sent.get(id)) === 'passed' && resultOf(entries.get(id)) === 'passed';
  return {
    revision: checklist.revision,
    root,
    file: checklist.source.file,
    tally: checklistTally(review),
    isDue: isChecklistDue(review),
    standing: roundOpen ? [...sent.keys()].filter(stands) : [],
    outdated: outdatedChecks(review),
    earlier: [...checklist.earlier],
    removed: removedChecks(review, textOf),
  };
}
