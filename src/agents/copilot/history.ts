import { listNames } from '../../store/files';
import { isInside } from '../../workspace/paths';
import type { Transcript } from '../agent';
import { asString } from '../../core/json';
import { asRecord, recordsFromEnd, recordsOf, timeOf, type JsonRecord } from '../jsonl';
import { editsReader, headValue, transcriptAt, type RecordedEdit } from '../told-edits';
import { callIdOf } from '../tool-calls';
import { isOwnFile, sessionFile, sessionsFolder } from './folder';
import { EDIT_TOOLS } from './hooks';

export function transcriptsIn(folder: string): Transcript[] {
  return listNames(sessionsFolder()).flatMap((session) => {
    const file = sessionFile(session, 'events.jsonl');
    const cwd = headValue(file, 'cwd');
    return cwd && isInside(folder, cwd) ? transcriptAt(file, session) : [];
  });
}

export const editsIn = editsReader({
  words: ['"fileEdits"', ...EDIT_TOOLS.map((tool) => `"toolName":"${tool}"`)],
  reader() {
    const calls = new Map<unknown, string>();
    return ({ type, data: given, timestamp }): RecordedEdit[] => {
      const data = asRecord(given);
      if (type === 'tool.execution_start') calls.set(data.toolCallId, callIdOf(data.arguments));
      if (type !== 'tool.execution_complete' || data.success !== true) return [];
      const call = calls.get(data.toolCallId) ?? asString(data.toolCallId) ?? '';
      return editsOf(data, call, timeOf(timestamp));
    };
  },
});

function editsOf({ fileEdits, result }: JsonRecord, call: string, at: number): RecordedEdit[] {
  const diffs = (asString(asRecord(result).detailedContent) ?? '').split(/^diff --git /m);
  return recordsOf(fileEdits).flatMap(({ path: file, kind }): RecordedEdit[] => {
    if (typeof file !== 'string' || isOwnFile(file)) return [];
    if (kind === 'create') return [{ call, file, at, before: null }];
    const header = `a/${file.replaceAll('\\', '/').replace(/^\//, '')} `;
    return [{ call, file, at, diff: diffs.find((diff) => diff.startsWith(header)) }];
  });
}

export function lastReplyIn(transcript: string): string | undefined {
  for (const { type, data } of recordsFromEnd(transcript, ['"assistant.message"'])) {
    const { content, parentToolCallId } = asRecord(data);
    if (type === 'assistant.message' && !parentToolCallId && asString(content)?.trim())
      return asString(content);
  }
  return undefined;
}
