import { isSameEntry, type Answer, type AnswerEntry } from '../../core/answers';
import { importedChecklist } from '../../core/checklist/imported';
import { CHECKLIST_KEY, OVERALL } from '../../core/checklist/keys';
import { resultOf } from '../../core/checklist/model';
import type { Copy } from '../../core/export/copy';
import { eventsOf } from '../../core/export/log';
import type { Remark } from '../../core/import/remark';
import { pagePoints } from '../../core/pages/answers';
import { isPagePath } from '../../core/pages/paths';
import { colleague } from '../../core/share/names';
import { Lines } from '../../core/text/lines';
import { capitalised } from '../../core/text/words';
import { feedbackOf } from '../../core/widgets/feedback';
import { joined } from '../../core/widgets/words';
import { widgetsOf } from '../answers';
import { storeImages } from '../export/images';
import { withFileInKey } from '../export/names';
import type { Target } from '../export/target';

/** What one colleague did to one answer. */
interface Turn {
  /** That of their first entry in the log, which stays when they correct their name. */
  id: string;
  by: string | undefined;
  key: string;
  file: string | undefined;
  at: number;
  /** By item that they touched: what it showed before. */
  found: Map<string, AnswerEntry | undefined>;
  /** The whole answer as they last saw it. */
  left: Answer;
}

interface Subject extends Pick<Remark, 'file' | 'anchor'> {
  heading: string;
  pointsOf: (answer: Answer) => string[];
}

/**
 * A review has one answer to each widget and check, and it is the person's. So a colleague's
 * answers come as their comment on it, which says how they changed what the link showed them.
 */
export function answerRemarks(copy: Copy, target: Target): Remark[] {
  return turnsIn(copy).map((turn): Remark => {
    const { id, by, key, at: asOf, found, left } = turn;
    const subject = key === CHECKLIST_KEY ? checklistIn(copy) : widgetIn(copy, target, turn);
    const text = subject ? changeTold(subject, turn) : '';
    const names = [...found].flatMap(([item, before]) =>
      (left.get(item)?.images ?? []).filter((name) => !before?.images?.includes(name)),
    );
    const images = storeImages(target.live.store, copy, names);
    return {
      id: JSON.stringify([copy.id, id, key]),
      kind: 'comment',
      file: subject?.file,
      anchor: subject?.anchor,
      messages: [{ id: 'answers', author: colleague(by), text, images, asOf }],
      state: text === '' ? 'deleted' : 'open',
      asOf,
    };
  });
}

/** Each began on the sender's answers, with the changes of those who had the link before. */
function turnsIn({ view, work }: Copy): Turn[] {
  const shown = new Map(view.answers.map(({ key, entries }) => [key, new Map(entries)]));
  const turns = new Map<string, Turn>();
  for (const entry of work.log) {
    const [event] = eventsOf(entry);
    if (event?.type !== 'answer-changed') continue;
    const [{ id, by, at }, { key, file }] = [entry, event];
    const name = JSON.stringify([by, key]);
    const first = turns.get(name) ?? { id, found: new Map<string, AnswerEntry | undefined>() };
    const answer = new Map(shown.get(key));
    for (const [item, given] of event.entries) {
      if (!first.found.has(item)) first.found.set(item, answer.get(item));
      if (given) answer.set(item, given);
      else answer.delete(item);
    }
    shown.set(key, answer);
    turns.set(name, { ...first, by, key, file, at, left: answer });
  }
  return [...turns.values()];
}

function changeTold({ heading, pointsOf }: Subject, { found, left }: Turn): string {
  if ([...found].every(([item, entry]) => isSameEntry(entry, left.get(item)))) return '';
  const without = new Map(left);
  for (const [item, entry] of found) {
    if (entry) without.set(item, entry);
    else without.delete(item);
  }
  const [before, after] = [pointsOf(without), pointsOf(left)];
  const hasNewImages = [...found].some(
    ([item, entry]) => String(left.get(item)?.images ?? '') !== String(entry?.images ?? ''),
  );
  const added = after.filter((point) => !before.includes(point));
  const undone = before.filter((point) => !after.includes(point));
  if (added.length + undone.length === 0 && !hasNewImages) return '';
  const lead = added.length > 0 ? 'In place of what the link had:' : 'Took back what the link had:';
  return joined('\n\n', listed(heading, added), undone.length > 0 && listed(lead, undone));
}

function checklistIn({ texts, view }: Copy): Subject {
  const checks = importedChecklist(texts[view.checklist?.revision ?? ''])?.items ?? [];
  const pointsOf = (answer: Answer): string[] =>
    [...checks, { id: OVERALL, check: 'Overall' }].flatMap(({ id, check }) => {
      const [result, note] = [resultOf(answer.get(id)), answer.get(id)?.note?.trim()];
      if (!result && !note && !answer.get(id)?.images?.length) return [];
      return joined(
        ' ',
        result && `${capitalised(result)}:`,
        `"${check}"`,
        note && `Note: ${note}`,
      );
    });
  return { heading: 'Results of the checklist:', pointsOf };
}

function widgetIn(copy: Copy, { live, fileOf }: Target, turn: Turn): Subject | undefined {
  const document = copy.view.documents.find(({ file }) => file === turn.file);
  const source = document && live.textOf(document.revision);
  if (!document || source === undefined) return undefined;
  const [file, { revision }] = [fileOf(document.file), document];
  if (isPagePath(file)) return { file, heading: 'Answers to "On the page":', pointsOf: pagePoints };
  // Read here from the text, as the widgets in a link could say anything. Only its place is the link's.
  const linked = copy.widgets[document.file]?.find(({ key }) => key === turn.key);
  const block = widgetsOf(live, file, revision).find(({ key, start }) =>
    linked ? start === linked.start : key === withFileInKey(turn.key, fileOf),
  );
  return (
    block && {
      file,
      anchor: { revision, ...new Lines(source).spanOf(block.line) },
      heading: `Answers to "${block.title ?? block.name}":`,
      pointsOf: (answer) => feedbackOf(block, answer),
    }
  );
}

function listed(heading: string, points: string[]): string {
  return [heading, ...points].join('\n- ');
}
