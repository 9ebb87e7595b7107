import { changeAnswer, type Answer, type AnswerState } from '../../core/answers';
import { importedChecklist } from '../../core/checklist/imported';
import { CHECKLIST_KEY, OVERALL } from '../../core/checklist/keys';
import { resultOf } from '../../core/checklist/model';
import type { Copy } from '../../core/export/copy';
import { eventsOf } from '../../core/export/log';
import type { Remark } from '../../core/import/remark';
import { colleague } from '../../core/share/names';
import { Lines } from '../../core/text/lines';
import { capitalised } from '../../core/text/words';
import { packetAnswers } from '../../core/widgets/feedback';
import { joined } from '../../core/widgets/words';
import { widgetsOf } from '../answers';
import { storeImages } from '../export/images';
import { withFileInKey } from '../export/names';
import type { Target } from '../export/target';

type Told = Pick<Remark, 'file' | 'anchor'> & { text: string };

/**
 * A review has one answer to each widget and check, and it is the person's. So a colleague's
 * answers come as their comment on it.
 */
export function answerRemarks(copy: Copy, target: Target): Remark[] {
  const byAuthor = new Map<string | undefined, Map<string, AnswerState>>();
  const changedAt = new Map<string | undefined, number>();
  for (const entry of copy.work.log) {
    const [event] = eventsOf(entry);
    if (event?.type !== 'answer-changed') continue;
    const answers = byAuthor.get(entry.by) ?? new Map<string, AnswerState>();
    byAuthor.set(entry.by, answers);
    changedAt.set(entry.by, entry.at);
    changeAnswer(answers, { ...event, revision: undefined });
  }
  return [...byAuthor].flatMap(([name, answers]) =>
    [...answers].map(([key, answer]): Remark => {
      const { text, ...place } =
        key === CHECKLIST_KEY
          ? ofChecklist(copy, answer.entries)
          : ofWidget(copy, target, key, answer);
      const names = [...answer.entries.values()].flatMap(({ images }) => images ?? []);
      const images = storeImages(target.live.store, copy, names);
      const asOf = changedAt.get(name);
      return {
        id: JSON.stringify([copy.id, name, key]),
        kind: 'comment',
        ...place,
        messages: [{ id: 'answers', author: colleague(name), text, images, asOf }],
        state: text === '' ? 'deleted' : 'open',
        asOf,
      };
    }),
  );
}

function ofChecklist({ texts, view }: Copy, answer: Answer): Told {
  const checks = importedChecklist(texts[view.checklist?.revision ?? ''])?.items ?? [];
  const points = [...checks, { id: OVERALL, check: 'Overall' }].flatMap(({ id, check }) => {
    const [result, note] = [resultOf(answer.get(id)), answer.get(id)?.note?.trim()];
    if (!result && !note && !answer.get(id)?.images?.length) return [];
    return joined(' ', result && `${capitalised(result)}:`, `"${check}"`, note && `Note: ${note}`);
  });
  return { text: listed('Results of the checklist:', points) };
}

function ofWidget(copy: Copy, { live, fileOf }: Target, key: string, answer: AnswerState): Told {
  const document = copy.view.documents.find(({ file }) => file === answer.file);
  const source = document && live.textOf(document.revision);
  if (!document || source === undefined) return { text: '' };
  const [file, { revision }] = [fileOf(document.file), document];
  // Read here from the text, as the widgets in a link could say anything.
  const blocks = widgetsOf(live, file, revision);
  const [told] = packetAnswers({ path: file, widgetsIn: () => blocks }, [
    [withFileInKey(key, fileOf), answer],
  ]);
  if (!told) return { text: '' };
  const span = told.line === undefined ? undefined : new Lines(source).spanOf(told.line);
  const text = listed(`Answers to "${told.title}":`, told.points);
  return { file, anchor: span && { revision, ...span }, text };
}

function listed(heading: string, points: string[]): string {
  return points.length > 0 ? [heading, ...points].join('\n- ') : '';
}
