import path from 'node:path';
import { listNames } from '../../store/files';
import { isInside } from '../../workspace/paths';
import type { Transcript } from '../agent';
import { asString } from '../../core/json';
import { asRecord, recordsFromEnd, recordsOf, textIn, timeOf, type JsonRecord } from '../jsonl';
import { editsReader, headValue, transcriptAt, type RecordedEdit } from '../told-edits';
import { piFolder, toolPath } from './folder';
import { EDIT_TOOLS, replacementsIn, withReplacements } from './hooks';

export function transcriptsIn(folder: string): Transcript[] {
  const sessions = path.join(piFolder(), 'sessions');
  return listNames(sessions, '--').flatMap((project) =>
    listNames(path.join(sessions, `${project}--`), '.jsonl').flatMap((name) => {
      const file = path.join(sessions, `${project}--`, `${name}.jsonl`);
      const cwd = headValue(file, 'cwd');
      return cwd && isInside(folder, cwd) ? transcriptAt(file, headValue(file, 'id')) : [];
    }),
  );
}

/** A write does not tell what the file held, or whether there was one. */
export const editsIn = editsReader({
  words: ['"type":"session"', ...EDIT_TOOLS.map((tool) => `ame":"${tool}"`)],
  reader() {
    const calls = new Map<unknown, JsonRecord>();
    let cwd = '';
    return (record): RecordedEdit[] => {
      if (record.type === 'session') cwd = asString(record.cwd) ?? '';
      const { content, toolCallId, toolName, isError } = asRecord(record.message);
      for (const { id, name, arguments: given } of recordsOf(content))
        if (EDIT_TOOLS.some((tool) => tool === name)) calls.set(id, asRecord(given));
      const input = calls.get(toolCallId);
      calls.delete(toolCallId);
      if (isError !== false || typeof input?.path !== 'string') return [];
      const back = replacementsIn(input).map(([from, to]): [string, string] => [to, from]);
      return [
        {
          call: asString(toolCallId) ?? '',
          file: toolPath(cwd, input.path),
          at: timeOf(record.timestamp),
          undo: toolName === 'edit' ? (after) => withReplacements(after, back) : undefined,
        },
      ];
    };
  },
});

export function lastReplyIn(transcript: string): string | undefined {
  for (const { message } of recordsFromEnd(transcript, ['"assistant"'])) {
    const { role, content } = asRecord(message);
    if (role === 'assistant' && textIn(content).trim()) return textIn(content);
  }
  return undefined;
}
