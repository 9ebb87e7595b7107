import path from 'node:path';
import type { FileEdit } from '../../agents/agent';
import type { SessionKey } from '../../core/model';
import { Blobs } from '../../store/blobs';
import { EditLog } from '../../store/edit-log';
import { readFile, statFile, type ReadFile } from '../../workspace/file-state';
import { canonicalPath } from '../../workspace/paths';

/**
 * Notes an edit with what the file held. The copy from just before has the file's own bytes; the
 * agent's word afterwards is decoded text, and serves when there was no hook before.
 */
export function logEdit(
  home: string,
  session: SessionKey,
  edit: FileEdit & { type: string },
): void {
  const file = canonicalPath(edit.file);
  const isDone = edit.type === 'edited';
  const present = isDone ? null : statFile(file);
  const read = isDone ? reportedFile(file, edit.before) : present && readFile(file, present);
  const blob = read?.bytes && new Blobs(path.join(home, 'blobs')).putBytes(read.bytes);
  const before = read && { ...read, bytes: undefined, blob };
  new EditLog(home, session).append({ call: edit.call, file, at: Date.now(), isDone, before });
}

/** The file as an agent says it was. An edit keeps a file's mode and its line ends. */
export function reportedFile(file: string, before: FileEdit['before']): ReadFile | null {
  if (before === null) return null;
  const now = statFile(file);
  const mode = now?.mode === 'executable' ? 'executable' : 'file';
  if (before === undefined) return { mode, unread: 'lost' };
  if (typeof before !== 'string') return { mode, bytes: before };
  const isCrlf = !before.includes('\r') && now && readFile(file, now).bytes?.includes('\r\n');
  return { mode, bytes: Buffer.from(isCrlf ? before.replaceAll('\n', '\r\n') : before) };
}
