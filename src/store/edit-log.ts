import fs from 'node:fs';
import path from 'node:path';
import type { FileState, SessionKey } from '../core/model';
import { makeFolder, readIfPresent, unlessMissing } from './files';
import { sessionFileName } from './sessions';

export interface LoggedEdit {
  /** The agent's id for the tool call. */
  call: string;
  file: string;
  at: number;
  /** False when the agent is only about to edit, and may yet be refused. */
  isDone: boolean;
  /** `null` if there was no such file. */
  before: FileState | null;
}

/** What one session's hooks have reported of its edits, a line of JSON for each. */
export class EditLog {
  private readonly file: string;

  constructor(home: string, session: SessionKey) {
    this.file = path.join(home, 'edits', `${sessionFileName(session)}.jsonl`);
  }

  /** Each line starts afresh, so one that a crash cut off does not take the next with it. */
  append(edit: LoggedEdit): void {
    makeFolder(path.dirname(this.file));
    fs.appendFileSync(this.file, `\n${JSON.stringify(edit)}`, { mode: 0o600 });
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
