import path from 'node:path';
import { asString } from '../../core/json';
import { listNames } from '../../store/files';
import { isInside } from '../../workspace/paths';
import type { Transcript } from '../agent';
import {
  asRecord,
  bytesIn,
  recordsFromEnd,
  recordsOf,
  textOfParts,
  timeOf,
  type JsonRecord,
} from '../jsonl';
import { editsReader, headValue, transcriptAt, type RecordedEdit } from '../told-edits';
import { callIdOf } from '../tool-calls';
import { geminiFolder, isOwnFile } from './folder';
import { textBefore } from './hooks';

const LONGEST_PATH = 4096;

/** The folder whose sessions are kept in `kept`. Empty if that is not known. */
export function projectRoot(kept: string): string {
  return bytesIn(path.join(kept, '.project_root'), 0, LONGEST_PATH).toString().trim();
}

export function transcriptsIn(folder: string): Transcript[] {
  const projects = path.join(geminiFolder(), 'tmp');
  return listNames(projects).flatMap((project) => {
    const root = projectRoot(path.join(projects, project));
    if (!root || !isInside(folder, root)) return [];
    const chats = path.join(projects, project, 'chats');
    return listNames(chats, '.jsonl')
      .map((name) => path.join(chats, `${name}.jsonl`))
      .flatMap((file) => transcriptAt(file, headValue(file, 'sessionId')));
  });
}

export const editsIn = editsReader({ words: ['"originalContent"'], reader: () => editsOf });

function editsOf(record: JsonRecord): RecordedEdit[] {
  return recordsOf(record.toolCalls).flatMap(({ status, args, timestamp, resultDisplay }) => {
    const file = asString(asRecord(resultDisplay).filePath);
    if (status !== 'success' || !file || isOwnFile(file)) return [];
    const at = timeOf(timestamp);
    return { call: callIdOf(args), file, at, before: textBefore(resultDisplay) };
  });
}

export function lastReplyIn(transcript: string): string | undefined {
  for (const { type, content } of recordsFromEnd(transcript, ['"gemini"'])) {
    const text = textOfParts(content);
    if (type === 'gemini' && text.trim()) return text;
  }
  return undefined;
}
