import path from 'node:path';
import { toLf } from '../core/text/line-ends';
import { readFile, statFile } from '../workspace/file-state';
import type { FileEdit, ToldEdit, Transcript } from './agent';
import { bytesIn, readLinesOn, recordOf, sizeOf, type JsonRecord } from './jsonl';
import { undoDiff } from './undo-diff';

export interface RecordedEdit extends FileEdit {
  at: number;
  /** A unified diff, where the transcript does not say what the file held. */
  diff?: string;
  /** Instead of a diff: the text before the edit, from the one after it. */
  undo?: (after: string) => string | undefined;
  movedTo?: string;
}

/** A reader is given, in order, each record of one transcript that holds one of `words`. */
export interface EditFormat {
  words: string[];
  reader(): (record: JsonRecord) => RecordedEdit[];
}

interface Reading {
  position: number;
  read: ReturnType<EditFormat['reader']>;
  /** By call and file, as a transcript may tell of an edit again. */
  edits: Map<string, RecordedEdit>;
}

const MOST_REMEMBERED = 4096;
const HEAD_BYTES = 16 * 1024;

/** An agent's `editsIn`. Transcripts only grow and can be huge, so each line is read once. */
export function editsReader(format: EditFormat): (transcript: string) => Promise<ToldEdit[]> {
  const readings = new Map<string, Promise<Reading>>();
  return async (transcript) => {
    const reading = Promise.resolve(readings.get(transcript)).then(async (known) => {
      const size = sizeOf(transcript);
      const going: Reading =
        known && known.position <= size
          ? known
          : { position: 0, read: format.reader(), edits: new Map() };
      // Without its transcript a session has the edits that its hooks reported.
      if (size > going.position)
        await readOn(going, transcript, format.words).catch(() => undefined);
      return going;
    });
    if (readings.size >= MOST_REMEMBERED) readings.clear();
    readings.set(transcript, reading);
    return chained([...(await reading).edits.values()]);
  };
}

function readOn(reading: Reading, file: string, words: string[]): Promise<void> {
  return readLinesOn(file, reading, (line) => {
    if (!words.some((word) => line.includes(word))) return;
    for (const edit of reading.read(recordOf(line.toString())))
      if (path.isAbsolute(edit.file) && !Number.isNaN(edit.at))
        reading.edits.set(`${edit.call} ${edit.at} ${edit.file}`, edit);
  });
}

/** Worked out newest first: what an edit left is what the next one started from. */
function chained(recorded: RecordedEdit[]): ToldEdit[] {
  const next = new Map<string, ToldEdit>();
  const told = recorded
    .toReversed()
    .map(({ call, file, at, before: given, diff, undo, movedTo }) => {
      const later = next.get(movedTo ?? file);
      const undone = (): string | undefined => {
        const after = later ? later.before() : textOf(movedTo ?? file);
        if (after === undefined || after === null) return undefined;
        const text = toLf(after.toString());
        return diff === undefined ? undo?.(text) : undoDiff(text, diff);
      };
      let known = given === undefined ? undefined : { before: given as FileEdit['before'] };
      const edit = { call, file, at, before: () => (known ??= { before: undone() }).before };
      next.set(file, edit);
      return edit;
    });
  return told.reverse();
}

function textOf(file: string): string | undefined {
  const state = statFile(file);
  return state ? readFile(file, state).bytes?.toString() : undefined;
}

const headValues = new Map<string, string>();

/** The first string of that name at the start of a transcript, whose first line may be very long. */
export function headValue(file: string, name: string): string | undefined {
  const key = `${name} ${file}`;
  const known = headValues.get(key);
  if (known !== undefined) return known;
  const head = bytesIn(file, 0, HEAD_BYTES).toString();
  const pair = new RegExp(`"${name}":"([^"\\\\]|\\\\.)*"`).exec(head)?.[0];
  const value = recordOf(`{${pair ?? ''}}`)[name];
  if (typeof value !== 'string') return undefined;
  if (headValues.size >= MOST_REMEMBERED) headValues.clear();
  headValues.set(key, value);
  return value;
}

/** A list of one, or of none if the file is gone or names no session. */
export function transcriptAt(file: string, session: string | undefined): Transcript[] {
  const changedAt = statFile(file)?.mtime;
  return session && changedAt !== undefined ? [{ session, file, changedAt }] : [];
}
