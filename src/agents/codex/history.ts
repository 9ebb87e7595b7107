import path from 'node:path';
import { asString } from '../../core/json';
import { listNames } from '../../store/files';
import { isInside } from '../../workspace/paths';
import type { Transcript } from '../agent';
import { asRecord, recordsFromEnd, textOfParts, timeOf, type JsonRecord } from '../jsonl';
import { editsReader, headValue, transcriptAt, type RecordedEdit } from '../told-edits';
import { codexFolder } from './folder';

/** Sessions are filed by day and not by project, so each has to be opened. */
const MOST_DAYS = 30;

export function transcriptsIn(folder: string): Transcript[] {
  const within = (parent: string): string[] =>
    listNames(parent)
      .filter((name) => /^\d+$/.test(name))
      .map((name) => path.join(parent, name));
  const days = within(path.join(codexFolder(), 'sessions')).flatMap(within).flatMap(within);
  return days
    .sort()
    .slice(-MOST_DAYS)
    .flatMap((day) => listNames(day, '.jsonl').map((name) => path.join(day, `${name}.jsonl`)))
    .flatMap((file) => {
      const cwd = headValue(file, 'cwd');
      return cwd && isInside(folder, cwd) ? transcriptAt(file, headValue(file, 'id')) : [];
    });
}

const itemOf = (record: JsonRecord): JsonRecord => asRecord(asRecord(record.payload).item);

export const editsIn = editsReader({ words: ['"FileChange"'], reader: () => editsOf });

function editsOf(record: JsonRecord): RecordedEdit[] {
  const { type, status, id, changes } = itemOf(record);
  if (type !== 'FileChange' || status !== 'completed') return [];
  const common = { call: asString(id) ?? '', at: timeOf(record.timestamp) };
  return Object.entries(asRecord(changes)).flatMap(([file, given]): RecordedEdit[] => {
    const change = asRecord(given);
    if (change.type === 'add') return [{ ...common, file, before: null }];
    if (change.type === 'delete') return [{ ...common, file, before: asString(change.content) }];
    const movedTo = asString(change.move_path);
    // After a move, the diff ends with a line that says so.
    const diff = asString(change.unified_diff)?.replace(/(?:^|(?<!\n)\n+)Moved to: .*$/, '');
    return [
      ...(movedTo === undefined ? [] : [{ ...common, file: movedTo, before: null }]),
      { ...common, file, diff, movedTo },
    ];
  });
}

export function lastReplyIn(transcript: string): string | undefined {
  for (const record of recordsFromEnd(transcript, ['"AgentMessage"'])) {
    const { type, content } = itemOf(record);
    const text = textOfParts(content);
    if (type === 'AgentMessage' && text.trim()) return text;
  }
  return undefined;
}
