import fs from 'node:fs';
import path from 'node:path';
import type { FileState, SessionKey } from '../core/model';
import type { Moment } from '../core/moments';
import { makeFolder, readIfPresent, unlessMissing } from './files';
import { sessionFileName } from './sessions';

export interface LoggedEdit extends Moment {
  /** The agent's id for the tool call. */
  call: string;
  file: string;
  /** False when the agent is only about to edit, and may yet be refused. */
  isDone: boolean;
  /** `null` if there was no such file. */
  before: FileState | null;
}

/**
 * What one session's hooks have reported of its edits: a line of JSON for each, and copies of what
 * the files held. These are not blobs, as loading the hash function is a tenth of a hook's time.
 */
export class EditLog {
  private readonly folder: string;
  private readonly file: string;

  constructor(home: string, session: SessionKey) {
    this.folder = path.join(home, 'edits', sessionFileName(session));
    this.file = path.join(this.folder, 'log.jsonl');
  }

  /** Each line starts afresh, so one that a crash cut off does not take the next with it. */
  append({ call, file, isDone, at, tick, before }: LoggedEdit, bytes?: Buffer): void {
    makeFolder(this.folder);
    const copy = bytes && `${process.pid}-${Math.random().toString(36).slice(2)}`;
    if (copy) fs.writeFileSync(path.join(this.folder, copy), bytes, { mode: 0o600, flag: 'wx' });
    const state = before && { ...before, bytes: undefined, size: bytes?.length ?? before.size };
    const line = JSON.stringify({ call, file, isDone, at, tick, before: state, copy });
    fs.appendFileSync(this.file, `\n${line}`, { mode: 0o600 });
  }

  /** Whether the hook before an edit has run. */
  hasBegun(call: string, file: string): boolean {
    const lineStart = JSON.stringify({ call, file, isDone: false }).slice(0, -1);
    // As bytes: decoding a long session's log would take longer than the rest of the hook.
    return unlessMissing(() => fs.readFileSync(this.file))?.includes(lineStart) ?? false;
  }

  /** `undefined` if it is missing, or a power cut left it short. */
  copy(name: string, size: number | undefined): Buffer | undefined {
    const bytes = unlessMissing(() => fs.readFileSync(path.join(this.folder, path.basename(name))));
    return bytes?.length === size ? bytes : undefined;
  }

  /** Not yet validated. */
  read(): unknown[] {
    return (readIfPresent(this.file) ?? '').split('\n').flatMap((line): unknown[] => {
      try {
        return line ? [JSON.parse(line)] : [];
      } catch {
        return [];
      }
    });
  }

  changedAt(): number | undefined {
    return unlessMissing(() => fs.statSync(this.file))?.mtimeMs;
  }
}
