import type { Answer, AnswerEntry } from '../answers';
import { fenced, listItem, type PacketChecklist } from '../packet';
import { oneLine } from '../text/words';
import { named, withInertStart, withNote } from '../widgets/words';
import { OVERALL } from './keys';
import {
  hasNotes,
  resultOf,
  tallyOf,
  tallyWords,
  type Check,
  type Checklist,
  type Result,
} from './model';
import type { ChecklistView } from './view';

export interface ChecklistReport {
  checklist: Checklist;
  answer: Answer;
  view: Pick<ChecklistView, 'standing' | 'outdated' | 'earlier' | 'removed'>;
  /** The file to send it from again. Absent for stdin. */
  path?: string;
  /** Where the agent can open a pasted image. */
  imagePath: (name: string) => string;
}

/** A checklist's part of a packet: what failed comes first, and what passed takes a line each. */
export function packetChecklist(report: ChecklistReport): PacketChecklist {
  const { checklist, answer, view, path, imagePath } = report;
  const [standing, outdated] = [new Set(view.standing), new Set(view.outdated)];
  const [earlier, removed] = [new Map(view.earlier), new Set(view.removed)];
  const all = [...checklist.items, ...view.removed];
  const having = (result: Result | undefined): Check[] =>
    all
      .filter(({ id }) => resultOf(answer.get(id)) === result)
      .sort((a, b) => Number(b.critical) - Number(a.critical));

  const nameOf = (item: Check): string => {
    const { id, check, critical } = item;
    const before = earlier.get(id);
    const isStillFailing =
      resultOf(before?.entry) === 'failed' && resultOf(answer.get(id)) !== 'passed';
    const remarks = [
      critical && 'critical',
      isStillFailing && `failed in round ${before?.round}`,
      removed.has(item) && 'no longer in the checklist',
      outdated.has(id) && 'changed since I marked it',
    ].filter(Boolean);
    return `${named(check, id)}${remarks.length > 0 ? ` [${remarks.join('; ')}]` : ''}`;
  };
  const imagesOf = (entry: AnswerEntry | undefined): string[] =>
    (entry?.images ?? []).map((name) => `Image (open it): ${oneLine(imagePath(name))}`);
  const brief = (item: Check): string => {
    // The agent has had the notes on a pass that stands.
    const entry = standing.has(item.id) ? undefined : answer.get(item.id);
    return listItem([withNote(nameOf(item), entry?.note), ...imagesOf(entry)].join('\n'));
  };
  const failure = (item: Check): string => {
    const entry = answer.get(item.id);
    return [
      `### ${nameOf(item)}`,
      ...(item.steps.length > 0 ? ['Steps:'] : []),
      ...item.steps.map((step, index) => `${index + 1}. ${withInertStart(oneLine(step))}`),
      ...(item.files.length > 0 ? [`Files: ${item.files.map(oneLine).join(', ')}`] : []),
      ...(hasNotes(entry) ? noteLines(entry) : ['I left no note.']),
      ...imagesOf(entry),
    ].join('\n');
  };
  const section = (heading: string, parts: string[], separator = '\n'): string[] =>
    parts.length > 0 ? [`## ${heading}\n${parts.join(separator)}`] : [];

  const overall = answer.get(OVERALL);
  const tally = tallyOf(checklist.items, answer);
  return {
    title: checklist.title,
    path,
    hasPoints:
      having('failed').length > 0 ||
      [...answer].some(([id, entry]) => hasNotes(entry) && !standing.has(id)),
    sections: [
      `Checklist results: ${tallyWords(tally)}.${outdated.size > 0 ? ` ${outdated.size} changed since I marked ${outdated.size > 1 ? 'them' : 'it'}.` : ''}`,
      ...section('Failed checks', having('failed').map(failure), '\n\n'),
      ...section('Skipped (not verified)', having('skipped').map(brief)),
      ...section('Not checked (not verified)', having(undefined).map(brief)),
      ...section('Passed', having('passed').map(brief)),
      ...section('Overall notes on the checklist', [...noteLines(overall), ...imagesOf(overall)]),
    ],
  };
}

function noteLines(entry: AnswerEntry | undefined): string[] {
  const note = entry?.note?.trim();
  if (!note) return [];
  return note === oneLine(note) ? [`Note: ${note}`] : ['Note:', fenced(note)];
}

export interface ResultRecord {
  id: string;
  check: string;
  category: string | null;
  critical: boolean;
  files: string[];
  result: Result | null;
  note: string | null;
  images: string[];
}

/** The results for a program. */
export function resultRecords(
  items: readonly Check[],
  answer: Answer,
  imagePath: (name: string) => string,
): { items: ResultRecord[]; notes: string | null; images: string[] } {
  const said = (id: string): Pick<ResultRecord, 'note' | 'images'> => ({
    note: answer.get(id)?.note ?? null,
    images: (answer.get(id)?.images ?? []).map(imagePath),
  });
  const { note: notes, images } = said(OVERALL);
  return {
    items: items.map(({ id, check, category = null, critical, files }) => ({
      id,
      check,
      category,
      critical,
      files,
      result: resultOf(answer.get(id)) ?? null,
      ...said(id),
    })),
    notes,
    images,
  };
}
