import fs from 'node:fs';
import path from 'node:path';
import { toLf } from '../../core/text/line-ends';
import { listNames } from '../../store/files';
import { readFile, statFile } from '../../workspace/file-state';
import type { FileEdit, Transcript } from '../agent';
import { asString, isRecord } from '../json';
import { editInResult, isOwnFile, type EditResult } from './edits';
import { claudeFolder } from './folder';
import { parsed } from './transcript';

interface Recorded extends EditResult {
  call: string;
  file: string;
  at: number;
  /** Claude Code's own copy of the file from just before. */
  backup?: string;
}

/** How far a transcript has been read. They only grow, and can be hundreds of megabytes. */
interface Reading {
  position: number;
  edits: Recorded[];
  backups: Map<string, string>;
}

const MOST_REMEMBERED = 64;
const readings = new Map<string, Promise<Reading>>();

export function transcriptsIn(folder: string): Transcript[] {
  const project = path.join(claudeFolder(), 'projects', folder.replace(/[^a-z\d]/gi, '-'));
  return listNames(project, '.jsonl').flatMap((session) => {
    const file = path.join(project, `${session}.jsonl`);
    const changedAt = statFile(file)?.mtime;
    return changedAt === undefined ? [] : [{ session, file, changedAt }];
  });
}

export async function editsIn(transcript: string): Promise<(FileEdit & { at: number })[]> {
  const session = path.basename(transcript, '.jsonl');
  const helpers = path.join(path.dirname(transcript), session, 'subagents');
  const files = [
    transcript,
    ...listNames(helpers, '.jsonl').map((name) => path.join(helpers, `${name}.jsonl`)),
  ];
  const recorded: Recorded[][] = [];
  for (const file of files) recorded.push((await caughtUp(file, session)).edits);

  // Newest first: what an edit started from is what the one before it left.
  const later = new Map<string, string | undefined>();
  const edits = recorded.flat().sort((a, b) => a.at - b.at);
  return edits
    .reduceRight<(FileEdit & { at: number })[]>((done, edit) => {
      const { call, file, at, backup } = edit;
      const after = (): string | undefined =>
        later.has(file) ? later.get(file) : textOf(bytesOf(file));
      const copy = edit.before === null || backup === undefined ? undefined : bytesOf(backup);
      const before = copy ?? (edit.before === undefined ? edit.undo(after()) : edit.before);
      later.set(file, textOf(before));
      done.push({ call, file, at, before });
      return done;
    }, [])
    .reverse();
}

function bytesOf(file: string): Buffer | undefined {
  const state = statFile(file);
  return state ? readFile(file, state).bytes : undefined;
}

function textOf(content: FileEdit['before']): string | undefined {
  return content === null || content === undefined ? undefined : toLf(content.toString());
}

function caughtUp(file: string, session: string): Promise<Reading> {
  const fresh = (): Reading => ({ position: 0, edits: [], backups: new Map() });
  const reading = (readings.get(file) ?? Promise.resolve(fresh())).then(async (known) => {
    const size = statFile(file)?.size ?? 0;
    const going = size < known.position ? fresh() : known;
    // Without its transcript a session has the edits that its hooks reported.
    if (size > going.position) await readOn(going, file, session).catch(() => undefined);
    return going;
  });
  if (readings.size >= MOST_REMEMBERED) readings.clear();
  readings.set(file, reading);
  return reading;
}

async function readOn(reading: Reading, file: string, session: string): Promise<void> {
  let pending: Buffer[] = [];
  const chunks = fs.createReadStream(file, { start: reading.position, highWaterMark: 1 << 20 });
  for await (const chunk of chunks as AsyncIterable<Buffer>) {
    let start = 0;
    for (let end = chunk.indexOf('\n'); end >= 0; end = chunk.indexOf('\n', (start = end + 1))) {
      const line = Buffer.concat([...pending, chunk.subarray(start, end)]);
      pending = [];
      reading.position += line.length + 1;
      const mayMatter = ['"originalFile"', '"original_file"', '"file-history-delta"'].some((word) =>
        line.includes(word),
      );
      if (mayMatter) take(reading, parsed(line.toString()) ?? {}, session);
    }
    pending.push(chunk.subarray(start));
  }
}

function take({ edits, backups }: Reading, record: Record<string, unknown>, session: string): void {
  const { backup, trackingPath, message, toolUseResult, timestamp } = record;
  if (isRecord(backup) && typeof trackingPath === 'string') {
    const [folder, name] = [asString(backup.realParentDir), asString(backup.backupFileName)];
    if (folder && name) {
      const copy = path.join(claudeFolder(), 'file-history', session, path.basename(name));
      backups.set(path.join(folder, path.basename(trackingPath)), copy);
    }
  }
  const edit = editInResult(toolUseResult);
  const [file, at] = [edit?.file, Date.parse(String(timestamp))];
  if (!edit || !file || !path.isAbsolute(file) || isOwnFile(file) || Number.isNaN(at)) return;
  const blocks: unknown[] =
    isRecord(message) && Array.isArray(message.content) ? message.content : [];
  const call = asString(blocks.find(isRecord)?.tool_use_id) ?? `${at}`;
  edits.push({ ...edit, call, file, at, backup: backups.get(file) });
  backups.delete(file);
}
