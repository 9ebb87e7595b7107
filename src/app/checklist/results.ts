import { isAnswerUnsent } from '../../core/answers';
import { checklistAnswer, isChecklistDue } from '../../core/checklist/fold';
import { bareCheck, storedChecklist, tallyOf } from '../../core/checklist/model';
import { packetChecklist, resultRecords } from '../../core/checklist/packet';
import { checklistView } from '../../core/checklist/view';
import type { ChecklistResults } from '../../core/model';
import type { PacketChecklist } from '../../core/packet';
import { displayPath } from '../../workspace/paths';
import type { LiveReview } from '../live-review';

/** What a verdict given now would say of the checklist. */
export function dueChecklist(live: LiveReview): PacketChecklist | undefined {
  const { review, store } = live;
  if (!isChecklistDue(review)) return undefined;
  const view = checklistView(review, (revision) => live.textOf(revision));
  if (!view) return undefined;
  const answer = checklistAnswer(review);
  const said = packetChecklist({
    // With its text lost from the store, what was said of each check is still told by its id.
    checklist: storedChecklist(live.textOf(view.revision)) ?? {
      title: review.checklist?.title ?? '',
      fileDiffs: [],
      items: (review.checklist?.checks ?? []).map(({ id, critical }) => bareCheck(id, critical)),
    },
    answer: answer.entries,
    view,
    path: view.file && displayPath(review.root, view.file),
    imagePath: (name) => store.blobs.pathOf(name),
  });
  return { ...said, isUnsent: isAnswerUnsent(answer) };
}

/** For `--json`. */
export function resultsJson(live: LiveReview, results: ChecklistResults): object {
  const { revision, entries, outdated } = results;
  const { title, items = [] } = storedChecklist(live.textOf(revision)) ?? {};
  const { total, passed, failed, skipped, open } = tallyOf(items, entries);
  const records = resultRecords(items, entries, (name) => live.store.blobs.pathOf(name));
  return {
    title,
    counts: { total, passed, failed, skipped, open },
    ...records,
    items: records.items.map((item) =>
      outdated.includes(item.id) ? { ...item, outdated: true } : item,
    ),
  };
}
