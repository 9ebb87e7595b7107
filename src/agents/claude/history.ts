import path from 'node:path';
import { listNames } from '../../store/files';
import { readFile, statFile } from '../../workspace/file-state';
import type { FileEdit, ToldEdit } from '../agent';
import { asString, isRecord } from '../../core/json';
import { readLinesOn, recordOf, timeOf } from '../jsonl';
import { editInResult, isOwnFile, resultOfCall, type EditResult } from './edits';
import { claudeFolder } from './folder';
import { EDIT_TOOLS } from './hooks';

interface Recorded extends EditResult {
  call: string;
  file: string;
  at: number;
  /** Claude Code's own copy of the file from just before. */
  backup?: string;
}

/** How far a transcript has been read. They only grow, and can be hundreds of megabytes. */
interface Reading {
  session: string;
  position: number;
  edits: Recorded[];
  backups: Map<string, string>;
  /** Of a subagent: the inputs of the edits that have had no result yet, by call. */
  calls: Map<string, Record<string, unknown>>;
}

const MOST_REMEMBERED = 1024;
const readings = new Map<string, Promise<Reading>>();

export async function editsIn(transcript: string): Promise<ToldEdit[]> {
  const session = path.basename(transcript, '.jsonl');
  const helpers = path.join(path.dirname(transcript), session, 'subagents');
  const files = [
    transcript,
    ...listNames(helpers, '.jsonl').map((name) => path.join(helpers, `${name}.jsonl`)),
  ];
  const recorded: Recorded[][] = [];
  for (const file of files) recorded.push((await caughtUp(file, session)).edits);

  // Newest first: what an edit left is what the next one started from.
  const next = new Map<string, ToldEdit>();
  return recorded
    .flat()
    .sort((a, b) => a.at - b.at)
    .reverse()
    .map((edit) => {
      const { call, file, at } = edit;
      const later = next.get(file);
      let known: Pick<FileEdit, 'before'> | undefined;
      const before = (): FileEdit['before'] =>
        (known ??= { before: contentBefore(edit, later) }).before;
      next.set(file, { call, file, at, before });
      return { call, file, at, before };
    })
    .reverse();
}

function contentBefore(edit: Recorded, later: ToldEdit | undefined): FileEdit['before'] {
  const copy = edit.backup === undefined ? undefined : bytesOf(edit.backup);
  if (copy) return copy;
  if (edit.before !== undefined) return edit.before;
  return edit.undo(() => {
    const after = (later ? later.before() : bytesOf(edit.file)) ?? undefined;
    return typeof after === 'string'
      ? after
      : after?.toString(after[0] === 0xff ? 'utf16le' : 'utf8');
  });
}

function bytesOf(file: string): Buffer | undefined {
  const state = statFile(file);
  return state ? readFile(file, state).bytes : undefined;
}

function caughtUp(file: string, session: string): Promise<Reading> {
  const fresh = (): Reading => ({
    session,
    position: 0,
    edits: [],
    backups: new Map(),
    calls: new Map(),
  });
  const reading = (readings.get(file) ?? Promise.resolve(fresh())).then(async (known) => {
    const size = statFile(file)?.size ?? 0;
    const going = size < known.position ? fresh() : known;
    // Without its transcript a session has the edits that its hooks reported.
    if (size > going.position) await readOn(going, file).catch(() => undefined);
    return going;
  });
  if (readings.size >= MOST_REMEMBERED) readings.clear();
  readings.set(file, reading);
  return reading;
}

function readOn(reading: Reading, file: string): Promise<void> {
  return readLinesOn(file, reading, (line) => {
    if (mayMatter(line, reading)) take(reading, recordOf(line.toString()));
  });
}

/** Parsing every line would take most of the time. */
function mayMatter(line: Buffer, { calls }: Reading): boolean {
  const has = (word: string): boolean => line.includes(`"${word}"`);
  return (
    ['originalFile', 'original_file', 'file-history-delta', ...calls.keys()].some(has) ||
    (line.includes('"isSidechain":true') && EDIT_TOOLS.some(has))
  );
}

function take(reading: Reading, record: Record<string, unknown>): void {
  const { session, edits, backups, calls } = reading;
  const { backup, trackingPath, message, toolUseResult, toolResultWriteKind, timestamp } = record;
  if (isRecord(backup) && typeof trackingPath === 'string') {
    const [folder, name] = [asString(backup.realParentDir), asString(backup.backupFileName)];
    if (folder && name) {
      const copy = path.join(claudeFolder(), 'file-history', session, path.basename(name));
      backups.set(path.join(folder, path.basename(trackingPath)), copy);
    }
  }
  const blocks: unknown[] =
    isRecord(message) && Array.isArray(message.content) ? message.content : [];
  for (const block of blocks.filter(isRecord)) {
    if (EDIT_TOOLS.some((name) => name === block.name) && isRecord(block.input))
      calls.set(asString(block.id) ?? '', block.input);
    const call = asString(block.tool_use_id);
    if (call === undefined) continue;
    const input = calls.get(call);
    calls.delete(call);
    const edit = editInResult(toolUseResult ?? (input && resultOfCall(input, toolResultWriteKind)));
    const [file = '', at] = [edit?.file, timeOf(timestamp)];
    if (!edit || block.is_error || !path.isAbsolute(file) || isOwnFile(file) || Number.isNaN(at))
      continue;
    edits.push({ ...edit, call, file, at, backup: backups.get(file) });
    backups.delete(file);
  }
}
